import { hashBlob, hashBlobs } from '../async/blobs.js';
import type { AsyncOptions } from '../async/call.js';
import type { Inputs, Result } from '../async/each.js';
import type { BlobOptions } from '../async/single.js';
import type { Digest, Format } from '../core/format.js';
import type { Input } from '../core/input.js';
import { blobMatches, hashSourceParts, type SourcePartsOptions } from '../parts/blobs.js';
import type { Parts, PartsAndWhole } from '../parts/driver.js';
import type { VerifyOptions } from '../parts/verify.js';
import type { BlobLike } from '../sources/blob.js';
import type { StreamSource } from '../sources/stream.js';
import { workerBatchHasher, workerBlobHasher } from './workers.js';

// A library that exports a result of these functions has to be able to name every type in it.
export type {
  AsyncOptions,
  BinaryInput,
  BlobLike,
  BlobOptions,
  Bytes,
  Digest,
  Encoding,
  EncodingName,
  EncodingOptions,
  Format,
  FormatOptions,
  HasherOptions,
  Input,
  Inputs,
  Md5,
  Outcome,
  Part,
  Parts,
  PartsAndWhole,
  PartsOptions,
  PipingStream,
  Progress,
  RangeOptions,
  Result,
  SourcePartsOptions,
  StreamSource,
  VerifyOptions,
  WebResponse,
  WebStream,
} from '../index.js';

/**
 * The MD5 of a Blob or File, computed in a Web Worker.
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
  return hashBlob(workerBlobHasher(), blob, options, third);
}

/**
 * Hashes many Blobs in Web Workers. Results keep their order, and one failure stops no other.
 * @example for await (const { input, digest, error } of md5Blobs(picker.files)) show(input, digest)
 */
export function md5Blobs<B extends BlobLike, F extends Format = 'hex'>(
  blobs: Inputs<B>,
  options?: AsyncOptions<F>,
): AsyncGenerator<Result<B, F>, void, undefined> {
  return hashBlobs(workerBlobHasher(), workerBatchHasher(), blobs, options);
}

/**
 * Hashes a Blob or File in parts in Web Workers, for a chunked or multipart upload. A stream is
 * hashed on the calling thread.
 * @example const { etag, parts, digest } = await md5Parts(file, { partSize, whole: true, onPart })
 */
export function md5Parts<F extends Format = 'hex'>(
  source: BlobLike | StreamSource,
  options: SourcePartsOptions<F> & { whole: true },
): Promise<PartsAndWhole<F>>;
export function md5Parts<F extends Format = 'hex'>(
  source: BlobLike | StreamSource,
  options?: SourcePartsOptions<F>,
): Promise<Parts<F>>;
export function md5Parts<F extends Format>(
  source: BlobLike | StreamSource,
  options?: SourcePartsOptions<F>,
  list?: unknown,
): Promise<Parts<F>> {
  return hashSourceParts(workerBlobHasher(), source, options, list);
}

/**
 * Whether a Blob or File has this digest or S3 ETag, computed in Web Workers.
 * @example await verifyBlob(file, response.headers.get('ETag'))
 */
export function verifyBlob(
  blob: BlobLike,
  expected: Input,
  options?: VerifyOptions,
): Promise<boolean> {
  return blobMatches(workerBlobHasher(), blob, expected, options);
}
