// Deals a job's tasks out to threads. Whatever a thread cannot finish, the calling thread does.
import { getEngine } from '../engine/choice.js';
import { type Assignment, type Crew, LocalCrew, type Open, type Task } from './crew.js';
import { giveWay, turnIsOver } from './pace.js';
import type { Client, Thread, ThreadPool } from './thread-pool.js';
import type { Report } from './thread-protocol.js';

/** Opening a source takes about as long as hashing this many bytes. */
const COST_OF_OPENING = 2 ** 14;

/** Sending a File costs a browser's page time, so a long list goes in small messages. */
const TASKS_IN_A_MESSAGE = 64;

export interface Staffing {
  /** The most threads besides the calling one. */
  readonly helpers: number;
  /** Whether the calling thread takes its share, or only what no other can do. */
  readonly callerWorks: boolean;
  /** One more thread joins when each of the present ones has more bytes than this to do. */
  readonly backlog: number;
}

let lastId = 0;

/** One job's tasks on one thread. It lasts while there are any. */
class Delegation<S> implements Client {
  load = 0;
  private readonly job = ++lastId;
  private readonly assignments = new Map<number, Assignment<S>>();
  private readonly unsent: [number, Task<S>][] = [];
  private onEnd: (() => void) | undefined;

  constructor(
    private readonly thread: Thread<S>,
    private readonly fallback: Crew<S>,
    private readonly forget: () => void,
  ) {
    thread.attach(this.job, this);
  }

  add(assignment: Assignment<S>): void {
    this.assignments.set(++lastId, assignment);
    if (this.unsent.push([lastId, assignment.task]) === 1) void this.sendAll();
  }

  onReport({ updates = new Map(), stopped }: Report): void {
    for (const [id, { state, outcome }] of updates) {
      if (state) this.assignments.get(id)?.advanced(state);
      if (outcome) this.conclude(id, outcome === 'done');
    }
    if (stopped) this.end();
  }

  onDeath(): void {
    for (const id of this.assignments.keys()) this.conclude(id, false);
    this.end();
  }

  stop(): Promise<void> {
    this.assignments.clear();
    this.thread.post({ job: this.job, kind: 'stop' });
    return new Promise((resolve) => {
      this.onEnd = resolve;
    });
  }

  private async sendAll(): Promise<void> {
    do {
      // Whoever is adding gets to finish first.
      await (turnIsOver() ? giveWay() : undefined);
      this.send(
        this.unsent.splice(0, TASKS_IN_A_MESSAGE).filter(([id]) => this.assignments.has(id)),
      );
    } while (this.unsent.length > 0);
  }

  private send(tasks: [number, Task<S>][]): void {
    try {
      if (tasks[0]) this.thread.post({ job: this.job, kind: 'hash', engine: getEngine(), tasks });
    } catch {
      for (const [id] of tasks) this.conclude(id, false);
    }
  }

  private conclude(id: number, done: boolean): void {
    const assignment = this.assignments.get(id);
    if (!assignment) return;
    this.assignments.delete(id);
    if (this.assignments.size === 0) this.end();
    if (done) assignment.settled();
    else this.fallback.add(assignment);
  }

  private end(): void {
    this.thread.detach(this.job);
    this.forget();
    this.onEnd?.();
  }
}

export class ThreadedCrew<S> implements Crew<S> {
  private readonly local: LocalCrew<S>;
  private readonly caller = { load: 0, add: (work: Assignment<S>): void => this.local.add(work) };
  private readonly delegations = new Map<Thread<S>, Delegation<S>>();

  constructor(
    open: Open<S>,
    private readonly pool: ThreadPool<S>,
    private readonly staffing: Staffing,
  ) {
    this.local = new LocalCrew(open);
  }

  add(assignment: Assignment<S>): void {
    const { task, advanced, settled } = assignment;
    const hand = (!task.apart && this.leastLoaded()) || this.caller;
    const cost = task.size + COST_OF_OPENING;
    hand.load += cost;
    hand.add({
      task,
      advanced,
      settled(failure) {
        hand.load -= cost;
        settled(failure);
      },
    });
  }

  stop(): Promise<unknown> {
    const remote = [...this.delegations.values()].map((delegation) => delegation.stop());
    return Promise.all([this.local.stop(), ...(this.pool.platform.awaitsRelease ? remote : [])]);
  }

  private leastLoaded(): typeof this.caller | undefined {
    const { helpers, callerWorks, backlog } = this.staffing;
    let least = callerWorks ? this.caller : undefined;
    for (const delegation of this.delegations.values()) {
      if (!least || delegation.load < least.load) least = delegation;
    }
    if ((least && least.load <= backlog) || this.delegations.size >= helpers) return least;
    const thread = this.pool.pick(helpers, (candidate) => this.delegations.has(candidate));
    if (!thread) return least;
    const delegation = new Delegation(thread, this.local, () => this.delegations.delete(thread));
    this.delegations.set(thread, delegation);
    return delegation;
  }
}
