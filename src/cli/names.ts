// Names on their way to the file system and to the screen.
import { type ByteString, decodeUtf8, isAscii } from '../checksum-files/text/byte-string.js';
import { descriptorOf } from './standard-streams.js';

export const bytesOfName = (name: ByteString): Buffer => Buffer.from(name, 'latin1');
export const pathOf = (name: ByteString): string | Buffer =>
  isAscii(name) ? name : bytesOfName(name);
/** `-` is standard input. */
export const sourceOf = (name: ByteString): string | Buffer | number =>
  name === '-' ? descriptorOf(0) : pathOf(name);

/** Whether a terminal might obey some of it. A tab is harmless. */
export const holdsControls = (name: ByteString): boolean =>
  /[^\t -~\xa0-\uffff]/.test(decodeUtf8(name) ?? name);

const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|./gs;
const UNPRINTABLE = /[\p{Cc}\p{Cn}\u2028\u2029]/u;

function escapeByte(char: string): string {
  const code = char.charCodeAt(0);
  return `\\${'abtnvfr'[code - 7] ?? code.toString(8).padStart(3, '0')}`;
}

/** As a shell would take it, and with nothing in it that a terminal would obey. */
export function quoteName(name: ByteString): ByteString {
  if (/^[\w./+-]+$/.test(name)) return name;
  let quoted = "'";
  let inEscape = false;
  let printable = true;
  for (const [char] of name.matchAll(CHARACTER)) {
    const escaped = UNPRINTABLE.test(decodeUtf8(char) ?? '\0');
    if (escaped) quoted += `${inEscape ? '' : "'$'"}${[...char].map(escapeByte).join('')}`;
    else if (char === "'") quoted += "'\\''";
    else quoted += `${inEscape ? "''" : ''}${char}`;
    inEscape = escaped;
    printable &&= !escaped;
  }
  if (printable && !/[ !"$&'()*:;<=>?[\\^`|]|^[#~]|^[{}]?$/.test(name)) return name;
  const fitsDoubleQuotes = printable && !/[!"$&()*;<=>?[\\^`|{}]|.[#~]/s.test(name);
  return fitsDoubleQuotes && name.includes("'") ? `"${name}"` : `${quoted}'`;
}
