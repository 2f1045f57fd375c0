// Work that cuts a file by its size, and opens it more than once.
import type { Stats } from 'node:fs';
import { promises as fs } from 'node:fs';
import { md5File } from './file.js';
import { changedError, isSpecial } from './open-file.js';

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
