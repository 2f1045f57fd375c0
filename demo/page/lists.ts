// Reads checksum lists, and finds what they say of the picked files.
import type { Resolved } from '../../src/checksum-files/findings.js';
import { ChecksumFileReader } from '../../src/checksum-files/reader.js';
import { type ByteString, encodeUtf8 } from '../../src/checksum-files/text/byte-string.js';
import { decodeLikeliest } from '../../src/checksum-files/text/code-pages.js';
import type { Item } from './item.js';
import { Branch, firstFolderOf, folderOf, type Tree } from './tree.js';

/** As much as can be read without the page stuttering. */
const STEP = 2 ** 15;

interface Listed {
  readonly name: ByteString;
  readonly digest: string;
  /** Whether `md5sum` reads the line in the same way. */
  readonly isGnu: boolean | undefined;
  /** The picked file of that name, if there is one. */
  readonly item: Item | undefined;
}

export interface ListContent {
  readonly list: Item;
  readonly findings: Resolved[];
  readonly entries: Listed[];
  readonly branch: Branch;
}

/** What all the lists in use say. */
export interface Listing {
  readonly lists: Set<Item>;
  readonly digests: Map<Item, string[]>;
  /** The listed names that no picked file has. */
  readonly absent: { readonly path: string; readonly digest: string }[];
  /** Lines that were meant as entries, and cannot be read. */
  readonly problems: string[];
  /** What the user should know about the way in which the lists were read. */
  readonly notes: string[];
  /** Set for pasted text. These digests are in it, but it gives them to no name. */
  readonly unnamed?: Set<string>;
}

async function readIn(branch: Branch, list: Item): Promise<ListContent> {
  const { file, path } = list;
  const reader = new ChecksumFileReader({
    files: branch,
    place: { path: encodeUtf8(path), isBesideFiles: () => true },
    cutsPaths: true,
  });
  const findings: Resolved[] = [];
  for (let at = 0; at < file.size && !reader.isBinary; at += STEP) {
    const chunk = new Uint8Array(await file.slice(at, at + STEP).arrayBuffer());
    for (const finding of reader.read(chunk, at + STEP >= file.size)) findings.push(finding);
  }
  const entries = findings
    .filter((finding) => finding.kind === 'entry')
    .map(({ name, digest, isGnu, found }) => {
      return { name, digest, isGnu, item: found && branch.itemAt(found.path) };
    });
  return { list, findings, entries, branch };
}

const countFound = ({ entries }: ListContent): number => entries.filter(({ item }) => item).length;

/** The folders in which a list's names may start, with the likeliest first. */
function basesOf(list: Item, tree: Tree): ByteString[] {
  const own = tree.hasFolderOf(list.path) ? folderOf(list.path) : '';
  if (tree.tops.includes(own)) return [own, ''];
  return own === '' && tree.tops.length === 1 ? [own, tree.tops[0]] : [own];
}

/**
 * Names start beside the list, or at what was picked. They may all begin with the name that the
 * folder had when the list was made. The reading that finds the most files is used.
 */
export async function readList(list: Item, tree: Tree): Promise<ListContent> {
  const bases = basesOf(list, tree);
  let best = await readIn(new Branch(tree, bases[0]), list);
  const [listedAs, ...others] = new Set(best.entries.map(({ name }) => firstFolderOf(name)));
  const branches = bases.slice(1).map((base) => new Branch(tree, base));
  if (listedAs && others.length === 0)
    branches.push(...bases.map((base) => new Branch(tree, base, listedAs)));
  for (const branch of branches) {
    const isComplete = best.entries.length > 0 && countFound(best) === best.entries.length;
    if (isComplete) break;
    const content = await readIn(branch, list);
    if (countFound(content) > countFound(best)) best = content;
  }
  return best;
}

function notesOn({ list, findings, branch }: ListContent): string[] {
  const notes: string[] = [];
  if (branch.listedAs) {
    const [listedAs, base] = [branch.listedAs, branch.base].map(decodeLikeliest);
    notes.push(`In ${list.path}, ${listedAs}/ is taken to mean ${base || 'the picked files'}.`);
  }
  const skipped = findings.find(
    (each) => each.kind === 'remark' && !each.isProse && !each.algorithm,
  );
  if (skipped)
    notes.push(`Line ${skipped.line} of ${list.path} is not understood, and is skipped.`);
  const unchecked = findings.find((finding) => finding.kind === 'unchecked');
  if (unchecked) {
    const labels = unchecked.labels.map(decodeLikeliest).join(', ');
    notes.push(`In ${list.path}, no file was found for ${labels}, which is not checked.`);
  }
  return notes;
}

export function listingOf(contents: ListContent[]): Listing {
  const listing: Listing = {
    lists: new Set(contents.map(({ list }) => list)),
    digests: new Map(),
    absent: [],
    problems: [],
    notes: contents.flatMap(notesOn),
  };
  for (const { list, findings, entries, branch } of contents) {
    const problem = findings.find((finding) => finding.kind === 'fault');
    if (problem) listing.problems.push(`${list.path}, line ${problem.line}: ${problem.cause}`);
    for (const { name, digest, item } of entries) {
      if (item) listing.digests.set(item, [...(listing.digests.get(item) ?? []), digest]);
      else {
        const path = decodeLikeliest(branch.base) + decodeLikeliest(branch.within(name));
        listing.absent.push({ path, digest });
      }
    }
  }
  return listing;
}
