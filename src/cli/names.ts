// Converts file names for the file system, and quotes them for the screen.
import { type ByteString, decodeUtf8, isAscii } from '../checksum-files/text/byte-string.js';
import { descriptorOf } from './standard-streams.js';

export const bytesOfName = (name: ByteString): Buffer => Buffer.from(name, 'latin1');
export const pathOf = (name: ByteString): string | Buffer =>
  isAscii(name) ? name : bytesOfName(name);
/** `-` is standard input. */
export const sourceOf = (name: ByteString): string | Buffer | number =>
  name === '-' ? descriptorOf(0) : pathOf(name);

/** Whether it holds control characters. A tab is harmless. */
export const holdsControls = (name: ByteString): boolean =>
  /[^\t -~\xa0-\uffff]/.test(decodeUtf8(name) ?? name);

const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|./gs;
const UNPRINTABLE = /[\p{Cc}\p{Cn}\u2028\u2029]/u;

function escapeByte(char: string): string {
  const code = char.charCodeAt(0);
  return `\\${'abtnvfr'[code - 7] ?? code.toString(8).padStart(3, '0')}`;
}

/** In single quotes, with what cannot be printed as `$'\n'` between them. */
function inSingleQuotes(name: ByteString): ByteString {
  let quoted = "'";
  let isInEscape = false;
  for (const [char] of name.matchAll(CHARACTER)) {
    const needsEscape = UNPRINTABLE.test(decodeUtf8(char) ?? '\0');
    if (needsEscape !== isInEscape && char !== "'") quoted += needsEscape ? "'$'" : "''";
    quoted += needsEscape ? Array.from(char, escapeByte).join('') : char.replace("'", "'\\''");
    isInEscape = needsEscape;
  }
  return `${quoted}'`;
}

/** Quoted for a shell, with control characters escaped. */
export function quoteName(name: ByteString): ByteString {
  if (/^[\w./+-]+$/.test(name)) return name;
  if (UNPRINTABLE.test(decodeUtf8(name) ?? '\0')) return inSingleQuotes(name);
  if (!/[ !"$&'()*:;<=>?[\\^`|]|^[#~]|^[{}]?$/.test(name)) return name;
  const fitsDoubleQuotes = name.includes("'") && !/[!"$&()*;<=>?[\\^`|{}]|.[#~]/s.test(name);
  return fitsDoubleQuotes ? `"${name}"` : inSingleQuotes(name);
}
