// Node's encodings: how text stands for bytes.
import { MAX_SEGMENT_LENGTH } from '../../assembly/layout.js';
import type { Kernel } from '../engine/kernel.js';
import { wrongType } from './errors.js';
import type { Digest, Format } from './format.js';
import type { Data } from './input.js';
import { absorb, begin, digestOf, finish } from './message.js';

// biome-ignore format: one line for each meaning
export type EncodingName =
  | 'utf8' | 'utf-8'
  | 'binary' | 'latin1' | 'ascii'
  | 'utf16le' | 'utf-16le' | 'ucs2' | 'ucs-2'
  | 'hex'
  | 'base64' | 'base64url';

/** How text becomes bytes, by Node's names. `binary` takes the low byte of each code unit. */
export type Encoding = EncodingName | Uppercase<EncodingName>;

/** An encoding, as the number of bits that one character stands for. In UTF-8 that varies. */
export type BitsPerChar = 0 | 4 | 6 | 8 | 16;
export const UTF8 = 0;
export const BINARY = 8;

// biome-ignore format: one line for each meaning
const BITS_PER_CHAR: Record<string, BitsPerChar> = {
  utf8: 0,
  binary: 8, latin1: 8, ascii: 8,
  utf16le: 16, ucs2: 16,
  hex: 4,
  base64: 6, base64url: 6,
};

export function bitsPerCharOf(encoding: unknown): BitsPerChar {
  if (encoding === undefined) return UTF8;
  const bitsPerChar =
    BITS_PER_CHAR[encoding as string] ??
    BITS_PER_CHAR[`${encoding}`.toLowerCase().replace('-', '')];
  if (bitsPerChar >= 0) return bitsPerChar;
  throw wrongType(`The encoding must be one of ${Object.keys(BITS_PER_CHAR).join(', ')}`, encoding);
}

/**
 * Whether the data has to be decoded first. UTF-8 and binary text is written to a kernel directly.
 */
export const needsDecoding = (data: Data, bitsPerChar: BitsPerChar): data is string =>
  bitsPerChar !== UTF8 && bitsPerChar !== BINARY && typeof data === 'string';

/** Turns the next segment of a text into bytes. The text may be cut into segments anywhere. */
export type Decode = (text: string, isLast: boolean) => Uint8Array;

/** The value of a valid hex or base64 digit. Both base64 alphabets are accepted, as in Node. */
function digitValue(code: number, bitsPerChar: BitsPerChar): number {
  if (bitsPerChar === 4) return (code & 15) + 9 * (code >> 6);
  if (code > 96) return code - 71;
  if (code > 64) return code === 95 ? 63 : code - 65;
  if (code > 47) return code + 4;
  return code === 47 ? 63 : 62;
}

/** The low byte of each code unit if `unitSize` is 1, and both of its bytes if it is 2. */
function bytesOfUnits(text: string, unitSize: number): Uint8Array {
  const bytes = new Uint8Array(text.length * unitSize);
  for (let i = 0, at = 0; i < text.length; i++) {
    bytes[at++] = text.charCodeAt(i);
    if (unitSize === 2) bytes[at++] = text.charCodeAt(i) >> 8;
  }
  return bytes;
}

export function newDecoder(bitsPerChar: BitsPerChar): Decode {
  if (bitsPerChar > 6) return (text) => bytesOfUnits(text, bitsPerChar / 8);
  const [name, notDigit] = bitsPerChar === 4 ? ['hex', /[^0-9a-f]/i] : ['base64', /[^\w+/-]/];
  let bits = 0;
  let count = 0;
  let padding = '';
  return (written, isLast) => {
    const text = bitsPerChar === 6 ? padding + written.replace(/[\t-\r ]/g, '') : written;
    const digits = `${text}=`.search(notDigit);
    const bytes = new Uint8Array((count + digits * bitsPerChar) >> 3);
    for (let i = 0, at = 0; i < digits; i++) {
      bits = (bits << bitsPerChar) | digitValue(text.charCodeAt(i), bitsPerChar);
      count += bitsPerChar;
      if (count < 8) continue;
      count -= 8;
      bytes[at++] = bits >> count;
    }
    // Each = stands for two bits that are left over.
    padding = text.slice(digits);
    const allowed = '=='.slice(0, bitsPerChar === 6 ? (count % 6) / 2 : 0);
    if (allowed.startsWith(padding) && !(isLast && count >= bitsPerChar)) return bytes;
    throw wrongType(`The text must be ${name} of whole bytes`, padding || text.slice(-60));
  };
}

export function decodeInSegments(
  text: string,
  bitsPerChar: BitsPerChar,
  take: (bytes: Uint8Array) => void,
): void {
  const decode = newDecoder(bitsPerChar);
  for (let at = 0; at < text.length; at += MAX_SEGMENT_LENGTH) {
    const end = at + MAX_SEGMENT_LENGTH;
    take(decode(text.slice(at, end), end >= text.length));
  }
}

/** Works like `absorb`, for text in any encoding. */
export function absorbAs(kernel: Kernel, data: Data, bitsPerChar: BitsPerChar): number {
  if (!needsDecoding(data, bitsPerChar)) return absorb(kernel, data, bitsPerChar === BINARY);
  let length = 0;
  decodeInSegments(data, bitsPerChar, (bytes) => {
    length += absorb(kernel, bytes, false);
  });
  return length;
}

/** Works like `digestOf`, for text in any encoding. */
export function digestAs<F extends Format>(
  data: Data,
  bitsPerChar: BitsPerChar,
  format: F,
): Digest<F> {
  if (bitsPerChar === UTF8) return digestOf(data, false, format);
  const kernel = begin();
  return finish(kernel, absorbAs(kernel, data, bitsPerChar), format);
}
