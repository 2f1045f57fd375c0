import { type Search, searchPartSize, type VerifyOptions, verifyOptions } from '../async/etag.js';
import type { HashTask } from '../async/pump.js';
import { checkDigest, partCountOf } from '../core/digest-text.js';
import type { Input } from '../core/input.js';
import type { Reader } from '../sources/reader.js';
import { md5File, type TaskSource } from './file.js';
import { FileReader } from './file-reader.js';
import { type Path, pathsFromHere } from './path.js';
import { withSizedFile } from './sized-file.js';
import { onThreads } from './threads.js';

export function searchFile(
  hash: HashTask<TaskSource>,
  source: string | Buffer,
  etag: string,
  options: VerifyOptions,
): Promise<Search> {
  const search = (size: number, chosen: VerifyOptions): Promise<Search> => {
    const open = (): Reader => new FileReader(source, { start: 0, end: size });
    return searchPartSize({ source, size, hash, open }, etag, chosen);
  };
  return withSizedFile(
    source,
    options.signal,
    (size) => search(size, options),
    async (size, { partSize }) =>
      (await search(size, { ...options, onProgress: undefined })).partSize === partSize,
  );
}

/**
 * Whether a file has this digest or S3 ETag, in any notation that `sameDigest` takes.
 * @example await verifyFile('video.mp4', head.ETag)
 */
export async function verifyFile(
  path: Path,
  expected: Input,
  options?: VerifyOptions,
): Promise<boolean> {
  return pathsFromHere('verifyFile')(path, async (source) => {
    const digest = checkDigest('verifyFile', expected);
    const checked = verifyOptions(options);
    if (partCountOf(digest) === 0) {
      const { signal, onProgress } = checked;
      return (await md5File(source, { signal, onProgress })) === digest;
    }
    return (await searchFile(onThreads(undefined), source, digest, checked)).partSize !== undefined;
  });
}
