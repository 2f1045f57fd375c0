import { hashBlob, twoForEachLane } from '../async/blobs.js';
import type { HashTask } from '../async/pump.js';
import { checkDigest, partCountOf } from '../core/digest-text.js';
import type { Format } from '../core/format.js';
import type { Input } from '../core/input.js';
import type { EncodingOptions } from '../core/options.js';
import { type BlobLike, BlobReader, checkBlob, checkSizeIsTrue, isBlob } from '../sources/blob.js';
import { bytesReader } from '../sources/decoding.js';
import type { Reader } from '../sources/reader.js';
import { isStream, type StreamSource, streamReader } from '../sources/stream.js';
import { hashParts, hashStreamParts, type Parts, type PartsAndWhole } from './driver.js';
import { checkPartsOptions, type PartsOptions } from './options.js';
import { withPasses } from './pass.js';
import { searchPartSize, type VerifyOptions, verifyOptions } from './verify.js';

/** `encoding` is for a stream of text. */
export type SourcePartsOptions<F extends Format = Format> = PartsOptions<F> & EncodingOptions;

export const withBlobPasses = (hash: HashTask<BlobLike>): HashTask<BlobLike> =>
  withPasses(hash, (task) => new BlobReader(task.source, task));

export async function hashSourceParts<F extends Format>(
  hash: HashTask<BlobLike>,
  source: BlobLike | StreamSource,
  given: SourcePartsOptions<F> | undefined,
  third: unknown,
): Promise<Parts<F>> {
  const options = checkPartsOptions(given, third);
  if (!isBlob(source) && isStream(source)) {
    return hashStreamParts(
      () => bytesReader(() => streamReader(source), options.encoding),
      options,
    );
  }
  const blob = checkBlob('md5Parts', source as BlobLike);
  await checkSizeIsTrue(blob);
  return hashParts({ hash, source: blob, size: blob.size }, options);
}

/**
 * Hashes a Blob, a File or a stream in parts, for a chunked or multipart upload. Resolves to each
 * part's digest and the ETag that S3 will report, and with `whole: true` to the digest of it all.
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
  return hashSourceParts(withBlobPasses(twoForEachLane()), source, options, list);
}

export async function matchBlob(
  hash: HashTask<BlobLike>,
  blob: BlobLike,
  expected: Input,
  given: VerifyOptions | undefined,
): Promise<boolean> {
  const { size } = checkBlob('verifyBlob', blob);
  const digest = checkDigest('verifyBlob', expected);
  const options = verifyOptions(given);
  if (partCountOf(digest) === 0) {
    const { signal, onProgress } = options;
    return (await hashBlob(hash, blob, { signal, onProgress })) === digest;
  }
  await checkSizeIsTrue(blob);
  const open = (): Reader => new BlobReader(blob, { start: 0, end: size });
  const { partSize } = await searchPartSize({ source: blob, size, hash, open }, digest, options);
  return partSize !== undefined;
}

/**
 * Whether a Blob or File has this digest or S3 ETag, in any notation that `sameDigest` takes.
 * @example await verifyBlob(file, response.headers.get('ETag'))
 */
export function verifyBlob(
  blob: BlobLike,
  expected: Input,
  options?: VerifyOptions,
): Promise<boolean> {
  return matchBlob(twoForEachLane(), blob, expected, options);
}
