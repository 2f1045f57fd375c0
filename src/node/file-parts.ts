import type { Stats } from 'node:fs';
import { promises as fs } from 'node:fs';
import type { HashTask } from '../async/pump.js';
import { checkDigest, partCountOf } from '../core/digest-text.js';
import type { Input } from '../core/input.js';
import { type Search, searchPartSize, type VerifyOptions, verifyOptions } from '../parts/verify.js';
import type { Reader } from '../sources/reader.js';
import { md5File, type TaskSource } from './file.js';
import { FileReader } from './file-reader.js';
import { changedError, isSpecial } from './open-file.js';
import { type Path, pathsFromHere } from './path.js';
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

// Work that cuts a file by its size, and opens it more than once.

function unsizedError(path: string | Buffer): Error {
  const error = new Error(`Parts need a regular file of known size, which '${path}' is not.`);
  return Object.assign(error, { code: 'ESPIPE', path: `${path}` });
}

const isSame = (a: Stats, b: Stats): boolean =>
  a.ino === b.ino && a.size === b.size && a.mtimeMs === b.mtimeMs;

/**
 * `isSameAgain` does the work once more and compares. As in `md5File`, only that tells a file that
 * was rewritten and given its old time from one that was only linked or given other permissions.
 */
export async function withSizedFile<T>(
  source: string | Buffer,
  signal: AbortSignal | undefined,
  work: (size: number) => Promise<T>,
  isSameAgain: (size: number, result: T) => Promise<boolean>,
): Promise<T> {
  const before = await fs.stat(source);
  if (isSpecial(before)) throw unsizedError(source);
  // Reading gives a directory its usual error, and shows whether a size of 0 is true.
  if (before.isDirectory() || before.size === 0) {
    const onProgress = ({ bytes }: { bytes: number }): void => {
      if (bytes > 0) throw unsizedError(source);
    };
    await md5File(source, { signal, onProgress });
  }
  // Only this shows that every opening saw the same file.
  const checkSame = async (): Promise<Stats> => {
    const now = await fs.stat(source);
    if (!isSame(before, now)) throw changedError(source);
    return now;
  };
  try {
    const result = await work(before.size);
    const isInDoubt = (await checkSame()).ctimeMs !== before.ctimeMs;
    if (isInDoubt && !(await isSameAgain(before.size, result))) throw changedError(source);
    return result;
  } catch (error) {
    if (error instanceof RangeError) await checkSame();
    throw error;
  }
}
