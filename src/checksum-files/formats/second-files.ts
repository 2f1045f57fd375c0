// A record may have a further MD5 that no label pairs with a name. That MD5 may be a second file's,
// or a hash of something else. This finds the cells that could name a second file, and pairs them
// with such MD5s once resolve/file-columns.ts knows which columns hold files.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { haveSameDigest, isBlank } from '../text/digests.js';
import { isNumbered, isOfKind, isSurelyMd5, labelsSameFile } from '../text/labels.js';
import {
  baseName,
  extensionOf,
  hasExtension,
  isNamedLike,
  isRooted,
  isUrl,
  looksLikePath,
} from '../text/paths.js';
import { isExpected, isOtherPath } from './expected.js';
import { isPlain, isText } from './name-fields.js';
import { findLabelledForm, isPacked } from './packed-copies.js';
import type { PairedName } from './pairing.js';

const couldBeName = (field: Field): boolean =>
  isText(field) &&
  !isBlank(field.value) &&
  !isOfKind(field.label, 'md5', 'hash', 'other hash', 'algorithm', 'folder') &&
  (!isUrl(field.value) || hasExtension(field.value));

/**
 * Whether a field is the record's own name again: as a URL or an absolute path, or as a plain
 * `name` or `path` that is shorter or longer.
 * Otherwise the same name in another folder is another file.
 */
function repeatsName(field: Field, name: ByteString): boolean {
  const { label, value } = field;
  if (baseName(value) !== baseName(name)) return false;
  const isPlainName = isOfKind(label, 'path', 'file', 'name') && isPlain(field);
  const isTail = value.endsWith(name) || name.endsWith(value);
  return value === name || isUrl(value) || (isTail && (isPlainName || isRooted(value)));
}

/** The further MD5s of one record, and the cells that may name their files. */
export class SecondFiles {
  /** The cells that could name a file, apart from those that the record's entries have used. */
  readonly cells: Field[];
  /** The cells for which the text shows that they are files, whether or not those exist. */
  readonly shownByText: ReadonlySet<Field>;
  /** The further MD5s, apart from those with a label such as `old_md5`, which get no cell by order. */
  private readonly digests: Field[];
  /** The MD5 that a cell takes if it is a file: the one right after it, or that of its packed form. */
  private readonly digestFor: Map<Field | undefined, Field>;

  /** `names` are those of the record's entries, and `own` is the MD5 of the record's own file. */
  constructor(
    fields: Field[],
    private readonly names: ByteString[],
    private readonly own: Field,
    further: Field[],
  ) {
    const isFree = (field: Field): boolean =>
      couldBeName(field) && !names.some((name) => repeatsName(field, name));
    this.cells = further.length > 0 ? fields.filter(isFree) : [];
    // An `expected_md5` of the record's own file has taken the place of `md5` before this point.
    this.digests = further.filter((digest) => isExpected(digest) || !labelsSameFile(digest.label));
    const cellOf = (digest: Field): Field | undefined => {
      const before = fields[fields.indexOf(digest) - 1];
      if (this.digests.includes(digest)) return before;
      if (!this.isNew(digest)) return undefined;
      const formAmong = (cells: Field[]): Field | undefined =>
        names.map((name) => findLabelledForm(digest.label, cells, name)).find(Boolean);
      const isPathBefore = this.cells.includes(before) && looksLikePath(before.value);
      return formAmong(isPathBefore ? [before] : []) ?? formAmong(this.cells);
    };
    this.digestFor = new Map(further.map((digest) => [cellOf(digest), digest]));
    this.shownByText = new Set(this.findShownByText());
  }

  /**
   * Whether the user has to be told if the MD5 stays unchecked. One such as `raw_md5` is usually
   * that of the record's own file, so it counts only beside a cell that looks like another file.
   */
  needsNote(digest: Field): boolean {
    const isCandidate = ({ value }: Field): boolean =>
      this.digests.includes(digest) || (looksLikePath(value) && !isUrl(value));
    return this.isNew(digest) && (isExpected(digest) || this.cells.some(isCandidate));
  }

