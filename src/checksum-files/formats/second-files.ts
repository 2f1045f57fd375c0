// A record may have a further MD5 that no label pairs with a name. That MD5 may be a second file's,
// or a hash of something else. This finds the cells that could name a second file, and pairs them
// with such MD5s once resolve/file-columns.ts knows which columns hold files.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn, isBlank } from '../text/digests.js';
import { isNumbered, isOfKind, isSurelyMd5, labelsSameFile, stemOf } from '../text/labels.js';
import {
  baseName,
  extensionOf,
  hasExtension,
  isNamedLike,
  isRooted,
  isUrl,
} from '../text/paths.js';
import { isText } from './name-fields.js';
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
function repeatsName({ label, value }: Field, name: ByteString): boolean {
  if (baseName(value) !== baseName(name)) return false;
  const isPlain = isOfKind(label, 'path', 'file', 'name') && stemOf(label) === '';
  const isTail = value.endsWith(name) || name.endsWith(value);
  return value === name || isUrl(value) || (isTail && (isPlain || isRooted(value)));
}

/** Matches the extension that a packed copy of a file gets, such as `.gz`. */
const PACKED_EXTENSION = /\.(?:gz|bz2|xz|zst|br|zip|7z)$/i;
/** Matches a label for the MD5 of such a copy: `gz_md5` or `md5_compressed`, but not `uncompressed`. */
const PACKED_LABEL = /(?:^|[^a-z])(?:b?gz|bz2|xz|zst|zip|compress|pack)/i;

/** Whether a cell is a packed copy of an entry's file, as `a.txt.gz` before `gz_md5` is of `a.txt`. */
const isPacked = (cell: Field | undefined, names: ByteString[]): boolean =>
  names.some((name) => name !== cell?.value && name === cell?.value.replace(PACKED_EXTENSION, ''));

/** The further MD5s of one record, and the cells that may name their files. */
export class SecondFiles {
  /** The cells that could name a file, apart from those that the record's entries have used. */
  readonly cells: Field[];
  /** The cells for which the text shows that they are files, whether or not those exist. */
  readonly shownByText: ReadonlySet<Field>;
  /** The further MD5s, apart from those with a label such as `old_md5`, which get no cell. */
  private readonly digests: Field[];
  /** For each field that stands right before one of those MD5s, that MD5. */
  private readonly digestAfter: Map<Field | undefined, Field>;

  /** `names` are those of the record's entries, and `own` is the MD5 of the record's own file. */
  constructor(
    fields: Field[],
    private readonly names: ByteString[],
    private readonly own: Field,
    further: Field[],
  ) {
    this.digests = further.filter(
      (each) =>
        !labelsSameFile(each.label) ||
        (PACKED_LABEL.test(each.label) && isPacked(fields[fields.indexOf(each) - 1], names)),
    );
    this.digestAfter = new Map(
      this.digests.map((each) => [fields[fields.indexOf(each) - 1], each]),
    );
    const isFree = (field: Field): boolean =>
      couldBeName(field) && !names.some((name) => repeatsName(field, name));
    this.cells = this.digests.length > 0 ? fields.filter(isFree) : [];
    this.shownByText = new Set(this.findShownByText());
  }

  /** Whether the MD5 is one that the record has not given before, and that may be another file's. */
  isNew(digest: Field): boolean {
    return this.digests.includes(digest) && !isBlank(digest.value) && !this.isRepeat(digest);
  }

  /**
   * Whether it counts as evidence if the cell names an existing file. Many services give the one
   * MD5 twice, as `md5` and as `checksum`, and that says nothing about a README in the same record.
   */
  canBeShownByDisk(cell: Field): boolean {
    return this.digestAfter.has(cell) || this.digests.some((each) => this.mayBeOthers(each));
  }

  /**
   * Returns the name for an MD5, given the labels of the columns that hold files. An MD5 takes the
   * cell right before it, and the remaining ones are paired by their order.
   */
  nameFor(digest: Field, columns: ReadonlySet<string>): PairedName {
    const files = this.cells.filter(({ label }) => columns.has(label));
    const before = files.find((cell) => this.digestAfter.get(cell) === digest);
    if (before) return before.value;
    const taken = files.map((cell) => this.digestAfter.get(cell));
    const cells = files.filter((_, n) => !taken[n]);
    const open = this.digests.filter((each) => !taken.includes(each));
    const likely = open.filter((each) => isSurelyMd5(each.label) && this.mayBeOthers(each));
    const digests = open.length > cells.length && likely.length > 0 ? likely : open;
    if (!digests.includes(digest) || cells.length === 0) return '';
    const shown = cells.filter((cell) => this.shownByText.has(cell));
    const inOrder = [cells, shown].find(({ length }) => length === digests.length);
    return inOrder?.[digests.indexOf(digest)].value;
  }

  /** Finds the cells that are named like an entry's file, or else those of a row that alternates. */
  private findShownByText(): Field[] {
    const { cells, names } = this;
    const namedAlike = this.digests.some((digest) => this.isNew(digest))
      ? cells.filter(({ value }) => names.some((name) => isNamedLike(value, name)))
      : [];
    return namedAlike.concat(
      cells.filter((cell) => this.isNameBeforeMd5(cell, namedAlike.length === 0)),
    );
  }

  /**
   * Whether the row plainly goes on with a name and its MD5. Before `md5_2`, any word may be the
   * name. Before `index_md5`, it takes a label such as `index_file`, or an entry's extension.
   */
  private isNameBeforeMd5(cell: Field, takesAnyWord: boolean): boolean {
    const digest = this.digestAfter.get(cell);
    if (!digest || !isSurelyMd5(digest.label)) return false;
    if (takesAnyWord && isNumbered(digest.label) && !isBlank(digest.value)) return true;
    const { label, value } = cell;
    const isAlike =
      hasExtension(value) && this.names.some((name) => extensionOf(name) === extensionOf(value));
    return !this.isRepeat(digest) && (isAlike || isOfKind(label, 'file', 'path'));
  }

  private isRepeat({ value }: Field): boolean {
    return digestIn(value) === digestIn(this.own.value);
  }

  /** Two files may have equal content, so the very same text under `md5_2` may be another's MD5. */
  private mayBeOthers(digest: Field): boolean {
    return this.isNew(digest) || (digest.value === this.own.value && stemOf(digest.label) !== '');
  }
}
