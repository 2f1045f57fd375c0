// A call that hashes many sources at once, and gives the results in input order.
import type { Digest, Format } from '../core/format.js';
import { iteratorOf } from '../core/input.js';
import { digestState } from '../core/running.js';
import { newState } from '../core/state.js';
import { Signal } from '../scheduler/waiting.js';
import { isThenable, releaseUnawaited } from '../sources/reader.js';
import type { Call } from './call.js';
import type { HashTask, Task } from './pump.js';

/** How far inputs are taken ahead of the results: this bounds memory, however many there are. */
const LOOKAHEAD = 1024;
/** Taking an input, or giving a result, takes about as long as hashing this many bytes. */
const ITEM_COST = 2048;

/** What an input gave, or why it gave nothing. */
export type Outcome<T, D> =
  { input: T; digest: D; error?: undefined } | { input: T; error: Error; digest?: undefined };

export type Result<T, F extends Format = 'hex'> = Outcome<T, Digest<F>>;

export type Inputs<T> = Iterable<T> | AsyncIterable<T>;

/** Adds bytes to the call's progress, and throws if the call has failed. */
export type Count = (bytes: number) => void;

export interface ListWork<T, D> {
  /** If it throws or rejects, that input fails alone. */
  digestOf(input: T, count: Count): Promise<D>;
  /** For the total of an array. NaN where it cannot be known. */
  sizeOf?(input: T): number;
  /** How far to go on taking inputs while one slow source holds back the results after it. */
  readonly lookahead?: number;
}

export async function digestOfTask<S, F extends Format>(
  call: Call<F>,
  hash: HashTask<S>,
  task: Task<S>,
  count: Count,
): Promise<Digest<F>> {
  const state = newState();
  let counted = 0;
  await hash(call, task, state, (): undefined => {
    // The state falls back when a task starts over.
    count(Math.max(0, state.length - counted));
    counted = Math.max(counted, state.length);
  });
  return digestState(state, call.format);
}

async function totalSize<T>(call: Call, inputs: T[], sizeOf: (input: T) => number): Promise<void> {
  let total = 0;
  for (const input of inputs) {
    await call.scheduler.turn.pace(ITEM_COST);
    call.check();
    try {
      total += sizeOf(input);
    } catch {
      // It is reported in its turn.
    }
  }
  if (!Number.isNaN(total)) call.total = total;
}

interface Entry<T, D> {
  result?: Outcome<T, D>;
  next?: Entry<T, D>;
}

export async function* hashEach<T, D>(
  call: Call,
  inputs: Inputs<T>,
  { digestOf, sizeOf, lookahead = LOOKAHEAD }: ListWork<T, D>,
): AsyncGenerator<Outcome<T, D>, void, undefined> {
  const { turn } = call.scheduler;
  const iterator = iteratorOf(inputs);
  // The entries after `given` are those whose results are still to be given.
  let given: Entry<T, D> = {};
  let last = given;
  let ahead = 0;
  let running = 0;
  let bytes = 0;
  let inputsEnded = false;
  const room = new Signal();
  const change = new Signal();
  const count: Count = (more) => {
    bytes += more;
    call.report(bytes);
  };

  async function start(input: T, entry: Entry<T, D>): Promise<void> {
    running++;
    try {
      entry.result = { input, digest: await digestOf(input, count) };
    } catch (error) {
      entry.result = { input, error: error as Error };
    }
    if (--running === 0 || entry === given.next) change.notify();
  }

  // Runs beside the results, so that a slow supply of inputs holds none of them back.
  async function takeInputs(): Promise<void> {
    for (;;) {
      const waiting = turn.pace(ITEM_COST);
      if (waiting) await waiting;
      while (ahead >= (given.next?.result ? LOOKAHEAD : lookahead)) await room.wait();
      call.check();
      const coming = iterator.next();
      const step = isThenable(coming) ? await coming : coming;
      if (step.done) return;
      call.check();
      ahead++;
      last = last.next = {};
      void start(step.value, last);
    }
  }

  call.start();
  try {
    if (sizeOf && call.onProgress && Array.isArray(inputs)) await totalSize(call, inputs, sizeOf);
    const taking = call.race(takeInputs());
    const onEnd = (): void => {
      inputsEnded = true;
      change.notify();
    };
    // An abort releases the inputs at once, even while the caller is not asking for results.
    taking.then(onEnd, () => {
      releaseUnawaited(() => iterator.return?.());
      onEnd();
    });
    while (given.next || !inputsEnded) {
      call.check();
      if (given.next?.result) {
        given = given.next;
        if (--ahead === LOOKAHEAD / 2) room.notify();
        yield given.result as Outcome<T, D>;
        const waiting = turn.pace(ITEM_COST);
        if (waiting) await waiting;
      } else {
        room.notify();
        await change.wait();
      }
    }
    // A failure of the inputs comes after the results before it.
    await taking;
    call.reportEnd();
  } finally {
    call.fail(new Error('The results are no longer wanted.'));
    do await (running > 0 ? change.wait() : undefined);
    while (running > 0);
  }
}
