import { STATE } from '../../assembly/layout.js';
import { checkInteger, wrongType } from './errors.js';
import { type Digest, type Format, formatDigest } from './format.js';
import { type BinaryInput, checkData, sliceOf } from './input.js';
import { absorb, begin } from './message.js';
import { checkNoDecoding, type FormatOptions, formatOption } from './options.js';
import { pad } from './padding.js';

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
