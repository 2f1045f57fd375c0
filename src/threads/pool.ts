// The workers that all calls share, and how a call's tasks are dealt out to them. Whatever a worker
// cannot finish, the calling thread does.
import type { HashTask } from '../async/pump.js';
import { Semaphore } from '../scheduler/waiting.js';
import { type Platform, Thread } from './thread.js';

export class Pool<S> {
  private threads: Thread<S>[] = [];
  private isRefused = false;

  constructor(private readonly platform: Platform<S>) {}

  /** The least busy thread that is not `taken`, or a new one while there are fewer than `most`. */
  pick(most: number, taken: (thread: Thread<S>) => boolean): Thread<S> | undefined {
    this.isRefused ||= this.threads.some(({ wasRefused }) => wasRefused);
    this.threads = this.threads.filter(({ hasEnded }) => !hasEnded);
    const [best] = this.threads
      .filter((thread) => !taken(thread))
      .sort((a, b) => a.listeners.size - b.listeners.size);
    if (best?.listeners.size === 0 || this.threads.length >= most || this.isRefused) return best;
    try {
      const thread = new Thread(this.platform);
      this.threads.push(thread);
      return thread;
    } catch {
      this.isRefused = true;
      return best;
    }
  }
}

/** Opening a source takes about as long as hashing this many bytes. */
const COST_OF_OPENING = 2 ** 14;

export interface Staffing {
  /** The most threads besides the calling one. */
  readonly helpers: number;
  /** Whether the calling thread takes its share, or only what no other can do. */
  readonly callerWorks: boolean;
  /** One more thread joins when there are more bytes than this to do for each present one. */
  readonly backlog: number;
  /** How many tasks a thread has at a time. */
  readonly atOnce: number;
}

/** A thread's share of the call. The calling thread's has no `thread`. */
interface Share<S> {
  thread: Thread<S> | undefined;
  tasks: number;
  bytes: number;
}

export function dealer<S>(hashHere: HashTask<S>, pool: Pool<S>, staffing: Staffing): HashTask<S> {
  const { helpers, callerWorks, backlog, atOnce } = staffing;
  const shares: Share<S>[] = [];
  // Tasks wait here, not on a thread, so that each goes to whichever has room first.
  const slots = new Semaphore(0);
  let undone = 0;

  const hire = (): Thread<S> | undefined =>
    pool.pick(helpers, (thread) => shares.some((share) => share.thread === thread));

  function addShare(thread: Thread<S> | undefined): void {
    shares.push({ thread, tasks: 0, bytes: 0 });
    for (let n = 0; n < atOnce; n++) slots.release();
  }

  function staffUp(): void {
    if (shares.length === 0) {
      addShare(callerWorks ? undefined : hire());
    } else if (shares.length < helpers + Number(callerWorks) && undone > backlog * shares.length) {
      const thread = shares.every(({ tasks }) => tasks > 0) && hire();
      if (thread) addShare(thread);
    }
  }

  return (call, task, state, onProgress) => {
    const cost = task.size + COST_OF_OPENING;
    undone += cost;
    staffUp();
    return slots.run(async () => {
      const [share] = shares
        .filter(({ tasks }) => tasks < atOnce)
        .sort((a, b) => a.bytes - b.bytes);
      share.tasks++;
      share.bytes += cost;
      try {
        call.check();
        // It ended while it was idle, or it died.
        if (share.thread?.hasEnded) share.thread = hire();
        const isDone = share.thread && (await share.thread.hash(call, task, state, onProgress));
        if (!isDone) await hashHere(call, task, state, onProgress);
      } finally {
        share.tasks--;
        share.bytes -= cost;
        undone -= cost;
      }
    });
  };
}
