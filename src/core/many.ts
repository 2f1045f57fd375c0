import { digestEach } from './batches.js';
import { tagOf } from './errors.js';
import type { Digest, Format } from './format.js';
import { checkData, checkList, type Data, type Input } from './input.js';
import { digestOf } from './message.js';
import { formatOption, type HashOptions, isBinary } from './options.js';

// A generator may reuse its buffer, so its bytes wait for the lanes as copies. Outside these
// sizes a copy costs more than the lanes give back, or too much memory.
const COPY_FROM = 2048;
const COPY_UP_TO = 2 ** 20;
const MOST_WAITING = 1024;
const MOST_WAITING_BYTES = 2 ** 24;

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
  for (const input of inputs) {
    const data = checkData('md5Many', input);
    if (typeof data !== 'string' && (data.length < COPY_FROM || data.length > COPY_UP_TO)) {
      digests.push(digestOf(data, binary, format));
      continue;
    }
    places.push(digests.length++);
    waiting.push(typeof data === 'string' ? data : new Uint8Array(data));
    size += data.length;
    if (waiting.length === MOST_WAITING || size >= MOST_WAITING_BYTES) flush();
  }
  flush();
  return digests;
}

/**
 * The digests of many inputs, in order, hashed side by side on SIMD lanes.
 * @example md5Many(['a', 'b', bytes])
 */
export function md5Many<F extends Format = 'hex'>(
  inputs: Iterable<Input>,
  options?: HashOptions<F>,
): Digest<F>[] {
  const format = formatOption(options) as F;
  const binary = isBinary(options?.encoding);
  if (!Array.isArray(inputs)) {
    checkList('md5Many() takes a list of strings or bytes', inputs, 'For one input, use md5()');
    if (!/^(Set|(Array|Map|Set) Iterator)$/.test(tagOf(inputs))) {
      return digestLazily(inputs, binary, format);
    }
  }
  const items = [...inputs] as Data[];
  for (let n = 0; n < items.length; n++) items[n] = checkData('md5Many', items[n]);
  return digestEach(items, binary, format);
}
