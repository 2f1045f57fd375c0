// The calling thread's handle on a worker. It pings a busy worker, and ends an idle one.
import type { Call } from '../async/call.js';
import type { ProgressCallback, RawPart, Task } from '../async/pump.js';
import { assignState, copyState, type State } from '../core/state.js';
import { getEngine } from '../engine/choice.js';
import { Notifier } from '../scheduler/waiting.js';
import { RewrittenError } from '../sources/blob.js';
import type { Reply, Update, WorkerRequest } from './serve.js';

const PING_MS = 500;
/**
 * A worker counts as dead after this many unanswered pings. A time limit would not do, since the
 * clock runs on while a tab is frozen.
 */
const MAX_UNANSWERED = 10;

/** A started worker. */
export interface Port<S> {
  post(request: WorkerRequest<S>): void;
  /** Sets whether the worker keeps the process running. It does nothing in a browser. */
  keepAlive(isBusy: boolean): void;
  terminate(): void;
}

export interface Platform<S> {
  /** Starts a worker, and throws where that is not possible. */
  start(onReply: (reply: Reply) => void, onDeath: () => void): Port<S>;
  /** How long an idle thread waits for more work. */
  readonly idleMs: number;
  /** Whether a stopped task waits until its thread has closed what it had open. */
  readonly awaitsRelease: boolean;
  onTaskStart?(): void;
  onTaskEnd?(): void;
}

export class Thread<S> {
  /** One listener for each running task. If the thread ends, each is called with no update. */
  readonly listeners = new Map<number, (update?: Update) => void>();
  hasEnded = false;
  /** Set if it died before it ever answered, which means that workers are forbidden here. */
  wasRefused = false;
  private readonly port: Port<S>;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private lastId = 0;
  private unanswered = 0;
  private hasAnswered = false;

  constructor(private readonly platform: Platform<S>) {
    this.port = platform.start(
      ({ updates }) => {
        this.hasAnswered = true;
        this.unanswered = 0;
        for (let n = 0; n < updates.length; n++) this.listeners.get(updates[n].id)?.(updates[n]);
      },
      () => {
        this.wasRefused ||= !this.hasEnded && !this.hasAnswered;
        this.end();
      },
    );
    this.setTimer();
  }

  /** Resolves to false if this thread could not do the task. The state is then as it was. */
  async hash(
    call: Call,
    task: Task<S>,
    state: State,
    onProgress: ProgressCallback,
  ): Promise<boolean> {
    const id = ++this.lastId;
    const before = copyState(state);
    if (!this.post({ kind: 'hash', id, engine: getEngine(), task, state: before })) return false;
    let latest: Update | undefined;
    const parts: RawPart[] = [];
    const updated = new Notifier();
    const stopListening = this.listen(id, (update) => {
      latest = update ?? { id, parts: [], outcome: 'failed' };
      for (let n = 0; n < latest.parts.length; n++) parts.push(latest.parts[n]);
      updated.notify();
    });
    try {
      // Updates are awaited here and not handled in the listener, so that `onProgress` runs in the
      // caller's async context, such as its `AsyncLocalStorage`.
      for (let seen: Update | undefined; !seen?.outcome; ) {
        await call.race(seen === latest ? updated.wait() : Promise.resolve());
        seen = latest as Update;
        if (seen.outcome === 'rewritten') throw new RewrittenError();
        assignState(state, seen.outcome === 'failed' ? before : (seen.state as State));
        onProgress(task.size);
        for (const part of parts.splice(0)) {
          await call.race(Promise.resolve(onProgress(task.size, part)));
          this.post({ kind: 'taken', id });
        }
      }
      return latest?.outcome === 'done';
    } finally {
      if (!latest?.outcome) this.post({ kind: 'stop', id });
      while (this.platform.awaitsRelease && !latest?.outcome) await updated.wait();
      stopListening();
    }
  }

  /** Resolves to undefined if this thread could not do the batch. */
  async hashBatch(call: Call, batch: unknown): Promise<unknown> {
    const id = ++this.lastId;
    if (!this.post({ kind: 'batch', id, engine: getEngine(), batch })) return undefined;
    const reply = new Promise<unknown>((resolve) => {
      const stopListening = this.listen(id, (update) => {
        stopListening();
        resolve(update?.result);
      });
    });
    return call.race(reply).catch(async (error) => {
      this.post({ kind: 'stop', id });
      if (this.platform.awaitsRelease) await reply;
      throw error;
    });
  }

  /** Keeps the thread watched and alive until the function that this returns is called. */
  private listen(id: number, listener: (update?: Update) => void): () => void {
    this.listeners.set(id, listener);
    if (this.listeners.size === 1) this.setTimer();
    this.platform.onTaskStart?.();
    return () => {
      this.platform.onTaskEnd?.();
      this.listeners.delete(id);
      if (this.listeners.size === 0) this.setTimer();
    };
  }

  private post(request: WorkerRequest<S>): boolean {
    try {
      if (!this.hasEnded) this.port.post(request);
      return !this.hasEnded;
    } catch {
      // A Blob that a library has made, and not the browser, cannot be sent to a worker.
      return false;
    }
  }

  // A Web Worker that dies fires no event, so a busy one is pinged.
  private setTimer(): void {
    clearTimeout(this.timer);
    if (this.hasEnded) return;
    const isIdle = this.listeners.size === 0;
    this.port.keepAlive(!isIdle);
    this.timer = setTimeout(
      () => {
        if (isIdle || this.unanswered++ >= MAX_UNANSWERED) this.end();
        this.post({ kind: 'ping' });
        this.setTimer();
      },
      isIdle ? this.platform.idleMs : PING_MS,
    );
    this.timer.unref?.();
  }

  private end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    clearTimeout(this.timer);
    this.port.terminate();
    for (const listener of Array.from(this.listeners.values())) listener();
  }
}
