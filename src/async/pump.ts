// The loop that reads chunks from a source and feeds them to the scheduler.
import type { Data } from '../core/input.js';
import type { State } from '../core/state.js';
import { Feeder, type FeedOptions } from '../scheduler/feeder.js';
import { type ByteRange, chunkFrom, isThenable, type Reader } from '../sources/reader.js';
import type { Call } from './call.js';

/**
 * An empty chunk counts as this many bytes of work, so that an endless run of them still yields.
 */
const EMPTY_COST = 512;

/** A promise that hashing has to wait for, or undefined if it may go on. */
export type Backpressure = Promise<unknown> | undefined;

export interface RawPart extends ByteRange {
  readonly digest: Uint8Array;
  /** Which of the task's `partSizes` it was cut at. */
  readonly sizeIndex: number;
}

/**
 * Called whenever more has been hashed, with the source's size if that is known, and with each
 * finished part if the task has parts. It may throw.
 */
export type ProgressCallback = (total: number | undefined, part?: RawPart) => Backpressure;

/** Feeds the states everything that the reader gives. It does not close the reader. */
export async function pumpInto(
  call: Call,
  reader: Reader,
  states: readonly State[],
  options: FeedOptions,
): Promise<void> {
  const feeder = new Feeder(call.scheduler, states, {
    reusesChunks: reader.reusesChunks,
    ...options,
  });
  reader.watch?.((chunk) => {
    try {
      call.check();
      feeder.feedNow(chunk)?.catch(call.fail);
    } catch (error) {
      call.fail(error);
    }
  });

  const feed = (chunk: Data): Backpressure =>
    chunk.length > 0 ? feeder.feed(chunk) : call.scheduler.turn.pace(EMPTY_COST);

  // The loop awaits only real promises, since a microtask takes longer than hashing a small chunk.
  async function loop(): Promise<void> {
    // This makes sure that `onProgress` is not called before the function has returned its promise.
    if (call.onProgress) await undefined;
    for (;;) {
      call.check();
      const reading = reader.read();
      const chunk = chunkFrom(reader, isThenable(reading) ? await reading : reading);
      call.check();
      if (chunk === undefined) return feeder.flush();
      const waiting = feed(chunk);
      if (waiting) await waiting;
    }
  }

  try {
    await call.race(loop());
  } finally {
    feeder.leave();
  }
}

/** Feeds one state everything that the reader gives, and reports progress after each piece. */
export async function pump(
  call: Call,
  reader: Reader,
  state: State,
  onProgress?: ProgressCallback,
): Promise<void> {
  const afterPiece = (): undefined => {
    call.check();
    onProgress?.(reader.total);
  };
  await pumpInto(call, reader, [state], { afterPiece, pieceSize: reader.pieceSize });
  // An empty source has had no piece, and still has to report its progress.
  afterPiece();
}

export async function pumpAndClose(
  call: Call,
  reader: Reader,
  state: State,
  onProgress: ProgressCallback,
): Promise<void> {
  try {
    await pump(call, reader, state, onProgress);
  } finally {
    await reader.close();
  }
}

/** A range of a Blob or a file, as plain data that can be sent to another thread. */
export interface Task<S> extends ByteRange {
  readonly source: S;
  /** The bytes that are expected. */
  readonly size: number;
  /** Set if the range is one part of an upload, whose other parts have tasks of their own. */
  readonly isPart?: boolean;
  /** If this is set, the source is cut into parts at each of these sizes. */
  readonly partSizes?: readonly number[];
  /** Whether a task that has `partSizes` also needs the digest of the whole. */
  readonly wantsWhole?: boolean;
}

/** Feeds a state the bytes of a task, and has released the source by the time that it settles. */
export type HashTask<S> = (
  call: Call,
  task: Task<S>,
  state: State,
  onProgress: ProgressCallback,
) => Promise<void>;

export const taskOf = <S>(source: S, { start, end }: ByteRange): Task<S> => ({
  source,
  start,
  end,
  size: end - start,
});
