// Stands in for the `md5` package.
import { tagOf } from '../core/errors.js';
import { checkFormat, type Digest, type Format } from '../core/format.js';
import type { Data, Input } from '../core/input.js';
import { digestOf } from '../core/message.js';
import { checkByteList, checkDistinctText, plainData, toNumbers } from './coercion.js';

/**
 * Turns an array into bytes as the `md5` package does. It does not mask the numbers, so the high
 * bits of one above 255 spill into the earlier bytes of the same 32-bit word.
 */
function bytesOfUnmasked(list: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(list.length);
  for (let i = 0; i < list.length; i++) {
    for (let at = i, rest = list[i] | 0; rest !== 0 && at >= (i & ~3); rest >>= 8) {
      bytes[at--] |= rest;
    }
  }
  return bytes;
}

function coerce(message: unknown): Data {
  if (message === undefined || message === null) throw new Error(`Illegal argument ${message}`);
  if (Array.isArray(message)) return bytesOfUnmasked(checkByteList('md5', message));
  const data = plainData('md5', message);
  if (data !== undefined) return data;
  const text = checkDistinctText('md5', message, (message as object).toString?.());
  // The original hashes only the digits of any other value, and people have stored such digests.
  return tagOf(message) === 'String' ? text : Uint8Array.from(text.split(''), Number);
}

/**
 * The `md5` package's function, which also takes `format`. New code is better off with the named
 * export `md5`, which refuses what is not text or bytes.
 * @example md5('abc') // '900150983cd24fb0d6963f7d28e17f72'
 */
function md5Package(
  message: Input | number[],
  options: md5Package.Options & { asBytes: true },
): number[];
function md5Package<F extends Format>(
  message: Input | number[],
  options: Pick<md5Package.Options, 'encoding'> & { format: F },
): Digest<F>;
function md5Package(
  message: Input | number[],
  options?: Pick<md5Package.Options, 'asString' | 'encoding'>,
): string;
function md5Package(message: Input | number[], options?: md5Package.Options): string | number[];
function md5Package(
  message: unknown,
  options?: md5Package.Options & { format?: Format },
): Digest<Format> | number[] {
  const data = typeof message === 'string' ? message : coerce(message);
  if (!options) return digestOf(data, false, 'hex');
  const { asBytes, asString, encoding, format = 'hex' } = options;
  const binary = encoding === 'binary';
  if (asBytes) return toNumbers(digestOf(data, binary, 'bytes'));
  return digestOf(data, binary, asString ? 'binary' : checkFormat(format));
}

declare namespace md5Package {
  interface Options {
    /** Gives an array of 16 numbers. */
    asBytes?: boolean | undefined;
    /** Gives a string of 16 characters. */
    asString?: boolean | undefined;
    /** `binary` takes the low byte of each code unit. Anything else means UTF-8. */
    encoding?: string | undefined;
  }
}

export default md5Package;
