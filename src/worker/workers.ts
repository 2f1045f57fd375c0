import script from 'embedded:worker/thread.js';
import type { BlobLike } from '../stream/blob-reader.js';
import { openBlob } from '../stream/blobs.js';
import type { Crew } from '../stream/crew.js';
import { type Port, ThreadPool } from '../stream/thread-pool.js';
import type { Report } from '../stream/thread-protocol.js';
import { ThreadedCrew } from '../stream/threaded-crew.js';

/** Few, since all of them read through the one browser. */
const MOST_WORKERS = 4;
const BACKLOG = 32 * 2 ** 20;

let scriptUrl: string | undefined;
let pool: ThreadPool<BlobLike> | undefined;

const isDeno = (): boolean => 'Deno' in globalThis;

function start(onReport: (report: Report) => void, onDeath: () => void): Port<BlobLike> {
  scriptUrl ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(scriptUrl, { type: isDeno() ? 'module' : 'classic' });
  worker.onmessage = ({ data }): void => onReport(data);
  worker.onmessageerror = onDeath;
  worker.onerror = (event): void => {
    event.preventDefault();
    onDeath();
  };
  (worker as { unref?(): void }).unref?.();
  return { post: (order) => worker.postMessage(order), terminate: () => worker.terminate() };
}

export function workerCrew(): Crew<BlobLike> {
  // Deno cannot exit while a worker lives.
  pool ??= new ThreadPool({ start, idleMs: isDeno() ? 0 : 5000, awaitsRelease: false });
  const helpers = Math.min(MOST_WORKERS, globalThis.navigator?.hardwareConcurrency || 2);
  return new ThreadedCrew(openBlob, pool, { helpers, callerWorks: false, backlog: BACKLOG });
}
