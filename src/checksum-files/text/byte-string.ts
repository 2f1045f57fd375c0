// A checksum file is bytes, and its names need not be UTF-8. So its text is kept as strings with
// one character for each byte.

export type ByteString = string;

/** A function call can take only a limited number of arguments. */
const CODES_AT_ONCE = 8192;

/** Matches a character that is not ASCII. */
const NOT_ASCII = /[\x80-\uffff]/;
/** Matches each run of characters that are not ASCII. */
const NON_ASCII_RUNS = /[\x80-\uffff]+/g;
/** Matches each half of a surrogate pair that lacks its other half. */
const LONE_SURROGATES = /[\ud800-\udfff]/gu;
/** Matches each percent escape, such as `%20`. */
const PERCENT_ESCAPES = /%([0-9a-f]{2})/gi;
/** Matches each byte that `decodeURIComponent` needs escaped: `%`, and those above ASCII. */
const BYTES_TO_ESCAPE = /[%\x80-\xff]/g;
/** Matches a run of spaces and tabs. */
const BLANKS = /[ \t]+/;

export const isAscii = (text: ByteString): boolean => !NOT_ASCII.test(text);

export function stringOfCodes(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < codes.length; at += CODES_AT_ONCE) {
    text += Reflect.apply(String.fromCharCode, null, codes.subarray(at, at + CODES_AT_ONCE));
  }
  return text;
}

export const decodePercents = (text: ByteString): ByteString =>
  text.replace(PERCENT_ESCAPES, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

/** Encodes text as UTF-8. It uses the URI functions, since some runtimes have no TextEncoder. */
export function encodeUtf8(text: string): ByteString {
  return text.replace(NON_ASCII_RUNS, (run) =>
    decodePercents(encodeURIComponent(run.replace(LONE_SURROGATES, '\ufffd'))),
  );
}

/** Decodes UTF-8, or returns undefined if the bytes are not valid. */
export function decodeUtf8(bytes: ByteString): string | undefined {
  if (isAscii(bytes)) return bytes;
  try {
    return decodeURIComponent(
      bytes.replace(BYTES_TO_ESCAPE, (char) => `%${char.charCodeAt(0).toString(16)}`),
    );
  } catch {
    return undefined;
  }
}

/** Trims blanks. `String.trim` would also remove the byte 0xa0, which is the last byte of à. */
export function trimBlanks(text: ByteString, leading = ' \t', trailing = ' \t\r'): ByteString {
  let [start, end] = [0, text.length];
  while (end > 0 && trailing.includes(text[end - 1])) end--;
  while (start < end && leading.includes(text[start])) start++;
  return text.slice(start, end);
}

export const wordCount = (text: ByteString): number => trimBlanks(text).split(BLANKS).length;
