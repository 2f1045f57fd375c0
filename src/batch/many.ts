import { BINARY, bitsPerCharOf, digestAs, needsDecoding } from '../core/encodings.js';
import type { Digest, Format } from '../core/format.js';
import { checkData, checkIterable, type Data, type Input, isStoredList } from '../core/input.js';
import { digestOf } from '../core/message.js';
import { formatOption, type HashOptions } from '../core/options.js';
import { digestEach } from './batches.js';

// A generator may reuse its buffer, so bytes that wait for the SIMD lanes have to be copied. Inputs
// outside these sizes are hashed at once instead: copying a small one costs more time than the
// lanes save, and copying a large one takes too much memory.
const MIN_COPIED = 2048;
const MAX_COPIED = 2 ** 20;
const MAX_WAITING = 1024;
const MAX_WAITING_BYTES = 2 ** 24;

function digestLazily<F extends Format>(
  inputs: Iterable<Input>,
  binary: boolean,
  format: F,
): Digest<F>[] {
  const digests: Digest<F>[] = [];
  const waiting: Data[] = [];
  const places: number[] = [];
  let size = 0;
  const flush = (): void => {
    const found = digestEach(waiting, binary, format);
    for (let n = 0; n < found.length; n++) digests[places[n]] = found[n];
    waiting.length = places.length = size = 0;
  };
  const take = (input: Input): void => {
    const data = checkData('md5Many', input);
    if (typeof data !== 'string' && (data.length < MIN_COPIED || data.length > MAX_COPIED)) {
      digests.push(digestOf(data, binary, format));
      return;
    }
    places.push(digests.length++);
    waiting.push(typeof data === 'string' ? data : new Uint8Array(data));
    size += data.length;
    if (waiting.length === MAX_WAITING || size >= MAX_WAITING_BYTES) flush();
  };
  // This is not a `for...of` loop, since some transpilers make that work only on arrays.
  Array.from(inputs, take);
  flush();
  return digests;
}

/**
 * The digests of many inputs, in order. They are hashed together with SIMD, faster than in a loop.
 * @throws TypeError if an input is neither a string nor bytes.
 * @example md5Many(['a', 'b', bytes])
 */
export function md5Many<F extends Format = 'hex'>(
  inputs: Iterable<Input>,
  options?: HashOptions<F>,
): Digest<F>[] {
  const format = formatOption(options) as F;
  const bitsPerChar = bitsPerCharOf(options?.encoding);
  checkIterable('md5Many() takes a list of strings or bytes', inputs, 'For one input, use md5()');
  // Text in hex, base64 or UTF-16 is hashed one by one, since decoding takes most of its time.
  if (needsDecoding('', bitsPerChar)) {
    return Array.from(inputs, (input) =>
      digestAs(checkData('md5Many', input), bitsPerChar, format),
    );
  }
  const binary = bitsPerChar === BINARY;
  if (!isStoredList(inputs)) return digestLazily(inputs, binary, format);
  return digestEach(Array.isArray(inputs) ? inputs : Array.from(inputs), binary, format);
}
