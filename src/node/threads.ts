import script from 'embedded:node/worker-script.js';
import { openSync, readFileSync } from 'node:fs';
import * as os from 'node:os';
import { Worker } from 'node:worker_threads';
import { LANES } from '../../assembly/layout.js';
import type { Call } from '../async/call.js';
import type { HashTask } from '../async/pump.js';
import { checkInteger } from '../core/errors.js';
import { dispatcher, distribute, Pool } from '../threads/pool.js';
import type { Reply } from '../threads/serve.js';
import type { Port } from '../threads/thread.js';
import { closeQuietly, holdDescriptor, isShortage, releaseDescriptor } from './descriptor.js';
import { hashFileOnThisThread, type TaskSource } from './file.js';
import { type BatchResult, type HashBatch, hashSmallFiles } from './small-files.js';

/** With 16 files open on each, this many threads stay within a limit of 256 descriptors. */
const DEFAULT_MAX_THREADS = 8;
export const MAX_THREADS = 256;
/** A new thread is started only for this much work. Less would be done by the time it was ready. */
const BYTES_PER_THREAD = 192 * 2 ** 20;
const FILES_PER_THREAD = 2048;
/** A thread that is running already is worth using for much less work. */
const BYTES_PER_RUNNING_THREAD = 2 ** 21;
/**
 * This many batches keep a worker busy until the calling thread's next turn, when it sends more.
 */
export const BATCHES_PER_THREAD = 4;
const MIN_ADDRESS_SPACE = 2 ** 36;
/** A worker's event loop keeps several descriptors open, and the files need some too. */
const MIN_SPARE_DESCRIPTORS = 24;

export interface ThreadOptions {
  /** The calling thread counts as one. By default chosen from the cores and the amount of work. */
  threads?: number | undefined;
}

let pool: Pool<TaskSource> | undefined;

/** Under `ulimit -v`, V8 ends the whole process if it cannot reserve a new thread's memory. */
function checkAddressSpace(): void {
  let limits = '';
  try {
    limits = readFileSync('/proc/self/limits', 'latin1');
  } catch {
    // Only Linux enforces that limit.
  }
  if (Number(/^Max address space +(\d+)/m.exec(limits)?.[1]) < MIN_ADDRESS_SPACE) {
    throw new RangeError('The address space is too small for a thread.');
  }
}

/** Throws if a new thread would leave too few descriptors for opening files. */
function checkSpareDescriptors(): void {
  const taken: number[] = [];
  try {
    while (taken.length < MIN_SPARE_DESCRIPTORS) taken.push(openSync(os.devNull, 'r'));
  } catch (error) {
    if (isShortage(error)) throw error;
  } finally {
    taken.forEach(closeQuietly);
  }
}

/** Node's permission model does not carry over to a worker that is given flags of its own. */
function checkNoPermissionModel(): void {
  if ('permission' in process && process.permission)
    throw new Error('A worker thread would not be bound by --permission.');
}

/** Starts a worker. If this throws, the calling thread does all the work. */
function start(onReply: (reply: Reply) => void, onDeath: () => void): Port<TaskSource> {
  checkNoPermissionModel();
  checkSpareDescriptors();
  checkAddressSpace();
  const url = new URL(`data:text/javascript,${encodeURIComponent(script())}`);
  // A worker's garbage is short-lived, so a larger young generation would only take memory.
  const resourceLimits = { maxYoungGenerationSizeMb: 6 };
  // The empty options keep the application's preloads and loaders out of this thread.
  const worker = new Worker(url, { execArgv: [], env: {}, resourceLimits });
  worker
    .on('message', onReply)
    .on('messageerror', onDeath)
    .on('error', onDeath)
    .on('exit', onDeath);
  return {
    post: (request) => worker.postMessage(request),
    keepAlive: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

function sharedPool(): Pool<TaskSource> {
  pool ??= new Pool({
    start,
    idleMs: 5000,
    awaitsRelease: true,
    // A worker's files count against the process's limit, so the calling thread can wait for them
    // to close when it runs out of descriptors.
    onTaskStart: holdDescriptor,
    onTaskEnd: releaseDescriptor,
  });
  return pool;
}

export function threadCountOf(options: ThreadOptions | undefined): number {
  if (options?.threads !== undefined)
    return checkInteger('threads', options.threads, 1, MAX_THREADS);
  return Math.min(DEFAULT_MAX_THREADS, os.availableParallelism?.() ?? (os.cpus().length || 1));
}

export function threadedFileHasher(options: ThreadOptions | undefined): HashTask<TaskSource> {
  return distribute(hashFileOnThisThread, sharedPool(), {
    maxWorkers: threadCountOf(options) - 1,
    usesCallingThread: true,
    tasksPerThread: LANES,
    isWorthMore(threads, backlog) {
      if (options?.threads !== undefined) return true;
      const hasSpare = sharedPool().size >= threads;
      return backlog > threads * (hasSpare ? BYTES_PER_RUNNING_THREAD : BYTES_PER_THREAD);
    },
  });
}

export function threadedBatchHasher(call: Call, options: ThreadOptions | undefined): HashBatch {
  let files = 0;
  const dispatch = dispatcher(sharedPool(), {
    maxWorkers: threadCountOf(options) - 1,
    usesCallingThread: true,
    tasksPerThread: BATCHES_PER_THREAD,
    // This counts all the files so far. The backlog would not do, since the lookahead keeps it
    // small however long the list is.
    isWorthMore: (threads) => files > threads * FILES_PER_THREAD,
  });
  return (batch) => {
    files += batch.sources.length;
    return dispatch(batch.sources.length, async (worker) => {
      call.check();
      const result = worker && ((await worker.hashBatch(call, batch)) as BatchResult | undefined);
      return result ?? hashSmallFiles(call, batch);
    });
  };
}
