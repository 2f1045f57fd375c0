// A record may name both a file and a packed copy of it. A label such as `gz_md5` or
// `md5_uncompressed` then says which of the two its MD5 belongs to.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { kindOf } from '../text/labels.js';
import { baseName, isNamedLike, isUrl, looksLikePath } from '../text/paths.js';

/** Matches the extension that a packed or encrypted copy of a file gets, such as `.gz`. */
const PACKED_EXTENSION =
  /\.(?:[bt]?gz|t?bz2|t?xz|zstd?|lz[4o]?|lzma|z|br|zip|7z|rar|cram|gpg|pgp|age|aes|c4gh|enc)$/i;
/** Matches a label for the MD5 of a packed copy, such as `gz_md5` or `md5_compressed`. */
const PACKED_LABEL = /(?:^|[^a-z])(?:b?gz|bz2|xz|zst|zip|compress|pack|encrypt)/i;
/** Matches a label for the MD5 of what such a copy holds, such as `md5_uncompressed`. */
const UNPACKED_LABEL = /(?:un|de)(?:zip|compress|pack|(?:en)?crypt)/i;
/** Matches a label for the name of what such a copy holds, such as `extracted` or `member`. */
const CONTENT_LABEL = /extract|content|plain|member|original|output/i;
/** Matches the short extension of a packed tar file, such as `.tgz`. */
const PACKED_TAR = /\.t(?:gz|bz2|xz)$/i;

export const isPacked = (name: ByteString): boolean => PACKED_EXTENSION.test(name);

const unpackedName = (name: ByteString): ByteString =>
  baseName(name).replace(PACKED_TAR, '.tar').replace(PACKED_EXTENSION, '');

const labelsContent = (label: string): boolean =>
  CONTENT_LABEL.test(label) || UNPACKED_LABEL.test(label);

/** Whether a cell's label is its extension, as in `csv: a.csv`, and the cell is no sidecar. */
const labelsFormat = ({ label, value }: Field, name: ByteString): boolean =>
  value.toLowerCase().endsWith(`.${label.toLowerCase()}`) &&
  !baseName(value).startsWith(baseName(name));

/** Returns the cell that names what the packed file `name` holds. The surest sign is tried first. */
function findContent(allCells: Field[], name: ByteString): Field | undefined {
  const cells = allCells.filter(
    ({ label, value }) =>
      kindOf(label) !== 'remark' && !isUrl(value) && baseName(value) !== baseName(name),
  );
  const paths = cells.filter(({ value }) => looksLikePath(value));
  const alike = paths.filter(({ value }) => isNamedLike(value, name));
  const hasUnpackedName = ({ value }: Field): boolean => baseName(value) === unpackedName(name);
  return (
    paths.find(hasUnpackedName) ??
    alike.find(({ label }) => labelsContent(label)) ??
    alike.find((cell) => labelsFormat(cell, name)) ??
    // Without a like name, the label has to start with the word, unlike `table_of_contents`.
    paths.find(({ label }) => label.search(CONTENT_LABEL) === 0 || UNPACKED_LABEL.test(label)) ??
    // A plain word comes last, since `S1` beside `S1.zip` is more often a sample than a file.
    cells.find(hasUnpackedName)
  );
}

/** Returns the cell that names the form of the file `name` that an MD5's label speaks of. */
export function findLabelledForm(
  md5Label: string,
  cells: Field[],
  name: ByteString,
): Field | undefined {
  if (UNPACKED_LABEL.test(md5Label)) return isPacked(name) ? findContent(cells, name) : undefined;
  if (!PACKED_LABEL.test(md5Label)) return undefined;
  return cells.find(({ value }) => isPacked(value) && isNamedLike(value, name));
}
