// A call that hashes many sources at once, and gives the results in input order.
import type { Digest, Format } from '../core/format.js';
import { iteratorOf } from '../core/input.js';
import { digestState } from '../core/running.js';
import { newState } from '../core/state.js';
import { Notifier } from '../scheduler/waiting.js';
import { isThenable, releaseInBackground } from '../sources/reader.js';
import type { Call } from './call.js';
import type { HashTask, Task } from './pump.js';

/** How many inputs may be taken ahead of the results. This bounds the memory for a long list. */
export const LOOKAHEAD = 1024;
/** Taking an input, or giving a result, takes about as long as hashing this many bytes. */
const ITEM_COST = 1024;
export const MAX_GROUP = LOOKAHEAD / 4;

/** What an input gave, or why it gave nothing. */
export type Outcome<T, D> =
  { input: T; digest: D; error?: undefined } | { input: T; error: Error; digest?: undefined };

export type Result<T, F extends Format = 'hex'> = Outcome<T, Digest<F>>;

export type Inputs<T> = Iterable<T> | AsyncIterable<T>;

/** Adds bytes to the call's progress, and throws if the call has failed. */
export type CountBytes = (bytes: number) => void;

/** One input and its outcome. It is not a promise, since that would be too slow for small files. */
export class Job<T, D> {
  outcome: Outcome<T, D> | undefined;
  next: Job<T, D> | undefined;

  constructor(
    readonly input: T,
    private readonly queue: JobQueue<T, D>,
  ) {}

  resolve(digest: D): void {
    this.outcome = { input: this.input, digest };
    this.queue.onSettled(this);
  }

  reject(error: unknown): void {
    this.outcome = { input: this.input, error: error as Error };
    this.queue.onSettled(this);
  }
}

export type Receiver<D> = Pick<Job<unknown, D>, 'resolve' | 'reject'>;

export function settleBy<D>(receiver: Receiver<D>, digest: Promise<D>): void {
  digest.then(
    (value) => receiver.resolve(value),
    (error) => receiver.reject(error),
  );
}

export interface Work<T, D> {
  /**
   * Starts the work on one input, which has to settle the job in the end. If this throws, only that
   * input fails. If it returns a promise, the next input is not asked for until that has resolved.
   */
  start(job: Job<T, D>, count: CountBytes): unknown;
  /**
   * The size of an input, for the `total` of the progress. Returns NaN where it cannot be known.
   */
  sizeOf?(input: T): number;
  /** How many inputs may be taken while one slow input holds back the results after it. */
  readonly lookahead?: number;
  /**
   * How many jobs may be unsettled at once. Jobs beyond what the threads can work on would only
   * wait, and make more work for the garbage collector.
   */
  readonly maxRunning?: number;
  /** Set if the iterator gives arrays of inputs, and not single inputs. */
  readonly isGrouped?: boolean;
}

export async function digestOfTask<S, F extends Format>(
  call: Call<F>,
  hash: HashTask<S>,
  task: Task<S>,
  count: CountBytes,
): Promise<Digest<F>> {
  const state = newState();
  let counted = 0;
  await hash(call, task, state, (): undefined => {
    // The length drops if a worker fails and the task starts over.
    count(Math.max(0, state.length - counted));
    counted = Math.max(counted, state.length);
  });
  return digestState(state, call.format);
}

/** The jobs whose outcomes are still to be given, in input order. */
class JobQueue<T, D> {
  first: Job<T, D> | undefined;
  running = 0;
  readonly changed = new Notifier();
  readonly hasRoom = new Notifier();
  private last: Job<T, D> | undefined;
  private length = 0;
  private bytes = 0;

  constructor(
    private readonly call: Call,
    private readonly work: Work<T, D>,
  ) {}

  /**
   * Takes inputs and starts their jobs. It runs alongside the loop that gives the results, so that
   * waiting for the next input delays no result.
   */
  async fill(inputs: Iterator<T | T[]> | AsyncIterator<T | T[]>): Promise<void> {
    const { call, work } = this;
    for (;;) {
      while (this.isFull()) await this.hasRoom.wait();
      call.check();
      const coming = inputs.next();
      const step = isThenable(coming) ? await coming : coming;
      if (step.done) return;
      call.check();
      const waiting = this.addAll((work.isGrouped ? step.value : [step.value]) as T[]);
      if (waiting) await waiting;
    }
  }

