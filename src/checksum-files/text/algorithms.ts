// Tells the names and the digests of other algorithms from MD5's.
import type { ByteString } from './byte-string.js';

/**
 * Matches the name of another algorithm, such as `SHA-256`, `crc32c` or `UNF:6`. It is a part of
 * other patterns.
 */
export const OTHER_ALGORITHM =
  '(?:sha|blake|md[24]|ripemd|rmd|sm3|crc|ed2k|snefru|tiger|haval|xxh(?:ash)?|ntlm|adler|unf(?::[\\d.]{1,3})?)[\\d/-]{0,8}[a-c]?';
/** Matches a value that is only such a name. */
const OTHER_NAME = new RegExp(`^${OTHER_ALGORITHM}$`, 'i');
/** Matches a value that is only MD5's name: `MD5` or `md-5`. */
const MD5_NAME = /^md-?5$/i;
/** Matches the start of another algorithm's tagged line, such as `SHA256 (a.txt) = `. */
const OTHER_TAG = /^[ \t]*\\?((?:SHA|BLAKE|MD[24]|RIPEMD|RMD|SM3)[\w/-]{0,12}) {0,4}\(/;
/** Matches a digest that is longer than an MD5, such as the 64 digits of a SHA-256. */
const LONG_HEX = /\b[0-9a-f]{40,128}\b/i;

const BY_HEX_LENGTH: Record<number, string> = {
  40: 'SHA-1',
  56: 'SHA-224',
  64: 'SHA-256',
  96: 'SHA-384',
  128: 'SHA-512',
};

/** For a value such as `MD5` or `SHA-256`, the kind of digest that it names. */
export function algorithmIn(value: string): 'md5' | 'other hash' | undefined {
  if (MD5_NAME.test(value)) return 'md5';
  return OTHER_NAME.test(value) ? 'other hash' : undefined;
}

/** The algorithm that a line would suit, if that is not MD5. */
export function otherAlgorithmOf(text: ByteString): string | undefined {
  return OTHER_TAG.exec(text)?.[1] ?? BY_HEX_LENGTH[LONG_HEX.exec(text)?.[0].length ?? 0];
}
