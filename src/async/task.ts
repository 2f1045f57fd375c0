import type { State } from '../core/state.js';
import type { ByteRange } from '../sources/range.js';
import type { Call } from './call.js';
import type { Advanced } from './pump.js';

/** A range of a Blob or a file, as plain data that can be sent to another thread. */
export interface Task<S> extends ByteRange {
  readonly source: S;
  /** The bytes that are expected. */
  readonly size: number;
  /** Set for a pass that reports parts. */
  readonly partSize?: number;
  /** Whether that pass feeds the state too. */
  readonly wantsWhole?: boolean;
}

/** Feeds a state the bytes of a task, and has released the source by the time that it settles. */
export type HashTask<S> = (
  call: Call,
  task: Task<S>,
  state: State,
  advanced: Advanced,
) => Promise<void>;

export const taskOf = <S>(source: S, { start, end }: ByteRange): Task<S> => ({
  source,
  start,
  end,
  size: end - start,
});
