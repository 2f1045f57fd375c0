import type { Digest, Format } from '../core/format.js';
import { digestState, feed } from '../core/running.js';
import { Job } from '../stream/job.js';
import { type Lend, rangeOption } from '../stream/reader.js';
import { type BlobOptions, hashReader, stateOption } from '../stream/single.js';
import { BlockingReader } from './blocking-reader.js';
import { checkPath, type Path } from './file-tasks.js';
import { OverlappedReader } from './overlapped-reader.js';

export type FileOptions<F extends Format = Format> = BlobOptions<F>;
export type FileSyncOptions<F extends Format = Format> = Omit<FileOptions<F>, 'signal'>;

const SYNC_BUFFER_SIZE = 2 ** 16;

/**
 * The MD5 of a file of any size, in flat memory and with the event loop left running.
 * @example await md5File('video.mp4', { signal, onProgress })
 */
export async function md5File<F extends Format = 'hex'>(
  path: Path,
  options?: FileOptions<F>,
): Promise<Digest<F>> {
  const job = new Job(options);
  const reader = new OverlappedReader(checkPath('md5File', path), rangeOption(options));
  return hashReader(job, stateOption(options), reader);
}

/**
 * The MD5 of a file of any size, in flat memory. It blocks until it is done.
 * @example md5FileSync('package.json')
 */
export function md5FileSync<F extends Format = 'hex'>(
  path: Path,
  options?: FileSyncOptions<F>,
): Digest<F> {
  const job = new Job<F>(options);
  const state = stateOption(options);
  const before = state.length;
  const room = Buffer.allocUnsafe(SYNC_BUFFER_SIZE);
  const lend: Lend = (fill) => room.subarray(0, fill(room));
  const reader = new BlockingReader(checkPath('md5FileSync', path), rangeOption(options));
  try {
    while (!reader.ended) {
      feed(state, reader.read(lend), false);
      job.total = reader.total;
      job.report(state.length - before);
      job.check();
    }
    job.reportEnd();
  } finally {
    reader.close();
  }
  return digestState(state, job.format);
}
