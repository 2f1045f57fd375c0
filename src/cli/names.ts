// File names are bytes, and need not be UTF-8. Here they are strings of one character to a byte.
import { isUtf8 } from 'node:buffer';

export type Name = string;

export const nameOf = (text: string): Name => Buffer.from(text).toString('latin1');
export const bytesOfName = (name: Name): Buffer => Buffer.from(name, 'latin1');
export const isAscii = (name: Name): boolean => !/[\x80-\xff]/.test(name);
export const pathOf = (name: Name): string | Buffer => (isAscii(name) ? name : bytesOfName(name));
/** `-` is standard input. */
export const sourceOf = (name: Name): string | Buffer | number => (name === '-' ? 0 : pathOf(name));

export function textOf(name: Name): string | undefined {
  const bytes = bytesOfName(name);
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };
const UNESCAPES: Record<string, string> = { '\\': '\\', n: '\n', r: '\r' };

/** For a line of a list, which then starts with a backslash. */
export const escapeName = (name: Name): Name => name.replace(/[\\\n\r]/g, (char) => ESCAPES[char]);

export function unescapeName(written: Name): Name | undefined {
  let valid = !written.includes('\0');
  const name = written.replace(/\\(.?)/gs, (_, char: string) => {
    valid &&= char in UNESCAPES;
    return UNESCAPES[char];
  });
  return valid ? name : undefined;
}

const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|./gs;
const UNPRINTABLE = /[\p{Cc}\p{Cn}\u2028\u2029]/u;

function escapeByte(char: string): string {
  const code = char.charCodeAt(0);
  return `\\${'abtnvfr'[code - 7] ?? code.toString(8).padStart(3, '0')}`;
}

/** As a shell would take it, and with nothing in it that a terminal would obey. */
export function quoteName(name: Name): Name {
  let quoted = "'";
  let inEscape = false;
  let printable = true;
  for (const [char] of name.matchAll(CHARACTER)) {
    const escaped = UNPRINTABLE.test(textOf(char) ?? '\0');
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
