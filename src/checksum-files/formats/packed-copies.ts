// A record may name both a file and a packed copy of it. A label such as `gz_md5` or
// `md5_uncompressed` then says which of the two its MD5 belongs to.
import type { ByteString } from '../text/byte-string.js';
import { baseName, isNamedLike } from '../text/paths.js';

/** Matches the extension that a packed or encrypted copy of a file gets, such as `.gz`. */
const PACKED_EXTENSION =
  /\.(?:[bt]?gz|t?bz2|t?xz|zstd?|lz[4o]?|lzma|z|br|zip|7z|rar|cram|gpg|pgp|age|aes|c4gh|enc)$/i;
/** Matches a label for the MD5 of a packed copy, such as `gz_md5` or `md5_compressed`. */
const PACKED_LABEL = /(?:^|[^a-z])(?:b?gz|bz2|xz|zst|zip|compress|pack|encrypt)/i;
/** Matches a label for the MD5 of what such a copy holds, such as `md5_uncompressed`. */
const UNPACKED_LABEL = /(?:un|de)(?:zip|compress|pack|(?:en)?crypt)/i;

export const isPacked = (name: ByteString): boolean => PACKED_EXTENSION.test(name);

/** Whether `other` is the form of the file `name` that the label speaks of. */
export function isLabelledForm(label: string, other: ByteString, name: ByteString): boolean {
  if (UNPACKED_LABEL.test(label))
    return isPacked(name) && baseName(name).replace(PACKED_EXTENSION, '') === baseName(other);
  return PACKED_LABEL.test(label) && isPacked(other) && isNamedLike(other, name);
}
