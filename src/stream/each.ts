// Hashing many sources, with the results in input order.
import type { Digest, Format } from '../core/format.js';
import { digestState } from '../core/running.js';
import type { State } from '../core/state.js';
import type { Crew, Task } from './crew.js';
import type { Job } from './job.js';
import { giveWay, turnIsOver } from './pace.js';
import type { Failure } from './read-loop.js';
import { releaseUnawaited } from './reader.js';

/** How far inputs are taken ahead of the results: this bounds memory, however many there are. */
const LOOKAHEAD = 1024;

export type Result<T, F extends Format = 'hex'> =
  | { input: T; digest: Digest<F>; error?: undefined }
  | { input: T; error: Error; digest?: undefined };

export type Inputs<T> = Iterable<T> | AsyncIterable<T>;

interface Entry<T, F extends Format> {
  result?: Result<T, F>;
}

class Intake<T, S, F extends Format> {
  readonly entries: Entry<T, F>[] = [];
  /** Set when the inputs have ended. Their own failure waits behind the results before it. */
  end: { failure?: Failure } | undefined;
  private bytes = 0;
  private stopped = false;
  private onRoom: (() => void) | undefined;

  constructor(
    private readonly job: Job<F>,
    private readonly crew: Crew<S>,
    private readonly plan: (input: T) => Task<S>,
  ) {}

  /** Runs beside the results, so that a slow supply of inputs holds none of them back. */
  async pull(iterator: Iterator<T> | AsyncIterator<T>, async: boolean): Promise<void> {
    try {
      for (;;) {
        if (this.entries.length >= LOOKAHEAD) await this.room();
        if (turnIsOver()) await giveWay();
        if (this.stopped) return;
        const step = (async ? await iterator.next() : iterator.next()) as IteratorResult<T>;
        if (step.done || this.stopped) break;
        this.assign(step.value);
      }
      this.end = {};
    } catch (error) {
      this.end = { failure: { error } };
    }
    this.job.wake();
  }

  private room(): Promise<void> {
    return new Promise((resolve) => {
      this.onRoom = resolve;
    });
  }

  shift(): void {
    this.entries.shift();
    if (this.entries.length === LOOKAHEAD / 2) this.onRoom?.();
  }

  stop(): void {
    this.stopped = true;
    this.onRoom?.();
  }

  private assign(input: T): void {
    const entry: Entry<T, F> = {};
    this.entries.push(entry);
    let task: Task<S> | undefined;
    let latest: State;
    let counted = 0;
    const count = (bytes: number): void => {
      if (bytes <= counted) return;
      this.bytes += bytes - counted;
      counted = bytes;
      this.job.report(this.bytes);
    };
    const advanced = (state: State): void => {
      latest = state;
      count(state.length);
    };
    const settled = (failure?: Failure): void => {
      // What failed counts as done, so that progress still ends at the total.
      if (failure) count(task?.size ?? 0);
      entry.result = failure
        ? { input, error: failure.error as Error }
        : { input, digest: digestState(latest, this.job.format) };
      if (entry === this.entries[0]) this.job.wake();
    };
    try {
      task = this.plan(input);
    } catch (error) {
      settled({ error });
      return;
    }
    this.crew.add({ task, advanced, settled });
  }
}

async function totalSize<T, S>(job: Job, inputs: T[], plan: (input: T) => Task<S>): Promise<void> {
  let total = 0;
  for (const input of inputs) {
    if (turnIsOver()) await giveWay();
    job.check();
    try {
      const task = plan(input);
      if (task.apart) return;
      total += task.size;
    } catch {
      // It is reported in its turn.
    }
  }
  job.total = total;
}

/** `plan` may throw, which fails that item alone. */
export async function* hashEach<T, S, F extends Format>(
  job: Job<F>,
  crew: Crew<S>,
  inputs: Inputs<T>,
  plan: (input: T) => Task<S>,
): AsyncGenerator<Result<T, F>, void, undefined> {
  const async = Symbol.asyncIterator in inputs;
  const iterator = async ? inputs[Symbol.asyncIterator]() : inputs[Symbol.iterator]();
  const intake = new Intake(job, crew, plan);
  let released: Promise<unknown> | undefined;
  const release = (): void => {
    if (released) return;
    intake.stop();
    released = crew.stop();
    if (!intake.end) releaseUnawaited(() => iterator.return?.());
  };
  job.onFailure = release;
  job.listen();
  try {
    if (job.wantsProgress && Array.isArray(inputs)) await totalSize(job, inputs, plan);
    void intake.pull(iterator, async);
    while (intake.entries.length > 0 || !intake.end) {
      job.check();
      const result = intake.entries[0]?.result;
      if (result) {
        intake.shift();
        yield result;
        if (turnIsOver()) await giveWay();
      } else {
        await job.sleep();
      }
    }
    if (intake.end.failure) job.fail(intake.end.failure.error);
    job.reportEnd();
  } finally {
    job.unlisten();
    release();
    await released;
  }
}
