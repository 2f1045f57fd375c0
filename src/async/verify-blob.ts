import { checkDigest, partCountOf } from '../core/digest-text.js';
import type { Input } from '../core/input.js';
import { type BlobLike, BlobReader, checkBlob, checkSizeIsTrue } from '../sources/blob.js';
import type { Reader } from '../sources/reader.js';
import { hashBlob, twoForEachLane } from './blobs.js';
import { searchPartSize, type VerifyOptions, verifyOptions } from './etag.js';
import type { HashTask } from './pump.js';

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
