import { Call } from '../async/call.js';
import { hashEach, type Inputs, type Result } from '../async/each.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { fileDigester, sizeOfFile } from '../node/files.js';
import { threadedFileHasher } from '../node/threads.js';
import { setYieldTimer } from '../scheduler/next-task.js';
import type { DigestFormat, Settings } from './arguments.js';
import { sourceOf } from './names.js';
import type { ProgressBar } from './progress-bar.js';

// Setting up a message channel would be a tenth of a short run.
setYieldTimer(setImmediate);

/** Far enough to find a folder's few large files, so that they run side by side. */
export const FILE_LOOKAHEAD = 2 ** 14;

export interface Target {
  readonly name: ByteString;
  /** Set where a folder's listing says so. */
  readonly isRegular?: boolean;
  /** Why it cannot be hashed. It comes back in its turn, which keeps messages in order. */
  readonly error?: unknown;
}

/** NaN where it cannot be known. */
export const sizeOf = (name: ByteString): number => sizeOfFile(sourceOf(name));

export function digestsOf<T extends Target>(
  targets: Inputs<T>,
  settings: Settings,
  bar: ProgressBar,
): AsyncIterable<Result<T, DigestFormat>> {
  const call = new Call({ format: settings.format, onProgress: bar.nextCall() });
  const digestOfFile = fileDigester(call, threadedFileHasher(settings));
  return hashEach(call, targets, {
    lookahead: FILE_LOOKAHEAD,
    start(job, count) {
      const { name, isRegular, error } = job.input;
      if (error) throw error;
      job.follow(digestOfFile(sourceOf(name), count, isRegular));
    },
  });
}
