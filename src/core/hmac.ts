import { absorbAs, widthOf } from './encodings.js';
import type { Digest, Format } from './format.js';
import { checkData, type Input } from './input.js';
import { hmacOf } from './keyed.js';
import { formatOption, type HashOptions } from './options.js';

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
  const width = widthOf(options?.encoding);
  const secret = checkData('hmacMd5', key);
  const message = checkData('hmacMd5', data);
  return hmacOf(secret, message, format, (kernel, each) => absorbAs(kernel, each, width));
}
