// The picked files as folders, in which the reader of lists can look up names.
import { type Folder, type Located, Locator } from '../../src/checksum-files/resolve/locate.js';
import type { Files } from '../../src/checksum-files/resolve/resolver.js';
import { locateByTail } from '../../src/checksum-files/resolve/tails.js';
import { type ByteString, encodeUtf8 } from '../../src/checksum-files/text/byte-string.js';
import type { Item } from './item.js';

/** `./` */
const LEADING_DOTS = /^(\.[\\/]+)+/;

/** The result ends in a slash, or is empty. */
export const folderOf = (path: string): ByteString =>
  encodeUtf8(path.slice(0, path.lastIndexOf('/') + 1));

export class Tree {
  readonly files = new Map<ByteString, Item>();
  readonly folders = new Map<ByteString, Set<ByteString>>();
  /** The folders that were picked themselves. */
  readonly tops: ByteString[];

  constructor(items: Item[]) {
    for (const item of items) {
      this.files.set(encodeUtf8(item.path), item);
      let folder = '';
      for (const part of encodeUtf8(item.path).split('/')) {
        this.folders.set(folder, (this.folders.get(folder) ?? new Set<ByteString>()).add(part));
        folder += `${part}/`;
      }
    }
    this.tops = [...this.folders.keys()].filter((folder) => /^[^/]+\/$/.test(folder));
  }

  hasFile(path: string): boolean {
    return this.files.has(encodeUtf8(path));
  }

  hasFolderOf(path: string): boolean {
    return this.folders.has(folderOf(path));
  }
}

/** The folder of the tree in which a list's names start. */
export class Branch implements Folder, Files {
  private readonly locator = new Locator(this);

  /** `listedAs` is set if the list's names begin with a name for this folder itself. */
  constructor(
    private readonly tree: Tree,
    readonly base: ByteString,
    readonly listedAs: ByteString = '',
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
    return locateByTail(this.locator, this.within(name));
  }

  sizeOf(path: ByteString): number | undefined {
    return this.itemAt(path)?.size;
  }

  /** A listed name as it is seen from this folder. */
  within(name: ByteString): ByteString {
    return this.listedAs && firstFolderOf(name) === this.listedAs
      ? name.replace(LEADING_DOTS, '').slice(this.listedAs.length + 1)
      : name;
  }

  private at(path: ByteString): ByteString {
    return this.base + path.replace(LEADING_DOTS, '');
  }
}

/** `photos` for `./photos/a.jpg`. It is undefined for `a.jpg`, `../a.jpg` and `/photos/a.jpg`. */
export const firstFolderOf = (name: ByteString): ByteString | undefined =>
  /^(?!\.\.[\\/])[^\\/]+(?=[\\/])/.exec(name.replace(LEADING_DOTS, ''))?.[0];
