// Those who do a job's work: the calling thread, and any others that it is given.
import { copyState, newState, type State } from '../core/state.js';
import { type Failure, ReadLoop } from './read-loop.js';
import type { ByteRange, Reader } from './reader.js';

/** A range of a Blob or a file, as plain data that can be sent to another thread. */
export interface Task<S> extends ByteRange {
  readonly source: S;
  /** The bytes that are expected. */
  readonly size: number;
  /** What to go on from. It is left as it is. */
  readonly state?: State;
  /** It may stall, as a pipe does, so it is read apart from the rest, on the calling thread. */
  readonly apart?: boolean;
}

export type Open<S> = (task: Task<S>, crowd: number) => Reader;

export interface Assignment<S> {
  readonly task: Task<S>;
  /** The state may fall back, when another thread starts the task over. */
  advanced(state: State): void;
  settled(failure?: Failure): void;
}

export interface Crew<S> {
  add(assignment: Assignment<S>): void;
  /** Resolves once everything is released. */
  stop(): Promise<unknown>;
}

export class LocalCrew<S> implements Crew<S> {
  private readonly together = new ReadLoop();
  private readonly apart = new ReadLoop(1);

  constructor(private readonly open: Open<S>) {}

  add({ task, advanced, settled }: Assignment<S>): void {
    const state = task.state ? copyState(task.state) : newState();
    (task.apart ? this.apart : this.together).add({
      state,
      open: (crowd) => this.open(task, crowd),
      advanced: () => advanced(state),
      settled,
    });
  }

  stop(): Promise<unknown> {
    return Promise.all([this.together.stop(), this.apart.stop()]);
  }
}