  /**
   * Whether it counts as evidence if the cell names an existing file. Many services give the one
   * MD5 twice, as `md5` and as `checksum`, and that says nothing about a README in the same record.
   */
  canBeShownByDisk(cell: Field): boolean {
    const digest = this.digestFor.get(cell);
    if (digest && (isBlank(digest.value) || this.mayBeOthers(digest))) return true;
    return this.digests.some((each) => this.mayBeOthers(each));
  }

  /**
   * Returns the name for an MD5, given the labels of the columns that hold files. An MD5 takes the
   * cell right before it, and the remaining ones are paired by their order.
   */
  nameFor(digest: Field, columns: ReadonlySet<string>): PairedName {
    const files = this.cells.filter(({ label }) => columns.has(label));
    const before = files.find((cell) => this.digestFor.get(cell) === digest);
    if (before) return before.value;
    const taken = files.map((cell) => this.digestFor.get(cell));
    const cells = files.filter((_, n) => !taken[n]);
    const open = this.digests.filter((each) => !taken.includes(each));
    const likely = open.filter((each) => isSurelyMd5(each.label) && this.mayBeOthers(each));
    const digests = open.length > cells.length && likely.length > 0 ? likely : open;
    if (!digests.includes(digest) || cells.length === 0) return '';
    const shown = cells.filter((cell) => this.shownByText.has(cell));
    const inOrder = [cells, shown].find(({ length }) => length === digests.length);
    return inOrder?.[digests.indexOf(digest)].value;
  }

  /**
   * Finds the cells that are named like an entry's file, those that an `expected_md5` was left for,
   * and those of a row that alternates.
   */
  private findShownByText(): Field[] {
    const { cells, names } = this;
    // A listed packed copy has to exist. What a packed file holds may never have been unpacked.
    const digestsFor = (cell: Field): (Field | undefined)[] =>
      isPacked(cell.value) ? [this.digestFor.get(cell), ...this.digests] : this.digests;
    const hasNewDigest = (cell: Field): boolean =>
      digestsFor(cell).some((digest) => digest && this.isNew(digest));
    const namedAlike = cells.filter(
      (cell) => hasNewDigest(cell) && names.some((name) => isNamedLike(cell.value, name)),
    );
    const hasExpected = this.digests.some((digest) => isExpected(digest) && this.isNew(digest));
    return namedAlike.concat(
      cells.filter((cell) => hasExpected && names.every((name) => isOtherPath(cell, name))),
      cells.filter((cell) => this.isNameBeforeMd5(cell, namedAlike.length === 0)),
    );
  }

  /**
   * Whether the row plainly goes on with a name and its MD5. Before `md5_2`, any word may be the
   * name. Before `index_md5`, it takes a label such as `index_file`, or an entry's extension.
   */
  private isNameBeforeMd5(cell: Field, takesAnyWord: boolean): boolean {
    const digest = this.digestFor.get(cell);
    if (!digest || !isSurelyMd5(digest.label)) return false;
    if (takesAnyWord && isNumbered(digest.label) && !isBlank(digest.value)) return true;
    const { label, value } = cell;
    const isAlike =
      hasExtension(value) && this.names.some((name) => extensionOf(name) === extensionOf(value));
    return !this.isRepeat(digest) && (isAlike || isOfKind(label, 'file', 'path'));
  }

  private isNew(digest: Field): boolean {
    return !isBlank(digest.value) && !this.isRepeat(digest);
  }

  private isRepeat({ value }: Field): boolean {
    return haveSameDigest(value, this.own.value);
  }

  /** Two files may have equal content, so the very same text under `md5_2` may be another's MD5. */
  private mayBeOthers(digest: Field): boolean {
    return this.isNew(digest) || (digest.value === this.own.value && !isPlain(digest));
  }
}
