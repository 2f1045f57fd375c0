// Hashes the files of a list. Each file is first tried in a batch of small files. One that turns
// out to be large, special or unreadable is then hashed alone.
import { statSync } from 'node:fs';
import type { Call } from '../async/call.js';
import { type CountBytes, digestOfTask, type Receiver, settleBy } from '../async/each.js';
import type { HashTask } from '../async/pump.js';
import type { Digest, Format } from '../core/format.js';
import { Semaphore } from '../scheduler/waiting.js';
import { ignore, WHOLE } from '../sources/reader.js';
import { hashFileOnThisThread, type TaskSource } from './file.js';
import { HeldFiles } from './held-files.js';
import { type FileSource, sizeIn } from './open-file.js';
import { type HashBatch, SMALL_FILE } from './small-files.js';
import {
  BATCHES_PER_THREAD,
  type ThreadOptions,
  threadCountOf,
  threadedBatchHasher,
  threadedFileHasher,
} from './threads.js';

/**
 * How many files are taken ahead of the results. It is high so that the few large files of a folder
 * are found early, and hashed at the same time.
 */
const FILE_LOOKAHEAD = 2 ** 14;
const MAX_BATCH = 256;

/**
 * Returns a file's size, or NaN for a pipe or the like, whose reads may stall. A file that cannot
 * be reached gives 0 here, and its error when it is opened.
 */
export function sizeOfFile(source: FileSource): number {
  if (typeof source === 'number') return Number.NaN;
  try {
    return sizeIn(statSync(source));
  } catch {
    return 0;
  }
}

const isLarge = (size: unknown): boolean => typeof size === 'number' && size >= SMALL_FILE;

interface OpenBatch<D> {
  readonly sources: FileSource[];
  readonly areRegular: boolean[];
  readonly receivers: Receiver<D>[];
  readonly count: CountBytes;
}

export class FileListHasher<F extends Format> {
  /** The limits for the queue in `hashEach` that takes the list's inputs. */
  readonly limits: { lookahead: number; maxRunning: number };
  readonly hashFile: HashTask<TaskSource>;
  private readonly hashBatch: HashBatch;
  private readonly batchSize: number;
  /** Pipes are read one at a time and in order, as md5sum does, since two names may be one pipe. */
  private readonly pipes = new Semaphore(1);
  private open: OpenBatch<Digest<F>> | undefined;
  /** Each batch is settled after the one before it, which keeps the pipes in order. */
  private lastSettled: Promise<void> = Promise.resolve();
  private unsettledBatches = 0;
  private readonly held = new HeldFiles();

  constructor(
    private readonly call: Call<F>,
    options: ThreadOptions | undefined,
    lookahead = FILE_LOOKAHEAD,
  ) {
    this.hashFile = threadedFileHasher(options);
    this.hashBatch = threadedBatchHasher(call, options);
    // With a short lookahead, batches have to be smaller, or some threads would get none.
    this.batchSize = Math.min(MAX_BATCH, lookahead / 16);
    this.limits = {
      lookahead,
      maxRunning: threadCountOf(options) * (BATCHES_PER_THREAD + 1) * MAX_BATCH,
    };
  }

  /** `isRegular` says that a folder's listing has shown it to be a regular file. */
  add(
    source: FileSource,
    count: CountBytes,
    receiver: Receiver<Digest<F>>,
    isRegular = false,
  ): void {
    const batch = this.open ?? this.openBatch(count);
    batch.areRegular.push(isRegular);
    batch.receivers.push(receiver);
    if (batch.sources.push(source) === this.batchSize) this.send(batch);
  }

  digestOf(source: FileSource, count: CountBytes): Promise<Digest<F>> {
    return new Promise((resolve, reject) => this.add(source, count, { resolve, reject }));
  }

  private openBatch(count: CountBytes): OpenBatch<Digest<F>> {
    const batch = { sources: [], areRegular: [], receivers: [], count };
    this.open = batch;
    void this.call.scheduler.listTurn.next().then(() => this.open === batch && this.send(batch));
    return batch;
  }

  private send({ sources, areRegular, receivers, count }: OpenBatch<Digest<F>>): void {
    this.open = undefined;
    const hashed = this.hashBatch({ format: this.call.format, sources, areRegular });
    hashed.catch(ignore);
    this.unsettledBatches++;
    this.lastSettled = this.lastSettled
      .then(async () => {
        const { outcomes, bytes } = await hashed;
        count(bytes);
        const isHolding = !this.held.isEmpty || outcomes.some(isLarge);
        receivers.forEach((receiver, n) => {
          const outcome = outcomes[n];
          // The caller may move a file once it has an earlier result, such as that of its sidecar.
          // So nothing overtakes a held file: neither another file that is hashed alone, nor the
          // batch's first result, which all the later ones wait for.
          if (typeof outcome === 'number') {
            const start = (): void =>
              settleBy(receiver, this.hashAlone(sources[n], outcome, count));
            if (isHolding) this.held.add(outcome || 0, start);
            else start();
          } else if (isHolding && n === 0)
            this.held.add(0, () => receiver.resolve(outcome as Digest<F>));
          else receiver.resolve(outcome as Digest<F>);
        });
      })
      .catch((error) => {
        for (const receiver of receivers) receiver.reject(error);
      })
      .then(() => {
        // Only a batch can find more large files, so without one there is nothing to wait for.
        if (--this.unsettledBatches === 0) this.held.startAll();
        else this.held.startIfDue();
      });
  }

  /** Hashes a file outside a batch. `size` is NaN for a pipe or the like. */
  hashAlone(source: TaskSource, size: number, count: CountBytes): Promise<Digest<F>> {
    const hashPipe: HashTask<TaskSource> = (...work) =>
      this.pipes.run(() => hashFileOnThisThread(...work));
    return digestOfTask(
      this.call,
      Number.isNaN(size) ? hashPipe : this.hashFile,
      { source, ...WHOLE, size },
      count,
    );
  }
}
