import script from 'embedded:node/thread.js';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { checkInteger } from '../core/errors.js';
import type { Crew } from '../stream/crew.js';
import { type Port, ThreadPool } from '../stream/thread-pool.js';
import type { Report } from '../stream/thread-protocol.js';
import { ThreadedCrew } from '../stream/threaded-crew.js';
import { openFile, type TaskSource } from './file-tasks.js';

/** With 16 files open on each, this many threads stay within a limit of 256 descriptors. */
const MOST_BY_DEFAULT = 8;
export const MOST_THREADS = 256;
/** With less than this to do, a thread would be nearly done by the time another had started. */
const BACKLOG = 192 * 2 ** 20;

export interface ThreadOptions {
  /** The calling thread counts as one. By default chosen from the cores and the amount of work. */
  threads?: number | undefined;
}

let pool: ThreadPool<TaskSource> | undefined;

function start(onReport: (report: Report) => void, onDeath: () => void): Port<TaskSource> {
  // The host's preloads and loaders have no business in this thread.
  const url = new URL(`data:text/javascript,${encodeURIComponent(script)}`);
  const worker = new Worker(url, { execArgv: [], env: {} });
  worker
    .on('message', onReport)
    .on('messageerror', onDeath)
    .on('error', onDeath)
    .on('exit', onDeath);
  worker.unref();
  return { post: (order) => worker.postMessage(order), terminate: () => void worker.terminate() };
}

export function fileCrew(options: ThreadOptions | undefined): Crew<TaskSource> {
  const chosen = options?.threads;
  const threads =
    chosen === undefined
      ? Math.min(MOST_BY_DEFAULT, availableParallelism())
      : checkInteger('threads', chosen, 1, MOST_THREADS);
  pool ??= new ThreadPool({ start, idleMs: 5000, awaitsRelease: true });
  const backlog = chosen === undefined ? BACKLOG : 0;
  return new ThreadedCrew(openFile, pool, { helpers: threads - 1, callerWorks: true, backlog });
}
