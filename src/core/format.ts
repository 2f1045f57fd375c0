import { wrongType } from './errors.js';

export type Format = 'hex' | 'base64' | 'base64url' | 'base32' | 'binary' | 'bytes';

/** A `Uint8Array` on a plain `ArrayBuffer`, spelled so that TypeScript before 5.7 reads it too. */
export type Bytes = ReturnType<Uint8Array['slice']>;
export type Digest<F extends Format = 'hex'> = F extends 'bytes' ? Bytes : string;

const FORMATS = ['hex', 'base64', 'base64url', 'base32', 'binary', 'bytes'];

export const HEX = '0123456789abcdef';
export const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
export const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
export const BASE64URL = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

export function checkFormat(format: unknown): Format {
  if (FORMATS.includes(format as string)) return format as Format;
  throw wrongType(`The format must be one of ${FORMATS.join(', ')}`, format);
}

const scratch: Uint8Array & { toHex?(): string } = /* @__PURE__ */ new Uint8Array(16);

function copy(bytes: Uint8Array, at: number, digest: Uint8Array): Uint8Array {
  for (let i = 0; i < 16; i++) digest[i] = bytes[at + i];
  return digest;
}

const codesOf = (digits: string): number[] => digits.split('').map((digit) => digit.charCodeAt(0));

// The digits are kept as arrays of codes, since `charCodeAt` would check how the string is stored
// on every call.
const HEX_CODES = /* @__PURE__ */ codesOf(HEX);
const BASE64_CODES = /* @__PURE__ */ codesOf(BASE64);

// A single call of `fromCharCode` makes the string. Joining it from parts would take longer than
// hashing a short text.
function toHex(bytes: Uint8Array, at: number): string {
  // The built-in `toHex` is as fast as the code below, and in Firefox it is much faster.
  if (scratch.toHex) {
    copy(bytes, at, scratch);
    return scratch.toHex();
  }
  // The lookup is not in a helper function, since an interpreter such as Hermes would spend a tenth
  // of a short hash on those calls.
  const codes = HEX_CODES;
  // biome-ignore format: one byte to a line
  return String.fromCharCode(
    codes[bytes[at] >> 4], codes[bytes[at] & 15],
    codes[bytes[at + 1] >> 4], codes[bytes[at + 1] & 15],
    codes[bytes[at + 2] >> 4], codes[bytes[at + 2] & 15],
    codes[bytes[at + 3] >> 4], codes[bytes[at + 3] & 15],
    codes[bytes[at + 4] >> 4], codes[bytes[at + 4] & 15],
    codes[bytes[at + 5] >> 4], codes[bytes[at + 5] & 15],
    codes[bytes[at + 6] >> 4], codes[bytes[at + 6] & 15],
    codes[bytes[at + 7] >> 4], codes[bytes[at + 7] & 15],
    codes[bytes[at + 8] >> 4], codes[bytes[at + 8] & 15],
    codes[bytes[at + 9] >> 4], codes[bytes[at + 9] & 15],
    codes[bytes[at + 10] >> 4], codes[bytes[at + 10] & 15],
    codes[bytes[at + 11] >> 4], codes[bytes[at + 11] & 15],
    codes[bytes[at + 12] >> 4], codes[bytes[at + 12] & 15],
    codes[bytes[at + 13] >> 4], codes[bytes[at + 13] & 15],
    codes[bytes[at + 14] >> 4], codes[bytes[at + 14] & 15],
    codes[bytes[at + 15] >> 4], codes[bytes[at + 15] & 15],
  );
}

// This makes the string in a single call, for the same reason as `toHex`.
function toBase64(bytes: Uint8Array, at: number): string {
  const codes = BASE64_CODES;
  const a = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
  const b = (bytes[at + 3] << 16) | (bytes[at + 4] << 8) | bytes[at + 5];
  const c = (bytes[at + 6] << 16) | (bytes[at + 7] << 8) | bytes[at + 8];
  const d = (bytes[at + 9] << 16) | (bytes[at + 10] << 8) | bytes[at + 11];
  const e = (bytes[at + 12] << 16) | (bytes[at + 13] << 8) | bytes[at + 14];
  // biome-ignore format: three bytes to a line
  return String.fromCharCode(
    codes[a >> 18], codes[(a >> 12) & 63], codes[(a >> 6) & 63], codes[a & 63],
    codes[b >> 18], codes[(b >> 12) & 63], codes[(b >> 6) & 63], codes[b & 63],
    codes[c >> 18], codes[(c >> 12) & 63], codes[(c >> 6) & 63], codes[c & 63],
    codes[d >> 18], codes[(d >> 12) & 63], codes[(d >> 6) & 63], codes[d & 63],
    codes[e >> 18], codes[(e >> 12) & 63], codes[(e >> 6) & 63], codes[e & 63],
    codes[bytes[at + 15] >> 2], codes[(bytes[at + 15] << 4) & 63], 61, 61,
  );
}

function toDigits(bytes: Uint8Array, at: number, digits: string, width: number): string {
  const codes: number[] = [];
  for (let bit = 0; bit < 128; bit += width) {
    const index = bit >> 3;
    const pair = (bytes[at + index] << 8) | (index < 15 ? bytes[at + index + 1] : 0);
    codes.push(digits.charCodeAt((pair >> (16 - width - (bit & 7))) & (digits.length - 1)));
  }
  return String.fromCharCode(...codes);
}

function toOtherFormat(format: Format, bytes: Uint8Array, at: number): Digest<Format> {
  if (format === 'base64') return toBase64(bytes, at);
  if (format === 'base64url') return toDigits(bytes, at, BASE64URL, 6);
  if (format === 'base32') return toDigits(bytes, at, BASE32, 5);
  const digest = copy(bytes, at, new Uint8Array(16)) as Bytes;
  return format === 'bytes' ? digest : Reflect.apply(String.fromCharCode, null, digest);
}

/** Formats the digest that is in the 16 bytes from offset `at`. */
export function formatDigest<F extends Format>(
  format: F,
  bytes: Uint8Array,
  at: number,
): Digest<F> {
  return (format === 'hex' ? toHex(bytes, at) : toOtherFormat(format, bytes, at)) as Digest<F>;
}
