// Finds a listed file whose name was written on another system. It never tries another folder.
import {
  type ByteString,
  decodePercents,
  decodeUtf8,
  encodeUtf8,
  isAscii,
  trimBlanks,
} from '../text/byte-string.js';
import { decodeLikeliest, inEveryCodePage } from '../text/code-pages.js';
import { decodeYamlEscapes } from '../text/yaml-escapes.js';

/** A disk, or the files that were dropped on a page. */
export interface Folder {
  has(path: ByteString): boolean;
  /** `path` is empty, or ends in a slash. */
  namesIn(path: ByteString): ByteString[];
}

export interface Located {
  readonly path: ByteString;
  /** The name as it was written, but as UTF-8 if it was found in a code page. */
  readonly shown: ByteString;
  /** What was cut off the front of another machine's path. */
  readonly prefix?: ByteString;
  /** Set if the disk spells the name in another way, such as another letter case. */
  readonly isRespelled?: boolean;
  /** Set where finding it has shown that it is a regular file. */
  readonly isRegular?: boolean;
}

const MAX_NAMES_KEPT = 2 ** 18;
/** A longer name is tried only as it is written, since each other way takes time. */
const MAX_PATH_LENGTH = 2048;
/**
 * Matches a path that has only ASCII letters, digits and safe punctuation, such as `docs/a-1.txt`.
 */
const PLAIN_NAME = /^[\w./+-]+$/;

/**
 * Normalises a name. One that is not UTF-8 gets a slash in front, so that it equals no valid name.
 */
const composed = (name: ByteString): string => decodeUtf8(name)?.normalize() ?? `/${name}`;
const folded = (name: ByteString): string => composed(name).toLowerCase();

export class Locator {
  /** For each folder, its names by their folded form. */
  private readonly indexes = new Map<ByteString, Map<string, ByteString[]>>();
  private namesKept = 0;

  /**
   * With `strict`, a name may differ from the disk's only by Windows-1252, by backslashes, or by
   * its Unicode normalisation.
   */
  constructor(
    private readonly folder: Folder,
    private readonly strict = false,
  ) {}

  /** Finds a file by its exact name, or else by another spelling of it. */
  locate(name: ByteString): Located | undefined {
    if (this.folder.has(name)) return { path: name, shown: name };
    const found = this.locateOtherSpelling(name);
    return found && { ...found, isRespelled: found.path !== name.split('\\').join('/') };
  }

  private locateOtherSpelling(name: ByteString): Located | undefined {
    if (name.length > MAX_PATH_LENGTH) return undefined;
    // A plain ASCII name can differ only in letter case, so the other spellings are not tried.
    if (PLAIN_NAME.test(name)) return this.strict ? undefined : this.onlyFit(name, [name], true);
    const usual =
      this.onlyFit(name, [name], false) ??
      this.onlyFit(name, [encodeUtf8(decodeLikeliest(name))], false);
    if (usual || this.strict) return usual;
    // A list whose last line is followed by a NUL reads like one of `-z` with a line break in a name.
    const trimmed = trimBlanks(name.replace(/\r?\n$/, ''));
    const spellings = Array.from(
      new Set([trimmed, decodePercents(trimmed), decodeYamlEscapes(trimmed) ?? trimmed]),
    );
    // A short name in a code page can be UTF-8 by chance, so pages are tried for any name.
    const inPages = spellings.flatMap((spelling) =>
      isAscii(spelling) ? [] : inEveryCodePage(spelling),
    );
    for (const anyCase of [false, true]) {
      const found =
        this.onlyFit(trimmed, spellings, anyCase) ?? this.onlyFit(trimmed, inPages, anyCase);
      if (found) return found;
    }
    return undefined;
  }

  /** Returns the one file that the spellings lead to, or undefined if there is none or several. */
  private onlyFit(
    written: ByteString,
    spellings: ByteString[],
    anyCase: boolean,
  ): Located | undefined {
    let found: Located | undefined;
    for (const spelling of spellings) {
      const path =
        this.walk(spelling, anyCase) ??
        (spelling.includes('\\') ? this.walk(spelling.split('\\').join('/'), anyCase) : undefined);
      if (path === undefined) continue;
      if (found && found.path !== path) return undefined;
      found ??= { path, shown: decodeUtf8(written) === undefined ? spelling : written };
    }
    return found;
  }

  /**
   * Follows a path one name at a time, since each folder may be spelled differently on the disk.
   */
  private walk(name: ByteString, anyCase: boolean): ByteString | undefined {
    let folder = '';
    let path = '';
    for (const part of name.split('/')) {
      const spelled = this.spellingOf(folder, part, anyCase);
      if (spelled === undefined) return undefined;
      path = folder + spelled;
      folder = `${path}/`;
    }
    return this.folder.has(path) ? path : undefined;
  }

  private spellingOf(
    folder: ByteString,
    part: ByteString,
    anyCase: boolean,
  ): ByteString | undefined {
    if (part === '' || this.folder.has(folder + part)) return part;
    if (!anyCase && isAscii(part)) return undefined;
    const alike = this.indexOf(folder).get(folded(part)) ?? [];
    if (anyCase) return alike.length === 1 ? alike[0] : undefined;
    return alike.find((other) => composed(other) === composed(part));
  }

  private indexOf(path: ByteString): Map<string, ByteString[]> {
    let index = this.indexes.get(path);
    if (index) return index;
    index = new Map();
    for (const name of this.folder.namesIn(path)) {
      index.set(folded(name), [...(index.get(folded(name)) ?? []), name]);
    }
    if (this.namesKept > MAX_NAMES_KEPT) {
      this.indexes.clear();
      this.namesKept = 0;
    }
    // The first folder is often the one large one, and must not be read again and again.
    if (this.indexes.size > 0) this.namesKept += index.size + 1;
    this.indexes.set(path, index);
    return index;
  }
}
