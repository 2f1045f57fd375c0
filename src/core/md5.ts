import { STATE } from '../../assembly/layout.js';
import { absorbAs, bitsPerCharOf, digestAs } from './encodings.js';
import { checkInteger, wrongType } from './errors.js';
import { type Digest, type Format, formatDigest } from './format.js';
import { hmacOf } from './hmac.js';
import { type BinaryInput, checkData, type Input, sliceOf } from './input.js';
import { absorb, begin, pad } from './message.js';
import { checkNoDecoding, type FormatOptions, formatOption, type HashOptions } from './options.js';

/**
 * The MD5 of a string or bytes, in hex by default. It is a checksum, and gives no security.
 * @throws TypeError for any other kind of data.
 * @example md5('abc') // '900150983cd24fb0d6963f7d28e17f72'
 * @example md5(bytes, { format: 'base64' })
 */
export function md5<F extends Format = 'hex'>(
  data: Input,
  options?: HashOptions<F> | number,
): Digest<F> {
  const format = formatOption(options) as F;
  const bitsPerChar = bitsPerCharOf((options as HashOptions | undefined)?.encoding);
  return digestAs(checkData('md5', data), bitsPerChar, format);
}

/**
 * The MD5 of the first `bitLength` bits, high bit first (RFC 1321, section 2).
 * @throws RangeError if there are fewer bits.
 * @example md5Bits(Uint8Array.of(0b1010_0000), 3)
 */
export function md5Bits<F extends Format = 'hex'>(
  bytes: BinaryInput,
  bitLength: number,
  options?: FormatOptions<F>,
): Digest<F> {
  const format = formatOption(options) as F;
  checkNoDecoding(options);
  const data = checkData('md5Bits', bytes);
  if (typeof data === 'string') throw wrongType('md5Bits() takes bytes', data, 'Encode it first');
  const length = Math.floor(checkInteger('bitLength', bitLength, 0, data.length * 8) / 8);
  const kernel = begin();
  absorb(kernel, sliceOf(data, 0, length), false);
  kernel.compress(pad(kernel.view, kernel.filled, length, bitLength % 8, data[length]));
  return formatDigest(format, kernel.bytes, STATE);
}

/**
 * HMAC-MD5 (RFC 2104), for protocols that still ask for it. `encoding` applies to key and data.
 * @example hmacMd5('key', 'message')
 */
export function hmacMd5<F extends Format = 'hex'>(
  key: Input,
  data: Input,
  options?: HashOptions<F>,
): Digest<F> {
  const format = formatOption(options) as F;
  const bitsPerChar = bitsPerCharOf(options?.encoding);
  const secret = checkData('hmacMd5', key);
  const message = checkData('hmacMd5', data);
  return hmacOf(secret, message, format, (kernel, each) => absorbAs(kernel, each, bitsPerChar));
}
