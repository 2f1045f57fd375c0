// The parts of a multipart upload, from a Blob, a file or a stream.
import { Call } from '../async/call.js';
import { digestOfTask, hashEach, settleBy } from '../async/each.js';
import { type Backpressure, type HashTask, type RawPart, taskOf } from '../async/pump.js';
import { type Digest, type Format, formatDigest } from '../core/format.js';
import { digestState } from '../core/running.js';
import { newState, type State } from '../core/state.js';
import type { ByteRange, Reader } from '../sources/reader.js';
import type { Part, PartsOptions } from './options.js';
import { PartList } from './part-list.js';
import { AWS_PART_SIZE, awsPartSize } from './part-sizes.js';
import { passHasher } from './pass.js';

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

export interface PartSource<S> {
  readonly source: S;
  /** Infinity for a stream, which can be read only once and from its start. */
  readonly size: number;
  /** The function that hashes a range. It must also accept a task that has `partSizes`. */
  readonly hash: HashTask<S>;
}

const MAX_PARTS = 1_000_000;

export const streamSource = (open: () => Reader): PartSource<undefined> => ({
  source: undefined,
  size: Infinity,
  hash: passHasher(open),
});

function checkCount(size: number, partSize: number): void {
  if (size <= partSize * MAX_PARTS) return;
  throw new RangeError(
    `A partSize of ${partSize} cuts ${size} bytes into more than 1,000,000 parts. Raise it.`,
  );
}

function* rangesOf(size: number, partSize: number): Generator<ByteRange> {
  for (let start = 0; start < size || start === 0; start += partSize) {
    yield { start, end: Math.min(start + partSize, size) };
  }
}

/** What a call wants to get from reading its source once. */
export interface PartsRequest {
  readonly partSizes: number[];
  /** The state that is fed every byte, if the digest of the whole source is wanted. */
  readonly whole?: State | undefined;
  /** Whether the parts are wanted one by one, as they are reached. */
  readonly isSequential?: boolean;
  onBytes(bytes: number): void;
  onPart(part: RawPart): Backpressure;
}

/**
 * Hashes the parts of a source. Several parts are hashed at once, which is faster, unless the
 * source or the request needs a single pass from start to end.
 */
export async function readParts<S>(
  call: Call,
  { source, size, hash }: PartSource<S>,
  request: PartsRequest,
): Promise<void> {
  const { partSizes, whole, onBytes, onPart } = request;
  if (size < Infinity) checkCount(size, partSizes[0]);
  if (size === Infinity || partSizes.length > 1 || whole || request.isSequential) {
    const state = whole ?? newState();
    const task = {
      ...taskOf(source, { start: 0, end: size }),
      partSizes,
      wantsWhole: Boolean(whole),
    };
    return hash(call, task, state, (_, part) => {
      checkCount(state.length, partSizes[0]);
      onBytes(state.length);
      return part && onPart(part);
    });
  }
  const inner = new Call({
    signal: call.signal,
    onProgress: ({ bytes }) => onBytes(bytes),
    format: 'bytes',
  });
  const results = hashEach<ByteRange, Uint8Array>(inner, rangesOf(size, partSizes[0]), {
    start: (job, count) =>
      settleBy(
        job,
        digestOfTask(inner, hash, { ...taskOf(source, job.input), isPart: true }, count),
      ),
  });
  for await (const { input, digest, error } of results) {
    if (!digest) throw error;
    onPart({ ...input, digest, sizeIndex: 0 });
  }
}

/** Starts reading before it returns, so that a flowing stream loses no chunk. */
export async function hashParts<S, F extends Format>(
  source: PartSource<S>,
  options: PartsOptions<F>,
): Promise<Parts<F>> {
  const { size } = source;
  const isStream = size === Infinity;
  const call = new Call(
    options,
    isStream ? ['partSize', 'threshold', 'encoding'] : ['partSize', 'threshold'],
  );
  const threshold = options.threshold ?? options.partSize ?? AWS_PART_SIZE;
  const usual = options.partSize ?? (isStream ? AWS_PART_SIZE : awsPartSize(size));
  const partSize = size < threshold ? Infinity : usual;
  // A stream that ends below the threshold counts as a single part. That is known only at its end,
  // so the digest of the whole has to be kept meanwhile.
  const needsWhole = (options.whole && size > partSize) || (isStream && threshold > partSize);
  const whole = needsWhole ? newState() : undefined;
  const list = new PartList(call, options);
  const undecided: RawPart[] = [];
  let bytes = 0;
  if (!isStream) call.total = size;

  return call.run(async () => {
    await readParts(call, source, {
      partSizes: [partSize],
      whole,
      isSequential: Boolean(options.onPart),
      onBytes(reached) {
        bytes = reached;
        call.report(bytes);
      },
      onPart(part) {
        undecided.push(part);
        const isMultipart = (isStream ? bytes : size) >= threshold;
        return isMultipart ? undecided.splice(0).map(list.add).pop() : undefined;
      },
    });
    const digest = whole && digestState(whole, 'bytes');
    const end = undecided[undecided.length - 1]?.end;
    if (end !== undefined)
      list.add({ ...undecided[0], end, digest: digest ?? undecided[0].digest });
    call.reportEnd();
    await list.delivered();
    const all = digest ?? list.lastDigest;
    const etag = end === undefined ? `${list.etag}` : formatDigest('hex', all, 0);
    return {
      etag,
      parts: list.parts,
      ...(options.whole && { digest: formatDigest(call.format, all, 0) }),
    };
  });
}
