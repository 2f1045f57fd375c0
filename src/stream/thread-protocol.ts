// What passes between a job and its threads, and the thread's side of it.
import type { State } from '../core/state.js';
import { setEngine } from '../engine/choice.js';
import type { EngineName } from '../engine/kernel.js';
import { LocalCrew, type Open, type Task } from './crew.js';

const PROGRESS_MS = 20;

export type Order<S> =
  | { job: number; kind: 'ping' | 'stop' }
  | { job: number; kind: 'hash'; engine: EngineName; tasks: [id: number, task: Task<S>][] };

export interface Update {
  state?: State;
  /** An error would lose its fields on the way, so the caller repeats a failed task to get it. */
  outcome?: 'done' | 'failed';
}

export interface Report {
  job: number;
  updates?: Map<number, Update>;
  stopped?: true;
}

class Session<S> {
  readonly crew: LocalCrew<S>;
  outstanding = 0;
  private updates = new Map<number, Update>();
  private sentAt = 0;
  private due = false;

  constructor(
    open: Open<S>,
    private readonly send: (updates: Map<number, Update>) => void,
  ) {
    this.crew = new LocalCrew(open);
  }

  add(id: number, task: Task<S>): void {
    const update: Update = {};
    this.outstanding++;
    this.crew.add({
      task,
      advanced: (state) => {
        update.state = state;
        if (Date.now() - this.sentAt >= PROGRESS_MS) this.queue(id, update);
      },
      settled: (failure) => {
        update.outcome = failure ? 'failed' : 'done';
        this.outstanding--;
        this.queue(id, update);
      },
    });
  }

  /** One message carries all that a round has brought. */
  private queue(id: number, update: Update): void {
    this.updates.set(id, update);
    if (this.due) return;
    this.due = true;
    queueMicrotask(() => {
      this.send(this.updates);
      this.updates = new Map();
      this.sentAt = Date.now();
      this.due = false;
    });
  }
}

function useEngine(name: EngineName): void {
  try {
    setEngine(name);
  } catch {
    setEngine('js');
  }
}

/** Returns the handler of a thread's orders. */
export function serveOrders<S>(
  open: Open<S>,
  report: (report: Report) => void,
): (order: Order<S>) => void {
  const sessions = new Map<number, Session<S>>();
  return (order) => {
    const { job } = order;
    let session = sessions.get(job);
    if (order.kind === 'hash') {
      useEngine(order.engine);
      session ??= new Session(open, (updates) => {
        if (sessions.get(job)?.outstanding === 0) sessions.delete(job);
        report({ job, updates });
      });
      sessions.set(job, session);
      for (const [id, task] of order.tasks) session.add(id, task);
    } else if (order.kind === 'stop') {
      sessions.delete(job);
      void Promise.resolve(session?.crew.stop()).then(() => report({ job, stopped: true }));
    } else {
      report({ job });
    }
  };
}
