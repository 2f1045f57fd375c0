// What passes between the calling thread and the others.
import type { RawPart, Task } from '../async/pump.js';
import type { State } from '../core/state.js';
import type { EngineName } from '../engine/kernel.js';

export type Order<S> =
  | { kind: 'ping' }
  | { kind: 'hash'; id: number; engine: EngineName; task: Task<S>; state: State }
  /** The caller is done with the oldest part that it had been sent. */
  | { kind: 'taken'; id: number }
  | { kind: 'stop'; id: number };

export interface Update {
  id: number;
  state: State;
  /** Finished since the last update. */
  parts: RawPart[];
  /** An error would lose its fields on the way, so the caller repeats a failed task to get it. */
  outcome?: 'done' | 'failed';
}

/** Plain objects and arrays, which is all that a Firefox extension may read of a message. */
export interface Report {
  /** None in the answer to a ping. */
  updates: Update[];
}
