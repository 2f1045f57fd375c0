// Sends each file of a list the way that suits it.
import type { Stats } from 'node:fs';
import { statSync } from 'node:fs';
import type { Call } from '../async/call.js';
import { type Count, digestOfTask } from '../async/list.js';
import type { HashTask } from '../async/pump.js';
import type { Digest, Format } from '../core/format.js';
import { Semaphore } from '../scheduler/waiting.js';
import { WHOLE } from '../sources/range.js';
import { hashFileHere, type TaskSource } from './file.js';
import { type FileSource, isSpecial } from './open-file.js';
import { SMALL, SmallFiles } from './small-files.js';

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
  count: Count,
  isRegular?: boolean,
) => Promise<Digest<F>>;

export function fileDigester<F extends Format>(
  call: Call<F>,
  hash: HashTask<TaskSource>,
): DigestOfFile<F> {
  const small = new SmallFiles(call.format, call.scheduler.turn);
  // One at a time, as md5sum reads them, since two names may be the same pipe.
  const pipes = new Semaphore(1);
  const hashPipe: HashTask<TaskSource> = (...work) => pipes.run(() => hashFileHere(...work));
  return (source, count, isRegular) => {
    const known = isRegular ? undefined : sizeOfFile(source);
    const mayBeSmall = typeof source !== 'number' && (known ?? 0) < SMALL;
    const digest = mayBeSmall && small.digestOf(source, known, count);
    if (digest) return digest;
    const size = known ?? sizeOfFile(source);
    const task = { source, ...WHOLE, size };
    return digestOfTask(call, Number.isNaN(size) ? hashPipe : hash, task, count);
  };
}
