import script from 'embedded:node/worker-script.js';
import { readFileSync } from 'node:fs';
import * as os from 'node:os';
import { Worker } from 'node:worker_threads';
import { LANES } from '../../assembly/layout.js';
import type { HashTask } from '../async/pump.js';
import { checkInteger } from '../core/errors.js';
import { distribute, Pool } from '../threads/pool.js';
import type { Reply } from '../threads/serve.js';
import type { Port } from '../threads/thread.js';
import { holdDescriptor, releaseDescriptor } from './descriptor.js';
import { hashFileOnThisThread, type TaskSource } from './file.js';

/** With 16 files open on each, this many threads stay within a limit of 256 descriptors. */
const DEFAULT_MAX_THREADS = 8;
export const MAX_THREADS = 256;
/** With less than this to do, a thread would be nearly done by the time another had started. */
const BACKLOG = 192 * 2 ** 20;
const MIN_ADDRESS_SPACE = 2 ** 36;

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

function start(onReply: (reply: Reply) => void, onDeath: () => void): Port<TaskSource> {
  checkAddressSpace();
  // Empty options keep the application's preloads and loaders out of this thread.
  const url = new URL(`data:text/javascript,${encodeURIComponent(script())}`);
  const worker = new Worker(url, { execArgv: [], env: {} });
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

export function threadedFileHasher(options: ThreadOptions | undefined): HashTask<TaskSource> {
  const chosen = options?.threads;
  const threads =
    chosen === undefined
      ? Math.min(DEFAULT_MAX_THREADS, os.availableParallelism?.() ?? (os.cpus().length || 1))
      : checkInteger('threads', chosen, 1, MAX_THREADS);
  pool ??= new Pool({
    start,
    idleMs: 5000,
    awaitsRelease: true,
    // Descriptors belong to the process, so those of a worker's task are worth waiting for.
    onTaskStart: holdDescriptor,
    onTaskEnd: releaseDescriptor,
  });
  const backlog = chosen === undefined ? BACKLOG : 0;
  return distribute(hashFileOnThisThread, pool, {
    maxWorkers: threads - 1,
    usesCallingThread: true,
    backlog,
    tasksPerThread: LANES,
  });
}
