import type { Data } from '../core/input.js';

/** Undefined stands for the end. */
export type Chunk = Data | undefined;

/** Anything that is read from start to end. It has taken hold of its source once it exists. */
export interface Reader {
  /** How many bytes are to come in all, once that is known. */
  readonly total?: number | undefined;
  /** Whether a chunk stays the source's, which might change it while other code runs. */
  readonly lends?: boolean;
  /** The most to hash in one go, if that is not the scheduler's usual. */
  readonly pieceSize?: number;
  /** The next chunk, which need only last until the next call. */
  read(): Chunk | Promise<Chunk>;
  /** For a source whose chunks may come unasked. `take` is done with each when it returns. */
  watch?(take: (chunk: Data) => void): void;
  /** Releases the source, also in the middle of a read. It never fails. */
  close(): void | Promise<void>;
}

export const isThenable = <T>(value: T | PromiseLike<T>): value is PromiseLike<T> =>
  typeof (value as Partial<PromiseLike<T>> | undefined)?.then === 'function';

export function ignore(): void {}

/** A stalled source may never confirm its release, so nothing waits for it or hears it fail. */
export function releaseUnawaited(release: () => unknown): void {
  new Promise((resolve) => resolve(release())).catch(ignore);
}
