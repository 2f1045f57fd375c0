// What every asynchronous call has: a format, a way to be stopped, and progress to report.
import { wrongType } from '../core/errors.js';
import type { Format } from '../core/format.js';
import { type FormatOptions, formatOption } from '../core/options.js';
import type { Failure } from './read-loop.js';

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

export class Job<F extends Format = Format> {
  readonly format: F;
  total: number | undefined;
  /** Called the moment that the job fails, so that no more is hashed. */
  onFailure: (() => void) | undefined;
  private readonly signal: AbortSignal | undefined;
  private readonly onProgress: AsyncOptions['onProgress'];
  private reported: number | undefined;
  private failure: Failure | undefined;
  private waiter: (() => void) | undefined;

  constructor(options: AsyncOptions<F> | undefined) {
    this.format = formatOption(options) as F;
    this.signal = options?.signal ?? undefined;
    this.onProgress = options?.onProgress ?? undefined;
    if (this.signal !== undefined && typeof this.signal.addEventListener !== 'function') {
      throw wrongType('signal must be an AbortSignal', this.signal, 'Use controller.signal');
    }
    if (this.onProgress !== undefined && typeof this.onProgress !== 'function') {
      throw wrongType('onProgress must be a function', this.onProgress);
    }
  }

  get wantsProgress(): boolean {
    return this.onProgress !== undefined;
  }

  private readonly abort = (): void => {
    const reason: unknown = this.signal?.reason;
    // Signals from before 2022 carry no reason.
    const fallback = Object.assign(new Error('The hash was aborted.'), { name: 'AbortError' });
    this.fail(reason === undefined ? fallback : reason);
  };

  listen(): void {
    if (this.signal?.aborted) this.abort();
    else this.signal?.addEventListener('abort', this.abort);
  }

  unlisten(): void {
    this.signal?.removeEventListener('abort', this.abort);
  }

  fail(error: unknown): void {
    if (this.failure) return;
    this.failure = { error };
    this.unlisten();
    this.onFailure?.();
    this.wake();
  }

  check(): void {
    if (this.failure) throw this.failure.error;
  }

  /** Waits for `wake` or a failure. There is one waiter at most. */
  sleep(): Promise<void> {
    return new Promise((resolve) => {
      if (this.failure) resolve();
      else this.waiter = resolve;
    });
  }

  wake(): void {
    this.waiter?.();
    this.waiter = undefined;
  }

  report(bytes: number): void {
    if (bytes > (this.reported ?? 0)) this.emit(bytes);
  }

  /** Even a job of no bytes reports once. */
  reportEnd(): void {
    if (this.reported === undefined) this.emit(this.total ?? 0);
    else this.report(this.total ?? 0);
    this.check();
  }

  private emit(bytes: number): void {
    if (this.failure) return;
    this.reported = bytes;
    // The source has grown, or never knew its size.
    if (this.total !== undefined && bytes > this.total) this.total = undefined;
    try {
      this.onProgress?.call(undefined, { bytes, total: this.total });
    } catch (error) {
      this.fail(error);
    }
  }
}
