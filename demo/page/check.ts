// Puts together the files that were picked last and the lists that they are checked against.
import { md5Blob } from 'md5-turbo';
import type { Pasted } from './expected.js';
import type { Item } from './item.js';
import { filesToCheck, findLists, tryLists } from './list-choice.js';
import { type Listing, listingOf } from './lists.js';
import { Tree } from './tree.js';

/** The user's choice of a list. */
export type Choice = Item | 'automatic' | 'none';

export interface Check {
  /** The files that every verdict is about. */
  readonly files: Set<Item>;
  readonly listing?: Listing | undefined;
  readonly notes: string[];
}

export interface Picks {
  readonly last: Item[];
  /** The files that the verdict was about before the last pick. */
  readonly before: Item[];
  /** Earlier files that may be lists, with the newest first. */
  readonly possibleLists: Item[];
}

/** A list that is chosen from the disk may be one of the picked files, which knows its folder. */
async function amongFiles(chosen: Item, files: Item[]): Promise<Item> {
  if (files.includes(chosen)) return chosen;
  const digestOf = ({ file }: Item): Promise<unknown> => md5Blob(file).catch((error) => error);
  for (const item of files) {
    const isAlike = item.file.name === chosen.file.name && item.size === chosen.size;
    if (isAlike && (await digestOf(item)) === (await digestOf(chosen))) return item;
  }
  return chosen;
}

async function pastedListing({ list, digests }: Pasted, tree: Tree): Promise<Listing | undefined> {
  const [content] = list ? (await tryLists([list], tree)).lists : [];
  if (!content) return undefined;
  const unnamed = new Set(digests);
  for (const { digest } of content.entries) unnamed.delete(digest);
  return { ...listingOf([content]), unnamed };
}

export async function prepareCheck(picks: Picks, choice: Choice, pasted: Pasted): Promise<Check> {
  const items = await filesToCheck(picks.last, picks.before);
  const files = new Set(items);
  if (choice === 'none' || files.size === 0) return { files, notes: [] };
  const tree = new Tree(items);
  const listing = choice === 'automatic' && (await pastedListing(pasted, tree));
  if (listing) return { files, listing, notes: [] };
  const { lists, notes } =
    choice === 'automatic'
      ? await findLists(items, picks.possibleLists, tree)
      : await tryLists([await amongFiles(choice, items)], tree, true);
  return { files, listing: lists.length > 0 ? listingOf(lists) : undefined, notes };
}
