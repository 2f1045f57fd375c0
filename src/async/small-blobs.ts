// Hashes the small Blobs of a list in batches, each of which is read and hashed in one go.
import { digestEach } from '../batch/batches.js';
import { type Digest, type Format, formatDigest } from '../core/format.js';
import { Semaphore } from '../scheduler/waiting.js';
import type { BlobLike } from '../sources/blob.js';
import { type BlobBatch, batchOf, readBatch } from '../sources/blob-batch.js';
import type { Call } from './call.js';
import type { CountBytes, Job } from './each.js';

const MAX_BATCH_FILES = 64;
/** A batch is hashed without a pause, so it ends at about the size of a scheduler's round. */
const MAX_BATCH_BYTES = 2 ** 21;
export const BATCHES_AT_ONCE = 4;

/** Resolves to the digest of each Blob, or to none if they have to be read one by one. */
export type HashBatch = (call: Call, batch: BlobBatch) => Promise<Uint8Array[]>;

export const hashBatchOnThisThread: HashBatch = async (call, batch) => {
  const contents = await call.race(readBatch(batch));
  const digests = digestEach(contents, false, 'bytes');
  await call.scheduler.turn.pace(batch.sizes.reduce((sum, size) => sum + size));
  return digests;
};

type BlobJob<B, F extends Format> = Job<B, Digest<F>>;

export class SmallBlobs<B extends BlobLike, F extends Format> {
  private waiting: BlobJob<B, F>[] = [];
  private waitingBytes = 0;
  private readonly permits = new Semaphore(BATCHES_AT_ONCE);

  /** `startAlone` takes over each job of a batch that fails, so that each gets its own outcome. */
  constructor(
    private readonly call: Call<F>,
    private readonly hashBatch: HashBatch,
    private readonly startAlone: (job: BlobJob<B, F>, count: CountBytes) => void,
  ) {}

  /** A batch starts when it is full, or as soon as the list gives no further Blob at once. */
  add(job: BlobJob<B, F>, count: CountBytes): void {
    if (this.waiting.push(job) === 1) void Promise.resolve().then(() => this.startBatch(count));
    this.waitingBytes += job.input.size;
    if (this.waiting.length === MAX_BATCH_FILES || this.waitingBytes >= MAX_BATCH_BYTES)
      this.startBatch(count);
  }

  private startBatch(count: CountBytes): void {
    const jobs = this.waiting;
    this.waiting = [];
    this.waitingBytes = 0;
    if (jobs.length === 1) this.startAlone(jobs[0], count);
    else if (jobs.length > 1) void this.settleAll(jobs, count);
  }

  private async settleAll(jobs: BlobJob<B, F>[], count: CountBytes): Promise<void> {
    const { call } = this;
    try {
      const digests = await this.permits.run(() => {
        call.check();
        return this.hashBatch(call, batchOf(jobs.map(({ input }) => input as BlobLike as Blob)));
      });
      for (let n = 0; n < digests.length; n++) {
        count(jobs[n].input.size);
        // The digest is copied, since a Firefox extension may not index an array from a worker.
        jobs[n].resolve(formatDigest(call.format, new Uint8Array(digests[n]), 0));
      }
    } catch {
      // If the call has failed, each job that is left fails with the same error below.
    }
    for (const job of jobs) if (!job.outcome) this.startAlone(job, count);
  }
}
