import type { Digest, Format } from '../core/format.js';
import { checkList } from '../core/input.js';
import { type BlobLike, BlobReader, checkBlob, rangeWithin } from './blob-reader.js';
import { type Crew, LocalCrew, type Task } from './crew.js';
import { hashEach, type Inputs, type Result } from './each.js';
import { type AsyncOptions, Job } from './job.js';
import { hashParts, type Parts, type PartsOptions } from './parts.js';
import { type Reader, rangeOption } from './reader.js';
import { type BlobOptions, hashReader, stateOption } from './single.js';

export const openBlob = (task: Task<BlobLike>): Reader => new BlobReader(task.source, task);

function planBlob(blob: BlobLike): Task<BlobLike> {
  const { size } = checkBlob('md5Blobs', blob);
  return { source: blob, start: 0, end: size, size };
}

export function hashBlobs<B extends BlobLike, F extends Format>(
  crew: Crew<BlobLike>,
  blobs: Inputs<B>,
  options: AsyncOptions<F> | undefined,
): AsyncGenerator<Result<B, F>, void, undefined> {
  checkList('md5Blobs() takes a list of Blobs', blobs, 'For one Blob, use md5Blob()', true);
  // A FileList is no array, but its total size is just as well known.
  const list = 'length' in blobs && Symbol.iterator in blobs ? [...blobs] : blobs;
  return hashEach<B, BlobLike, F>(new Job(options), crew, list, planBlob);
}

/**
 * The MD5 of a Blob or File of any size, in flat memory and without freezing the page.
 * @example await md5Blob(file, { signal, onProgress })
 */
export async function md5Blob<F extends Format = 'hex'>(
  blob: BlobLike,
  options?: BlobOptions<F>,
): Promise<Digest<F>> {
  const job = new Job(options);
  const range = rangeWithin(checkBlob('md5Blob', blob), rangeOption(options));
  return hashReader(job, stateOption(options), new BlobReader(blob, range));
}

/**
 * Hashes many Blobs side by side. Results keep their order, and one bad item does not end the rest.
 * @example for await (const { input, digest, error } of md5Blobs(picker.files)) show(input, digest)
 */
export function md5Blobs<B extends BlobLike, F extends Format = 'hex'>(
  blobs: Inputs<B>,
  options?: AsyncOptions<F>,
): AsyncGenerator<Result<B, F>, void, undefined> {
  return hashBlobs(new LocalCrew(openBlob), blobs, options);
}

/**
 * The digest of each part of a multipart upload, and the ETag that S3 will report.
 * @example const { etag, parts } = await md5Parts(file, { partSize: 16 * 2 ** 20 })
 */
export async function md5Parts<F extends Format = 'hex'>(
  blob: BlobLike,
  options?: PartsOptions<F>,
): Promise<Parts<F>> {
  return hashParts(new LocalCrew(openBlob), blob, checkBlob('md5Parts', blob).size, options);
}
