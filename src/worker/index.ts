import type { Digest, Format } from '../core/format.js';
import { digestState } from '../core/running.js';
import { copyState } from '../core/state.js';
import { type BlobLike, checkBlob, rangeWithin } from '../stream/blob-reader.js';
import { hashBlobs } from '../stream/blobs.js';
import type { Inputs, Result } from '../stream/each.js';
import { type AsyncOptions, Job } from '../stream/job.js';
import { hashParts, type Parts, type PartsOptions } from '../stream/parts.js';
import { rangeOption } from '../stream/reader.js';
import { type BlobOptions, runJob, stateOption } from '../stream/single.js';
import { workerCrew } from './workers.js';

/**
 * The MD5 of a Blob or File, worked out in a Web Worker.
 * @example await md5Blob(file, { signal, onProgress })
 */
export async function md5Blob<F extends Format = 'hex'>(
  blob: BlobLike,
  options?: BlobOptions<F>,
): Promise<Digest<F>> {
  const job = new Job(options);
  const range = rangeWithin(checkBlob('md5Blob', blob), rangeOption(options));
  const state = stateOption(options);
  const task = { source: blob, ...range, size: range.end - range.start, state: copyState(state) };
  const crew = workerCrew();
  job.total = task.size;
  await runJob(
    job,
    (finish) =>
      crew.add({
        task,
        advanced(reached) {
          if (reached.length <= state.length) return;
          Object.assign(state, copyState(reached));
          job.report(state.length - task.state.length);
        },
        settled: (failure) => (failure ? job.fail(failure.error) : finish()),
      }),
    () => crew.stop(),
  );
  return digestState(state, job.format);
}

/**
 * Hashes many Blobs in Web Workers. Results keep their order, and one bad item ends only itself.
 * @example for await (const { input, digest, error } of md5Blobs(picker.files)) show(input, digest)
 */
export function md5Blobs<B extends BlobLike, F extends Format = 'hex'>(
  blobs: Inputs<B>,
  options?: AsyncOptions<F>,
): AsyncGenerator<Result<B, F>, void, undefined> {
  return hashBlobs(workerCrew(), blobs, options);
}

/**
 * The digest of each part of a multipart upload and its ETag, worked out in Web Workers.
 * @example const { etag, parts } = await md5Parts(file)
 */
export async function md5Parts<F extends Format = 'hex'>(
  blob: BlobLike,
  options?: PartsOptions<F>,
): Promise<Parts<F>> {
  return hashParts(workerCrew(), blob, checkBlob('md5Parts', blob).size, options);
}
