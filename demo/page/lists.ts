// Finds the checksum lists among the files, and what they say of the others.

import type { Entry } from '../../src/checksum-files/findings.js';
import { ChecksumFileReader } from '../../src/checksum-files/reader.js';
import { type Folder, type Located, Locator } from '../../src/checksum-files/resolve/locate.js';
import type { Files } from '../../src/checksum-files/resolve/resolver.js';
import { locateByTail } from '../../src/checksum-files/resolve/tails.js';
import { type ByteString, encodeUtf8 } from '../../src/checksum-files/text/byte-string.js';
import { decodeLikeliest } from '../../src/checksum-files/text/code-pages.js';
import { baseName } from '../../src/checksum-files/text/paths.js';

import type { Item } from './item.js';

const LIST_NAME = /md5|sums?\b|hashes|etags|manifest|^(in)?release$/i;
const LARGEST_LIST = 2 ** 25;
/** Among this few files, a small one may be a list whatever it is called. */
const FEW = 20;
const SMALL = 2 ** 16;
/** As much as can be read without the page stuttering. */
const STEP = 2 ** 15;

export interface Listing {
  readonly lists: Set<Item>;
  readonly digests: Map<Item, string[]>;
  readonly missing: { readonly path: string }[];
  /** Lines that were meant as entries, and cannot be read. */
  readonly problems: string[];
}

const folderOf = (path: ByteString): ByteString => path.slice(0, path.lastIndexOf('/') + 1);

class Tree {
  readonly files = new Map<ByteString, Item>();
  readonly folders = new Map<ByteString, Set<ByteString>>();

  constructor(items: Item[]) {
    for (const item of items) {
      this.files.set(encodeUtf8(item.path), item);
      let folder = '';
      for (const part of encodeUtf8(item.path).split('/')) {
        this.folders.set(folder, (this.folders.get(folder) ?? new Set<ByteString>()).add(part));
        folder += `${part}/`;
      }
    }
  }
}

/** One folder of the tree, as the reader of lists sees it. */
class Branch implements Folder, Files {
  private readonly locator = new Locator(this);

  constructor(
    private readonly tree: Tree,
    readonly base: ByteString,
  ) {}

  itemAt(path: ByteString): Item | undefined {
    return this.tree.files.get(this.at(path));
  }

  has(path: ByteString): boolean {
    return this.itemAt(path) !== undefined || this.tree.folders.has(this.at(`${path}/`));
  }

  namesIn(path: ByteString): ByteString[] {
    return [...(this.tree.folders.get(this.at(path)) ?? [])];
  }

  find(name: ByteString): Located | undefined {
    return locateByTail(this.locator, name);
  }

  sizeOf(path: ByteString): number | undefined {
    return this.itemAt(path)?.size;
  }

  private at(path: ByteString): ByteString {
    return this.base + path.replace(/^(\.\/+)+/, '');
  }
}

async function entriesOf(
  { file, path }: Item,
  branch: Branch,
  problems: string[],
): Promise<Entry[]> {
  const reader = new ChecksumFileReader({
    files: branch,
    place: { path: encodeUtf8(path), isBesideFiles: () => true },
    cutsPaths: true,
  });
  const entries: Entry[] = [];
  for (let at = 0; at < file.size; at += STEP) {
    const chunk = new Uint8Array(await file.slice(at, at + STEP).arrayBuffer());
    for (const finding of reader.read(chunk, at + STEP >= file.size)) {
      if (finding.kind === 'entry') entries.push(finding);
      else if (finding.kind === 'fault')
        problems.push(`${path}, line ${finding.line}: ${finding.cause}`);
    }
  }
  return entries;
}

type Read = [entries: Entry[], branch: Branch, problems: string[]];

/** Names start beside the list. If none is found there, they may start at what was dropped. */
async function readList(list: Item, tree: Tree): Promise<Read | undefined> {
  const own = folderOf(encodeUtf8(list.path));
  const tops = [...tree.folders.keys()].filter((folder) => /^[^/]+\/$/.test(folder));
  const others = tops.includes(own) ? [''] : [];
  if (own === '' && tops.length === 1) others.push(tops[0]);
  let unfound: Read | undefined;
  for (const base of [own, ...others]) {
    const branch = new Branch(tree, base);
    const problems: string[] = [];
    const entries = await entriesOf(list, branch, problems);
    if (entries.some(({ found }) => found)) return [entries, branch, problems];
    // Source code and notes hold digests too.
    if (
      entries.some(({ isGnu }) => isGnu) ||
      ((entries[0] || problems[0]) && /md5(sums?)?(\.txt)?$/i.test(list.path))
    ) {
      unfound ??= [entries, branch, problems];
    }
  }
  return unfound;
}

/** Undefined if there is no list. */
export async function listingOf(items: Item[]): Promise<Listing | undefined> {
  const mayBeList = ({ path, size }: Item): boolean =>
    LIST_NAME.test(baseName(path)) ? size <= LARGEST_LIST : items.length <= FEW && size <= SMALL;
  const candidates = items.filter(mayBeList);
  const tree = new Tree(candidates.length > 0 ? items : []);
  const listing: Listing = { lists: new Set(), digests: new Map(), missing: [], problems: [] };
  for (const list of candidates) {
    // A list that cannot be read shows that in its own row.
    const read = await readList(list, tree).catch(() => undefined);
    if (!read) continue;
    const [entries, branch, problems] = read;
    listing.problems.push(...problems.slice(0, 1));
    listing.lists.add(list);
    for (const { name, digest, found } of entries) {
      const item = found && branch.itemAt(found.path);
      if (item) listing.digests.set(item, [...(listing.digests.get(item) ?? []), digest]);
      else listing.missing.push({ path: decodeLikeliest(branch.base) + decodeLikeliest(name) });
    }
  }
  return listing.lists.size > 0 ? listing : undefined;
}
