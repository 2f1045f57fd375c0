// The parts of a multipart upload: side by side where the source can be read anywhere and only the
// parts are wanted, and otherwise in one pass.
import { Call } from '../async/call.js';
import { digestOfTask, hashList } from '../async/list.js';
import { type HashTask, type Hold, type RawPart, taskOf } from '../async/pump.js';
import { type Bytes, type Digest, type Format, formatDigest } from '../core/format.js';
import type { Special } from '../core/options.js';
import { digestState } from '../core/running.js';
import { newState } from '../core/state.js';
import type { ByteRange } from '../sources/range.js';
import type { Reader } from '../sources/reader.js';
import type { PartsOptions } from './options.js';
import { type Part, PartList } from './part-list.js';
import { AWS_PART_SIZE, awsPartSize } from './part-sizes.js';
import { runPass } from './pass.js';

export interface Parts<F extends Format = 'hex'> {
  /** What S3 reports, without the quotes. It is hex whatever the format. */
  etag: string;
  parts: Part<F>[];
}

/** The result with `whole: true`. */
export interface PartsAndWhole<F extends Format = 'hex'> extends Parts<F> {
  /** The MD5 of all the data. */
  digest: Digest<F>;
}

/** A source whose size is known. */
export interface Sized<S> {
  readonly source: S;
  readonly size: number;
  /** It has to take a task with a `partSize` too, if `whole` or `onPart` is given. */
  readonly hash: HashTask<S>;
}

const MOST_PARTS = 1_000_000;
const TAKES: Special[] = ['partSize', 'threshold'];

function checkCount(size: number, partSize: number): void {
  if (size <= partSize * MOST_PARTS) return;
  throw new RangeError(
    `A partSize of ${partSize} cuts ${size} bytes into more than 1,000,000 parts. Raise it.`,
  );
}

const thresholdOf = ({ threshold, partSize }: PartsOptions): number =>
  threshold ?? partSize ?? AWS_PART_SIZE;

/** `hash` adds the parts, and gives the digest of the whole if that was worked out beside them. */
async function gather<F extends Format>(
  call: Call<F>,
  options: PartsOptions<F>,
  hash: (add: (part: RawPart) => Hold) => Promise<Bytes | undefined>,
): Promise<Parts<F>> {
  const list = new PartList(call, call.format, options.onPart);
  let last: RawPart | undefined;
  let whole: Bytes | undefined;
  call.start();
  try {
    whole = await hash((part) => {
      last = part;
      return list.add(part);
    });
    call.reportEnd();
    await list.delivered();
  } catch (error) {
    // No `onPart` is called after this.
    call.fail(error);
    throw error;
  } finally {
    call.end();
  }
  const { end, digest } = last as RawPart;
  whole ??= new Uint8Array(digest);
  const etag = end < thresholdOf(options) ? formatDigest('hex', whole, 0) : `${list.etag}`;
  const more = options.whole && { digest: formatDigest(call.format, whole, 0) };
  return { etag, parts: list.parts, ...more };
}

function* rangesOf(size: number, partSize: number): Generator<ByteRange> {
  let start = 0;
  do {
    yield { start, end: Math.min(start + partSize, size) };
    start += partSize;
  } while (start < size);
}

export async function hashParts<S, F extends Format>(
  { source, size, hash }: Sized<S>,
  options: PartsOptions<F>,
): Promise<Parts<F>> {
  const call = new Call(options, TAKES);
  call.total = size;
  const partSize = size < thresholdOf(options) ? Infinity : (options.partSize ?? awsPartSize(size));
  checkCount(size, partSize);

  async function sideBySide(add: (part: RawPart) => Hold): Promise<undefined> {
    const { signal, onProgress } = options;
    const inner = new Call({
      signal,
      onProgress: onProgress && ((at) => call.report(at.bytes)),
      format: 'bytes',
    });
    const results = hashList(inner, rangesOf(size, partSize), {
      digestOf: (range, count) => digestOfTask(inner, hash, taskOf(source, range), count),
    });
    for await (const { input, digest, error } of results) {
      if (!digest) throw error;
      add({ ...input, digest });
    }
  }

  async function inOnePass(add: (part: RawPart) => Hold): Promise<Bytes | undefined> {
    // A lone part is the whole.
    const wantsWhole = options.whole === true && size > partSize;
    const task = { ...taskOf(source, { start: 0, end: size }), partSize, wantsWhole };
    const state = newState();
    await hash(call, task, state, (_, part) => {
      call.report(state.length);
      return part && add(part);
    });
    return wantsWhole ? digestState(state, 'bytes') : undefined;
  }

  return gather(call, options, options.whole || options.onPart ? inOnePass : sideBySide);
}

/** `open` is called before this returns, so that it can take hold of its source. */
export async function hashStreamParts<F extends Format>(
  open: () => Reader,
  options: PartsOptions<F>,
): Promise<Parts<F>> {
  const call = new Call(options, TAKES.concat('encoding'));
  const { partSize = AWS_PART_SIZE } = options;
  const threshold = thresholdOf(options);
  const whole = options.whole || threshold > partSize ? newState() : undefined;
  return gather(call, options, async (add) => {
    // Until the threshold is reached, the upload may turn out to be a single part.
    const unsure: RawPart[] = [];
    let size = 0;
    await runPass(call, open(), {
      partSizes: [partSize],
      whole,
      onPart(part) {
        unsure.push(part);
        return size < threshold ? undefined : unsure.splice(0).map(add).pop();
      },
      onBytes(bytes) {
        size = bytes;
        checkCount(size, partSize);
        call.report(size);
      },
    });
    const digest = whole && digestState(whole, 'bytes');
    if (unsure.length > 0) add({ start: 0, end: size, digest: digest ?? unsure[0].digest });
    return digest;
  });
}
