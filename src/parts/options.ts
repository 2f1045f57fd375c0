import type { AsyncOptions } from '../async/call.js';
import { checkInteger, wrongType } from '../core/errors.js';
import type { Digest, Format } from '../core/format.js';
import { MAX_LIKELY_INDEX, type RangeOptions } from '../sources/reader.js';

export interface Part<F extends Format = 'hex'> {
  /** The offset of its first byte. */
  start: number;
  /** The offset after its last byte. */
  end: number;
  digest: Digest<F>;
}

export interface PartsOptions<F extends Format = Format> extends AsyncOptions<F> {
  /** In bytes. By default the AWS CLI's: 8 MiB, doubled until there are at most 10,000 parts. */
  partSize?: number | undefined;
  /** Below this size there is one part and a plain ETag. `partSize` by default, or else 8 MiB. */
  threshold?: number | undefined;
  /** Adds `digest`, the MD5 of all the data, to the result. Each byte is still read once. */
  whole?: boolean | undefined;
  /** Called with each part in order, and its index from 0. The result waits for the promises that it returns. */
  onPart?(part: Part<F>, index: number): unknown;
  /** How many promises of `onPart` may be pending at once. 1 by default. */
  concurrency?: number | undefined;
}

/** The names that other libraries give to the part size. Ignoring one would give a wrong ETag. */
const OTHER_NAMES =
  /^((multipart|max)_?)?((chunk|part|block|slice|piece|segment)_?)?(size|length|bytes)$/i;

/**
 * Whether a number in place of the options is an index, as in `files.map(md5Parts)`. `map` also
 * passes the list. `Array.from` does not, so there only the size of the number can tell. No
 * uploader uses parts as small as a likely index.
 */
const isIndex = (value: number, list: unknown): boolean =>
  Array.isArray(list) || (Number.isInteger(value) && value >= 0 && value < MAX_LIKELY_INDEX);

function checkNoRange(options: RangeOptions | undefined): void {
  if (!options?.start && options?.end === undefined) return;
  throw new TypeError(
    `Parts have no ${options.start ? 'start' : 'end'} option. To skip a part, return from onPart at once. ` +
      'For the digest of a range, use md5Blob() or md5File().',
  );
}

/**
 * Checks the options, and refuses a part size that is given in a way that would be ignored. `list`
 * is the call's third argument, which `Array.prototype.map` passes.
 */
export function checkPartsOptions<O extends PartsOptions>(
  options: O | undefined,
  list: unknown,
): O {
  if (typeof options === 'number' && !isIndex(options, list)) {
    throw wrongType('Options must be an object', options, `Use { partSize: ${options} }`);
  }
  const { partSize, threshold, whole, onPart, concurrency } = options ?? ({} as O);
  checkNoRange(options as RangeOptions | undefined);
  for (const name in options) {
    if (partSize === undefined && options[name] !== undefined && OTHER_NAMES.test(name)) {
      throw new TypeError(`There is no ${name} option. Use partSize.`);
    }
  }
  if (partSize !== undefined) checkInteger('partSize', partSize, 1);
  if (threshold !== undefined) checkInteger('threshold', threshold, 0);
  if (concurrency !== undefined) checkInteger('concurrency', concurrency, 1);
  if (typeof (whole ?? false) !== 'boolean') throw wrongType('whole must be true or false', whole);
  if (onPart && typeof onPart !== 'function') throw wrongType('onPart must be a function', onPart);
  return options ?? ({} as O);
}
