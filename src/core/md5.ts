import { digestAs, widthOf } from './encodings.js';
import type { Digest, Format } from './format.js';
import { checkData, type Input } from './input.js';
import { formatOption, type HashOptions } from './options.js';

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
  const width = widthOf((options as HashOptions | undefined)?.encoding);
  return digestAs(checkData('md5', data), width, format);
}
