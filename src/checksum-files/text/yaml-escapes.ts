// Decodes the escapes in YAML's double-quoted strings. Lists that are not YAML quote Windows paths
// such as "bin\x86\app.dll" too, so a backslash alone does not show that a name is escaped.
import { type ByteString, encodeUtf8 } from './byte-string.js';

/** Matches a backslash and what it escapes: a code point such as `\xE9`, or one character. */
const ESCAPES =
  /\\(?:x([0-9a-fA-F]{2})|(?:u[0-9a-fA-F]{4}\\(?=u[dD][c-fC-F]))?u[0-9a-fA-F]{4}|U(00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4})|(.?))/gs;
/** Matches an escape that no Windows path has: `\xE9`, `\u6570`, `\U0001F41C`, `\"`, or `\\` after the start. */
const SURE_ESCAPE = /\\(?:x[A-F][0-9A-F]|u[0-9a-fA-F]{4}|U00[0-9a-fA-F]{6}|")|.\\\\/;
/** Matches an escaped quote or backslash. */
const QUOTE_ESCAPES = /\\(["\\])/g;

// biome-ignore format: a table
const CHARACTERS: Record<string, string> = {
  0: '\0', a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r', e: '\x1b',
  ' ': ' ', '"': '"', '/': '/', '\\': '\\', N: '\x85', _: '\xa0', L: '\u2028', P: '\u2029',
};

/** Decodes every escape. Returns undefined if a backslash starts none of YAML's. */
export function decodeYamlEscapes(written: ByteString): ByteString | undefined {
  let isValid = true;
  const text = written.replace(ESCAPES, (all, byte?: string, long?: string, letter?: string) => {
    const code = byte ?? long;
    if (code) return encodeUtf8(String.fromCodePoint(Number.parseInt(code, 16)));
    if (letter === undefined) return encodeUtf8(JSON.parse(`"${all}"`));
    isValid &&= letter in CHARACTERS;
    return encodeUtf8(CHARACTERS[letter] ?? '');
  });
  return isValid ? text : undefined;
}

/** Decodes the text between double quotes, if it is clearly escaped. */
export const decodeIfEscaped = (quoted: ByteString): ByteString | undefined =>
  SURE_ESCAPE.test(quoted) ? decodeYamlEscapes(quoted) : undefined;

/** Works like `decodeIfEscaped`, but always decodes `\"` and `\\`, as the value of a field needs. */
export const decodeQuotedValue = (quoted: ByteString): ByteString =>
  decodeIfEscaped(quoted) ?? quoted.replace(QUOTE_ESCAPES, '$1');
