// Stands in for the `blueimp-md5` package.
import { hmacOf } from '../core/hmac.js';
import type { Data, Input } from '../core/input.js';
import { digestOf } from '../core/message.js';
import { checkDistinctText, plainData } from './coercion.js';

const coerce = (value: unknown): Data =>
  plainData('md5', value) ?? checkDistinctText('md5', value, `${value}`);

/**
 * Hex, or 16 characters if `raw`. A key that is truthy selects HMAC.
 * @example md5('message', 'key')
 */
function md5(value: Input, key?: Input | null, raw?: boolean): string {
  const format = raw ? 'binary' : 'hex';
  return key ? hmacOf(coerce(key), coerce(value), format) : digestOf(coerce(value), false, format);
}

// Version 1 had the function as a property of the module.
md5.md5 = md5;

export { md5 };
export default md5;
