// A record may name both a file and a packed copy of it. A label such as `gz_md5` or
// `md5_uncompressed` then says which of the two its MD5 belongs to.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { baseName, isNamedLike } from '../text/paths.js';

/** Matches the extension that a packed or encrypted copy of a file gets, such as `.gz`. */
const PACKED_EXTENSION =
  /\.(?:[bt]?gz|t?bz2|t?xz|zstd?|lz[4o]?|lzma|z|br|zip|7z|rar|cram|gpg|pgp|age|aes|c4gh|enc)$/i;
/** Matches a label for the MD5 of a packed copy, such as `gz_md5` or `md5_compressed`. */
const PACKED_LABEL = /(?:^|[^a-z])(?:b?gz|bz2|xz|zst|zip|compress|pack|encrypt)/i;
/** Matches a label for the MD5 of what such a copy holds, such as `md5_uncompressed`. */
const UNPACKED_LABEL = /(?:un|de)(?:zip|compress|pack|(?:en)?crypt)/i;
/** Matches a label for the name of what such a copy holds, such as `extracted` or `member`. */
const CONTENT_LABEL = /^(?:extract|content|plain|member|original|output)/i;
/** Matches the short extension of a packed tar file, such as `.tgz`. */
const PACKED_TAR = /\.t(?:gz|bz2|xz)$/i;

export const isPacked = (name: ByteString): boolean => PACKED_EXTENSION.test(name);

const unpackedName = (name: ByteString): ByteString =>
  baseName(name).replace(PACKED_TAR, '.tar').replace(PACKED_EXTENSION, '');

/** Whether `cell` names the form of the file `name` that an MD5's label speaks of. */
export function isLabelledForm(md5Label: string, cell: Field, name: ByteString): boolean {
  const { label, value } = cell;
  if (!UNPACKED_LABEL.test(md5Label))
    return PACKED_LABEL.test(md5Label) && isPacked(value) && isNamedLike(value, name);
  if (!isPacked(name)) return false;
  if (baseName(value) === unpackedName(name)) return true;
  // A sidecar such as `a.vcf.gz.tbi` or `a.zip.log` goes on from the packed file's whole name.
  if (baseName(value).startsWith(baseName(name))) return false;
  const labelsFormat = value.toLowerCase().endsWith(`.${label.toLowerCase()}`);
  return (
    CONTENT_LABEL.test(label) ||
    UNPACKED_LABEL.test(label) ||
    (labelsFormat && isNamedLike(value, name))
  );
}
