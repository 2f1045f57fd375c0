// Converts file names for the file system, and quotes them for the screen.
import { type ByteString, decodeUtf8, isAscii } from '../checksum-files/text/byte-string.js';
import { baseName } from '../checksum-files/text/paths.js';
import { isSameFile, realPathOf } from '../node/same-file.js';
import { descriptorOf } from './standard-streams.js';

export const bytesOfName = (name: ByteString): Buffer => Buffer.from(name, 'latin1');
export const pathOf = (name: ByteString): string | Buffer =>
  isAscii(name) ? name : bytesOfName(name);
/** `-` is standard input. */
export const sourceOf = (name: ByteString): string | Buffer | number =>
  name === '-' ? descriptorOf(0) : pathOf(name);

/** Returns the folder part of a path, which is empty or ends in a slash. */
export const folderOf = (path: ByteString): ByteString => path.slice(0, -baseName(path).length);

export const realNameOf = (path: ByteString): ByteString =>
  realPathOf(pathOf(path || '.')).toString('latin1');

/** Returns the name itself if it has no real path, as that of a missing file has not. */
export function realNameIfAny(path: ByteString): ByteString {
  try {
    return realNameOf(path);
  } catch {
    return path;
  }
}

/** An empty name stands for the working folder. */
export const isSameFolder = (first: ByteString, second: ByteString): boolean =>
  isSameFile(pathOf(first || '.'), pathOf(second || '.'));

/** Whether a name has control characters that a terminal might obey. A tab does not count. */
export const holdsControls = (name: ByteString): boolean =>
  /[^\t -~\xa0-\uffff]/.test(decodeUtf8(name) ?? name);

const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|./gs;
const UNPRINTABLE = /[\p{Cc}\p{Cn}\u2028\u2029]/u;

/** Splits a name into the byte sequences of its UTF-8 characters. Any other byte stands alone. */
export const charactersOf = (name: ByteString): ByteString[] => name.match(CHARACTER) ?? [];

/** As Python does, this turns each byte that is not UTF-8 into a lone surrogate from U+DC80 on. */
export function textOfName(name: ByteString): string {
  const escapeBytes = (bytes: ByteString): string =>
    bytes.replace(/./gs, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
  return (
    decodeUtf8(name) ?? name.replace(CHARACTER, (char) => decodeUtf8(char) ?? escapeBytes(char))
  );
}

function escapeByte(char: string): string {
  const code = char.charCodeAt(0);
  return `\\${'abtnvfr'[code - 7] ?? code.toString(8).padStart(3, '0')}`;
}

/** Puts a name in single quotes. Unprintable characters are written as `$'\n'`, as in bash. */
function inSingleQuotes(name: ByteString): ByteString {
  let quoted = "'";
  let isInEscape = false;
  for (const char of charactersOf(name)) {
    const needsEscape = UNPRINTABLE.test(decodeUtf8(char) ?? '\0');
    if (needsEscape !== isInEscape && char !== "'") quoted += needsEscape ? "'$'" : "''";
    quoted += needsEscape ? Array.from(char, escapeByte).join('') : char.replace("'", "'\\''");
    isInEscape = needsEscape;
  }
  return `${quoted}'`;
}

/** Quotes a name for a shell where that is needed, as `md5sum` does in its messages. */
export function quoteName(name: ByteString): ByteString {
  if (/^[\w./+-]+$/.test(name)) return name;
  if (UNPRINTABLE.test(decodeUtf8(name) ?? '\0')) return inSingleQuotes(name);
  if (!/[ !"$&'()*:;<=>?[\\^`|]|^[#~]|^[{}]?$/.test(name)) return name;
  const fitsDoubleQuotes = name.includes("'") && !/[!"$&()*;<=>?[\\^`|{}]|.[#~]/s.test(name);
  return fitsDoubleQuotes ? `"${name}"` : inSingleQuotes(name);
}
