import type { Stats } from 'node:fs';
import { statSync } from 'node:fs';
import { type AsyncOptions, Call } from '../async/call.js';
import {
  type CountBytes,
  digestOfTask,
  hashEach,
  type Inputs,
  type Result,
} from '../async/each.js';
import type { HashTask } from '../async/pump.js';
import type { Digest, Format } from '../core/format.js';
import { checkIterable } from '../core/input.js';
import { Semaphore } from '../scheduler/waiting.js';
import { WHOLE } from '../sources/reader.js';
import { hashFileOnThisThread, type TaskSource } from './file.js';
import { type FileSource, isSpecial } from './open-file.js';
import { checkPath, type Path, pathResolver } from './path.js';
import { SMALL_FILE, SmallFiles } from './small-files.js';
import { type ThreadOptions, threadedFileHasher } from './threads.js';

export interface FilesOptions<F extends Format = Format> extends AsyncOptions<F>, ThreadOptions {}

/**
 * Hashes many files concurrently. Results keep their order, and one failure does not stop the rest.
 * @example for await (const { input, digest, error } of md5Files(paths)) console.log(input, digest)
 */
export function md5Files<P extends Path, F extends Format = 'hex'>(
  paths: Inputs<P>,
  options?: FilesOptions<F>,
): AsyncGenerator<Result<P, F>, void, undefined> {
  checkIterable('md5Files() takes a list of paths', paths, 'For one file, use md5File()', true);
  const call = new Call(options);
  const digestOfFile = fileDigester(call, threadedFileHasher(options));
  const withAbsolutePath = pathResolver('md5Files');
  return hashEach(call, paths, {
    sizeOf: (path) => sizeOfFile(checkPath('md5Files', path)),
    start: (job, count) =>
      job.follow(withAbsolutePath(job.input, (source) => digestOfFile(source, count))),
  });
}

/** NaN for what may stall, such as a pipe. 0 for what cannot be read: opening will say why. */
export function sizeOfFile(source: FileSource): number {
  if (typeof source === 'number') return Number.NaN;
  let stats: Stats;
  try {
    stats = statSync(source);
  } catch {
    return 0;
  }
  if (isSpecial(stats)) return Number.NaN;
  return stats.isFile() ? stats.size : 0;
}

/** `isRegular` spares a small file a call, where a folder's listing has told that already. */
export type DigestOfFile<F extends Format> = (
  source: FileSource,
  count: CountBytes,
  isRegular?: boolean,
) => Promise<Digest<F>>;

export function fileDigester<F extends Format>(
  call: Call<F>,
  hash: HashTask<TaskSource>,
): DigestOfFile<F> {
  const small = new SmallFiles(call.format, call.scheduler.turn);
  // One at a time, as md5sum reads them, since two names may be the same pipe.
  const pipes = new Semaphore(1);
  const hashPipe: HashTask<TaskSource> = (...work) =>
    pipes.run(() => hashFileOnThisThread(...work));
  return (source, count, isRegular) => {
    const known = isRegular ? undefined : sizeOfFile(source);
    const mayBeSmall = typeof source !== 'number' && (known ?? 0) < SMALL_FILE;
    const digest = mayBeSmall && small.digestOf(source, known, count);
    if (digest) return digest;
    const size = known ?? sizeOfFile(source);
    const task = { source, ...WHOLE, size };
    return digestOfTask(call, Number.isNaN(size) ? hashPipe : hash, task, count);
  };
}
