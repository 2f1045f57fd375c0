import { Call } from '../async/call.js';
import { hashInGroups, type Inputs, type Result } from '../async/each.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { FileListHasher, sizeOfFile } from '../node/file-list.js';
import { sourceOf } from './names.js';
import type { ProgressBar } from './progress-bar.js';
import type { DigestFormat, Settings } from './settings.js';

export interface Target {
  readonly name: ByteString;
  /** Set if a folder's listing has shown that this is a regular file, which saves a `stat`. */
  readonly isRegular?: boolean;
  /**
   * Set if the file is already known to be unreadable. The error still passes through the queue, so
   * that it is printed in order with the other results.
   */
  readonly error?: unknown;
}

/** Returns a file's size, or NaN for a pipe or the like. */
export const sizeOf = (name: ByteString): number => sizeOfFile(sourceOf(name));

/** Targets and results come in groups, since an `await` for each would slow a folder of small files. */
export function digestsOf<T extends Target>(
  targets: Inputs<T[]>,
  settings: Settings,
  bar: ProgressBar,
): AsyncIterable<Result<T, DigestFormat>[]> {
  const call = new Call({ format: settings.format, onProgress: bar.nextCall() });
  const hasher = new FileListHasher(call, settings);
  return hashInGroups<T, string>(call, targets, {
    isGrouped: true,
    ...hasher.limits,
    start(job, count) {
      const { name, isRegular, error } = job.input;
      if (error) throw error;
      hasher.add(sourceOf(name), count, job, isRegular);
    },
  });
}