  /**
   * Removes and returns the outcomes that are ready, in order. They still take up room in the queue
   * until `release` is called.
   */
  takeReady(): Outcome<T, D>[] {
    const ready: Outcome<T, D>[] = [];
    for (let job = this.first; job?.outcome && ready.length < MAX_GROUP; job = this.first) {
      ready.push(job.outcome);
      this.first = job.next;
      // The link is cut for the garbage collector. A job that has reached the old generation would
      // otherwise keep all later jobs alive through the quick collections of the young one.
      job.next = undefined;
    }
    return ready;
  }

  release(count: number): void {
    this.length -= count;
    if (this.length <= LOOKAHEAD / 2 || !this.first?.outcome) this.hasRoom.notify();
  }

  onSettled(job: Job<T, D>): void {
    if (--this.running === 0 || job === this.first) this.changed.notify();
    if (this.running + 1 === this.work.maxRunning) this.hasRoom.notify();
  }

  private isFull(): boolean {
    const { lookahead = LOOKAHEAD, maxRunning = Infinity } = this.work;
    return (
      this.length >= (this.first?.outcome ? LOOKAHEAD : lookahead) || this.running >= maxRunning
    );
  }

  private readonly count: CountBytes = (more) => {
    this.bytes += more;
    this.call.report(this.bytes);
  };

  private addAll(inputs: T[]): Promise<unknown> | undefined {
    let started: unknown;
    for (const input of inputs) {
      const job = new Job(input, this);
      if (this.first && this.last) this.last.next = job;
      else this.first = job;
      this.last = job;
      this.length++;
      this.running++;
      try {
        started = this.work.start(job, this.count);
      } catch (error) {
        job.reject(error);
      }
    }
    const nextTurn = this.call.scheduler.listTurn.pace(ITEM_COST * Math.max(1, inputs.length));
    return started ? Promise.all([started, nextTurn]) : nextTurn;
  }
}

async function findTotal<T>(
  call: Call,
  inputs: Inputs<unknown>,
  { sizeOf }: Work<T, unknown>,
): Promise<void> {
  if (!sizeOf || !call.onProgress || !Array.isArray(inputs)) return;
  let total = 0;
  // The array is read by index. It may have an iterator of its own, which has to run only once.
  for (let index = 0; index < inputs.length; index++) {
    await call.scheduler.listTurn.pace(ITEM_COST);
    call.check();
    try {
      total += sizeOf(inputs[index]);
    } catch {
      // The same error becomes this input's result later.
    }
  }
  if (!Number.isNaN(total)) call.total = total;
}

/**
 * Hashes the inputs, and yields the outcomes that are ready as one array. The command uses this
 * directly, which saves a promise for each file.
 */
export async function* hashInGroups<T, D>(
  call: Call,
  inputs: Inputs<T | T[]>,
  work: Work<T, D>,
): AsyncGenerator<Outcome<T, D>[], void, undefined> {
  const iterator = iteratorOf(inputs);
  const queue = new JobQueue(call, work);
  let hasInputsEnded = false;
  call.start();
  try {
    await findTotal(call, inputs, work);
    const filling = call.race(queue.fill(iterator));
    // An abort releases the inputs at once, even while the caller is not asking for results.
    void filling
      .catch(() => releaseInBackground(() => iterator.return?.()))
      .then(() => {
        hasInputsEnded = true;
        queue.changed.notify();
      });
    while (queue.first || !hasInputsEnded) {
      call.check();
      const ready = queue.takeReady();
      if (ready.length > 0) yield ready;
      queue.release(ready.length);
      await (ready.length > 0
        ? call.scheduler.listTurn.pace(ITEM_COST * ready.length)
        : queue.changed.wait());
    }
    // If the iterator of inputs has thrown, its error comes here, after all the earlier results.
    await filling;
    call.reportEnd();
  } finally {
    call.fail(new Error('The results are no longer wanted.'));
    do await (queue.running > 0 ? queue.changed.wait() : undefined);
    while (queue.running > 0);
  }
}

export async function* hashEach<T, D>(
  call: Call,
  inputs: Inputs<T>,
  work: Work<T, D>,
): AsyncGenerator<Outcome<T, D>, void, undefined> {
  for await (const outcomes of hashInGroups<T, D>(call, inputs, work)) {
    for (const outcome of outcomes) {
      call.check();
      yield outcome;
    }
  }
}
