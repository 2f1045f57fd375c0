import { LANES } from '../../assembly/layout.js';
import type { Digest, Format } from '../core/format.js';
import { checkIterable, isStoredList } from '../core/input.js';
import { Semaphore } from '../scheduler/waiting.js';
import { type BlobLike, checkBlob, checkSizeNotTruncated, rangeWithin } from '../sources/blob.js';
import { suitsBatch } from '../sources/blob-batch.js';
import { BlobReader } from '../sources/blob-reader.js';
import { isBrowser, readsDelayTimers } from '../sources/browsers.js';
import { checkNoBareRange, rangeOption } from '../sources/reader.js';
import { type AsyncOptions, Call } from './call.js';
import {
  type CountBytes,
  digestOfTask,
  hashEach,
  type Inputs,
  type Job,
  type Result,
  settleBy,
} from './each.js';
import { type HashTask, pumpAndClose, taskOf } from './pump.js';
import { BLOB_OPTIONS, type BlobOptions, hashSingle } from './single.js';
import { type HashBatch, hashBatchOnThisThread, SmallBlobs } from './small-blobs.js';

type HashBlob = HashTask<BlobLike>;

export const hashBlobOnThisThread: HashBlob = (call, task, state, onProgress) =>
  pumpAndClose(call, new BlobReader(task.source, task), state, onProgress);

/** Below this size a Blob costs more to read than to hash, and browsers read many at once faster. */
export const SMALL_BLOB = 2 ** 17;
export const SMALL_AT_ONCE = 128;
/**
 * A browser blocks the page when it is first asked for a picked file's size. That counts as hashing
 * this many bytes, so that a long list yields in time.
 */
const SIZE_COST = 2 ** 14;

/**
 * Returns a hasher that limits how many Blobs are open. It allows two large Blobs for each SIMD
 * lane, since about half of them are waiting for a read at any time, unless that would delay timers.
 */
export function limitedBlobHasher(): HashBlob {
  const small = new Semaphore(SMALL_AT_ONCE);
  const large = new Semaphore(readsDelayTimers() ? LANES : 2 * LANES);
  return (call, task, ...more) =>
    (task.size < SMALL_BLOB ? small : large).run(() => hashBlobOnThisThread(call, task, ...more));
}

export function hashBlob<F extends Format>(
  hash: HashBlob,
  blob: BlobLike,
  options: BlobOptions<F> | undefined,
  thirdArgument?: unknown,
): Promise<Digest<F>> {
  return hashSingle(options, BLOB_OPTIONS, async (call, state, onProgress) => {
    const range = rangeOption(options);
    await checkSizeNotTruncated(checkBlob('md5Blob', blob));
    checkNoBareRange(options, thirdArgument, () => blob.size);
    await hash(call, taskOf(blob, rangeWithin(blob, range)), state, onProgress);
  });
}

export function hashBlobs<B extends BlobLike, F extends Format>(
  hash: HashBlob,
  hashBatch: HashBatch,
  blobs: Inputs<B>,
  options: AsyncOptions<F> | undefined,
): AsyncGenerator<Result<B, F>, void, undefined> {
  checkIterable('md5Blobs() takes a list of Blobs', blobs, 'For one Blob, use md5Blob()', true);
  const call = new Call(options);
  const inBrowser = isBrowser();
  function sizeOf(blob: B): number {
    if (inBrowser) call.scheduler.listTurn.spend(SIZE_COST);
    return checkBlob('md5Blobs', blob).size;
  }
  function startAlone(job: Job<B, Digest<F>>, count: CountBytes): void {
    const task = taskOf(job.input, { start: 0, end: job.input.size });
    settleBy(
      job,
      checkSizeNotTruncated(job.input).then(() => digestOfTask(call, hash, task, count)),
    );
  }
  // A FileList is no array, but its total size is just as well known.
  const inputs = 'length' in blobs && Symbol.iterator in blobs ? Array.from(blobs) : blobs;
  // A generator's Blob is read as soon as it is given, since the generator may then change its file.
  const usesBatches = inBrowser && isStoredList(inputs);
  const small = new SmallBlobs(call, hashBatch, startAlone);
  return hashEach<B, Digest<F>>(call, inputs, {
    sizeOf,
    start(job, count) {
      const isSmall = sizeOf(job.input) < SMALL_BLOB;
      if (isSmall && usesBatches && suitsBatch(job.input)) small.add(job, count);
      else startAlone(job, count);
    },
  });
}

/**
 * The MD5 of a Blob or File of any size, in constant memory and without blocking the page.
 * @example await md5Blob(file, { signal, onProgress })
 */
export function md5Blob<F extends Format = 'hex'>(
  blob: BlobLike,
  options?: BlobOptions<F>,
): Promise<Digest<F>>;
export function md5Blob<F extends Format>(
  blob: BlobLike,
  options?: BlobOptions<F>,
  ...[third]: unknown[]
): Promise<Digest<F>> {
  return hashBlob(hashBlobOnThisThread, blob, options, third);
}

/**
 * Hashes many Blobs concurrently. Results keep their order, and one failure does not stop the rest.
 * @example for await (const { input, digest, error } of md5Blobs(picker.files)) show(input, digest)
 */
export function md5Blobs<B extends BlobLike, F extends Format = 'hex'>(
  blobs: Inputs<B>,
  options?: AsyncOptions<F>,
): AsyncGenerator<Result<B, F>, void, undefined> {
  return hashBlobs(limitedBlobHasher(), hashBatchOnThisThread, blobs, options);
}
