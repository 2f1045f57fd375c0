// What every asynchronous call has: a format, a scheduler, a way to fail, and progress to report.
import { wrongType } from '../core/errors.js';
import type { Format } from '../core/format.js';
import {
  checkNoDecoding,
  type FormatOptions,
  formatOption,
  type RestrictedOption,
} from '../core/options.js';
import { type Scheduler, schedulerForCall } from '../scheduler/scheduler.js';

export interface Progress {
  /** Hashed by this call so far. */
  bytes: number;
  /** What `bytes` will end at, or undefined where that is unknown. */
  total: number | undefined;
}

export interface AsyncOptions<F extends Format = Format> extends FormatOptions<F> {
  /** Rejects with its reason, stops reading and releases the source. */
  signal?: AbortSignal | undefined;
  /** If it throws, the call rejects with that error. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

type AbortListener = (reason: unknown) => void;
type Watch = { readonly listeners: Set<AbortListener>; onAbort(): void };

/**
 * All calls that share a signal share one listener on it, since Node warns of a leak when a signal
 * has more than ten.
 */
const watches = /* @__PURE__ */ new WeakMap<AbortSignal, Watch>();

/** Signals from before 2022 carry no reason. */
const reasonOf = ({ reason }: AbortSignal): unknown =>
  reason !== undefined
    ? reason
    : Object.assign(new Error('The hash was aborted.'), { name: 'AbortError' });

/** Returns a function that removes the listener. */
function watchSignal(signal: AbortSignal, listener: AbortListener): () => void {
  const watch: Watch = watches.get(signal) ?? {
    listeners: new Set<AbortListener>(),
    onAbort: () => Array.from(watch.listeners, (each) => each(reasonOf(signal))),
  };
  if (watch.listeners.size === 0) signal.addEventListener('abort', watch.onAbort);
  watches.set(signal, watch);
  watch.listeners.add(listener);
  return () => {
    if (watch.listeners.delete(listener) && watch.listeners.size === 0)
      signal.removeEventListener('abort', watch.onAbort);
  };
}

export class Call<F extends Format = Format> {
  readonly format: F;
  readonly scheduler: Scheduler = schedulerForCall();
  readonly onProgress: AsyncOptions['onProgress'];
  total: number | undefined;
  readonly signal: AbortSignal | undefined;
  private unwatch: (() => void) | undefined;
  private reported: number | undefined;
  private failure: { readonly error: unknown } | undefined;
  private readonly pendingRaces = new Set<(error: unknown) => void>();

  constructor(options?: AsyncOptions<F>, supported?: RestrictedOption[], takesPaths?: boolean) {
    this.format = formatOption(options, supported, takesPaths) as F;
    if (!supported?.includes('encoding')) checkNoDecoding(options);
    this.signal = options?.signal ?? undefined;
    this.onProgress = options?.onProgress ?? undefined;
    if (this.signal !== undefined && typeof this.signal.addEventListener !== 'function') {
      throw wrongType('signal must be an AbortSignal', this.signal, 'Use controller.signal');
    }
    if (this.onProgress !== undefined && typeof this.onProgress !== 'function') {
      throw wrongType('onProgress must be a function', this.onProgress);
    }
  }

  /** Does the call's work while its signal is watched. `work` is called before this returns. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    this.start();
    try {
      const result = await work();
      this.reportEnd();
      return result;
    } catch (error) {
      this.fail(error);
      throw error;
    } finally {
      this.end();
    }
  }

  /**
   * Starts to watch the signal. Generators and blocking reads cannot use `run`, so they call
   * `start` and `end` themselves.
   */
  start(): void {
    if (this.signal?.aborted) this.fail(reasonOf(this.signal));
    else if (this.signal) this.unwatch = watchSignal(this.signal, this.fail);
  }

  end(): void {
    this.unwatch?.();
  }

  /** Fails the call: each pending `race` rejects, and `check` throws from now on. */
  readonly fail = (error: unknown): void => {
    if (this.failure) return;
    this.failure = { error };
    this.end();
    for (const reject of Array.from(this.pendingRaces)) reject(error);
  };

  check(): void {
    if (this.failure) throw this.failure.error;
  }

  /**
   * Settles as `work` does, but rejects as soon as the call fails, since a source may never answer.
   */
  race<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure.error);
      this.pendingRaces.add(reject);
      void work.then(resolve, reject).then(() => this.pendingRaces.delete(reject));
    });
  }

  /**
   * Calls `onProgress`, and then throws if the call has failed, also if that callback made it fail.
   */
  report(bytes: number): void {
    if (this.onProgress && bytes > (this.reported ?? 0)) this.emit(bytes);
    this.check();
  }

  /** Reports the final progress. `onProgress` is called at least once, even for an empty source. */
  reportEnd(): void {
    if (this.reported === undefined) this.emit(this.total ?? 0);
    this.report(this.total ?? 0);
  }

  private emit(bytes: number): void {
    this.check();
    this.reported = bytes;
    // A total that has been passed is wrong, so it counts as unknown from here on.
    if (this.total !== undefined && bytes > this.total) this.total = undefined;
    try {
      this.onProgress?.call(undefined, { bytes, total: this.total });
    } catch (error) {
      this.fail(error);
    }
  }
}
