import { openSync, readSync, statSync } from 'node:fs';
import { Call } from '../async/call.js';
import { type HashTask, type ProgressCallback, pump } from '../async/pump.js';
import {
  BLOB_OPTIONS,
  type BlobOptions,
  hashSingle,
  progressOf,
  stateOption,
} from '../async/single.js';
import type { Digest, Format } from '../core/format.js';
import { digestState, feed } from '../core/running.js';
import { copyState, newState, type State } from '../core/state.js';
import { checkNoBareRange, rangeOption } from '../sources/reader.js';
import { closeQuietly, newReadBuffer } from './descriptor.js';
import { FileReader, type OpenedFile } from './file-reader.js';
import { addPathToError, OpenFile } from './open-file.js';
import { checkPath, type Path, withAbsolutePath } from './path.js';

export type FileOptions<F extends Format = Format> = BlobOptions<F>;
export type FileSyncOptions<F extends Format = Format> = FileOptions<F>;

/** What a task reads. A path that is a Buffer reaches a worker thread as a plain Uint8Array. */
export type TaskSource = string | Uint8Array | number | OpenedFile;

const SYNC_BUFFER_SIZE = 2 ** 16;
/**
 * All synchronous calls share this buffer. Each read is hashed before any of the caller's code runs,
 * so `onProgress` may call `md5FileSync` again.
 */
let syncBuffer: Uint8Array | undefined;

async function hashFile(
  call: Call,
  reader: FileReader,
  state: State,
  onProgress: ProgressCallback,
): Promise<void> {
  const again = copyState(state);
  try {
    await pump(call, reader, state, onProgress);
    if (!reader.file?.startSecondPass()) return;
    await pump(call, reader, again);
    reader.file.checkPassesAgree(state, again);
  } finally {
    await reader.close();
  }
}

/** Blocking reads are allowed only if the size is known, which rules out a pipe. */
export const hashFileOnThisThread: HashTask<TaskSource> = (call, task, state, onProgress) => {
  const opened = typeof task.source === 'object' && 'fd' in task.source ? task.source : undefined;
  const given = opened?.path ?? (task.source as Exclude<TaskSource, OpenedFile>);
  const source = typeof given === 'object' ? Buffer.from(given) : given;
  return hashFile(call, new FileReader(source, task, task.size > 0, opened), state, onProgress);
};

/**
 * The MD5 of a file of any size, in constant memory and without blocking the event loop.
 * @throws Node's file errors, or `ERR_FILE_CHANGED` if the file is rewritten meanwhile.
 * @example await md5File('video.mp4', { signal, onProgress })
 */
export function md5File<F extends Format = 'hex'>(
  path: Path,
  options?: FileOptions<F>,
): Promise<Digest<F>>;
export function md5File<F extends Format>(
  path: Path,
  options?: FileOptions<F>,
  ...[third]: unknown[]
): Promise<Digest<F>> {
  const hash = (call: Call, state: State, onProgress: ProgressCallback): Promise<void> =>
    withAbsolutePath('md5File', path, (source) => {
      checkNoBareRange(options, third, () => statSync(source).size);
      return hashFile(call, new FileReader(source, rangeOption(options)), state, onProgress);
    });
  return hashSingle(options, BLOB_OPTIONS, hash, true);
}

function pumpSync(file: OpenFile, state: State, onProgress?: ProgressCallback): void {
  syncBuffer ??= newReadBuffer(SYNC_BUFFER_SIZE);
  const buffer = syncBuffer;
  while (!file.ended) {
    const count = readSync(file.fd, buffer, 0, ...file.nextRead(buffer));
    const bytes = file.afterRead(buffer.subarray(0, count), buffer.length);
    while (!file.checkEnd()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    feed(state, bytes, false);
    onProgress?.(file.total);
  }
}

/**
 * The MD5 of a file of any size, in constant memory. It blocks until it is done.
 * @throws Node's file errors, or `ERR_FILE_CHANGED` if the file is rewritten meanwhile.
 * @example md5FileSync('package.json')
 */
export function md5FileSync<F extends Format = 'hex'>(
  path: Path,
  options?: FileSyncOptions<F>,
): Digest<F>;
export function md5FileSync<F extends Format>(
  path: Path,
  options?: FileSyncOptions<F>,
  ...[third]: unknown[]
): Digest<F> {
  const call = new Call<F>(options, BLOB_OPTIONS, true);
  const state = stateOption(options);
  const source = checkPath('md5FileSync', path);
  checkNoBareRange(options, third, () => statSync(source).size);
  const range = rangeOption(options);
  // Only a hasher's state is copied for a second pass, since a copy slows small files down.
  const resumed = options?.hasher === undefined ? undefined : copyState(state);
  const fd = openSync(source, 'r');
  call.start();
  try {
    call.check();
    const file = new OpenFile(fd, source, range);
    pumpSync(file, state, progressOf(call, state));
    if (file.startSecondPass()) {
      const again = resumed ?? newState();
      pumpSync(file, again);
      file.checkPassesAgree(state, again);
    }
    call.reportEnd();
  } catch (error) {
    // If `onProgress` threw, its error is thrown here unchanged, with no path added.
    call.check();
    throw addPathToError(error, source);
  } finally {
    call.end();
    closeQuietly(fd);
  }
  return digestState(state, call.format);
}
