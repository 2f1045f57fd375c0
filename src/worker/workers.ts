import script from 'embedded:worker/worker-script.js';
import { LANES } from '../../assembly/layout.js';
import {
  hashBlobOnThisThread,
  limitedBlobHasher,
  SMALL_AT_ONCE,
  SMALL_BLOB,
} from '../async/blobs.js';
import type { HashTask } from '../async/pump.js';
import { BATCHES_AT_ONCE, type HashBatch, hashBatchOnThisThread } from '../async/small-blobs.js';
import { globals } from '../core/globals.js';
import { withBlobPasses } from '../parts/blobs.js';
import type { BlobLike } from '../sources/blob.js';
import { USUAL_SLICE } from '../sources/blob-slices.js';
import { isWebKit } from '../sources/browsers.js';
import { dispatcher, distribute, Pool } from '../threads/pool.js';
import type { Reply } from '../threads/serve.js';
import type { Port } from '../threads/thread.js';

/**
 * More workers would gain nothing, since one process of the browser reads files for all of them.
 */
const MAX_WORKERS = 4;
const BACKLOG_PER_WORKER = 32 * 2 ** 20;

const isWorthMore = (workers: number, backlog: number): boolean =>
  backlog > workers * BACKLOG_PER_WORKER;

let scriptUrl: string | undefined;
let pool: Pool<BlobLike> | undefined;

const isDeno = (): boolean => 'Deno' in globals();

/** `Bun.file` caches its size. Only a read on this thread notices that the file has grown since. */
const isSmallBunFile = (blob: BlobLike): boolean => 'exists' in blob && blob.size <= USUAL_SLICE;

function start(onReply: (reply: Reply) => void, onDeath: () => void): Port<BlobLike> {
  scriptUrl ??= URL.createObjectURL(new Blob([script()], { type: 'text/javascript' }));
  const worker = new Worker(scriptUrl, { type: isDeno() ? 'module' : 'classic' });
  worker.onmessage = ({ data }): void => onReply(data);
  worker.onmessageerror = onDeath;
  worker.onerror = (event): void => {
    event.preventDefault();
    onDeath();
  };
  // Only Bun's workers have `ref` and `unref`, which decide whether they keep the process alive.
  const held = worker as { ref?(): void; unref?(): void };
  return {
    post: (request) => worker.postMessage(request),
    keepAlive: (isBusy) => (isBusy ? held.ref?.() : held.unref?.()),
    terminate: () => worker.terminate(),
  };
}

function sharedPool(): Pool<BlobLike> {
  // Deno cannot exit while a worker lives.
  pool ??= new Pool({ start, idleMs: isDeno() ? 0 : 5000, awaitsRelease: false });
  return pool;
}

export function workerBatchHasher(): HashBatch {
  const dispatch = dispatcher(sharedPool(), {
    maxWorkers: 1,
    usesCallingThread: false,
    tasksPerThread: BATCHES_AT_ONCE,
    isWorthMore,
  });
  return (call, batch) =>
    dispatch(batch.sizes.length, async (worker) => {
      const digests = (await worker?.hashBatch(call, batch)) as Uint8Array[] | undefined;
      return digests ?? hashBatchOnThisThread(call, batch);
    });
}

export function workerBlobHasher(): HashTask<BlobLike> {
  const maxWorkers = Math.min(MAX_WORKERS, globals().navigator?.hardwareConcurrency || 2);
  const here = withBlobPasses(hashBlobOnThisThread);
  const limits = { maxWorkers, usesCallingThread: false, isWorthMore };
  const large = distribute(here, sharedPool(), { ...limits, tasksPerThread: LANES });
  // WebKit takes longer to hand a small file to a worker than to read and hash it.
  const small = isWebKit()
    ? withBlobPasses(limitedBlobHasher())
    : distribute(here, sharedPool(), { ...limits, maxWorkers: 1, tasksPerThread: SMALL_AT_ONCE });
  return (call, task, ...more) => {
    if (isSmallBunFile(task.source)) return here(call, task, ...more);
    return (task.size < SMALL_BLOB ? small : large)(call, task, ...more);
  };
}
