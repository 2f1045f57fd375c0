import { checkInteger } from '../core/errors.js';
import type { Data } from '../core/input.js';

/** Text or bytes from a source, or undefined at its end. */
export type Chunk = Data | undefined;

/** What an iterator's `next` gives. */
export interface Step {
  done?: boolean | undefined;
  value?: unknown;
}

/** Anything that is read from start to end. Creating it locks or subscribes to its source. */
export interface Reader {
  /** How many bytes are to come in all, once that is known. */
  readonly total?: number | undefined;
  /** Whether the source may overwrite a chunk while other code runs. */
  readonly reusesChunks?: boolean;
  /** The most bytes to hash in one step. The default is the scheduler's `PIECE_SIZE`. */
  readonly pieceSize?: number;
  /** Returns the next chunk. It has to stay valid only until the next call. */
  read(): Chunk | Step | PromiseLike<Chunk | Step>;
  /**
   * Set if `read` returns an iterator's steps, and turns a step into its chunk. Doing that inside
   * `read` would take one more promise for each chunk, which slows small chunks down.
   */
  chunkOf?(step: Step): Chunk;
  /**
   * Set for a source that pushes its chunks. `take` has hashed or copied a chunk when it returns.
   */
  watch?(take: (chunk: Data) => void): void;
  /** Releases the source, also in the middle of a read. It never fails. */
  close(): void | Promise<void>;
}

export const isThenable = <T>(value: T | PromiseLike<T>): value is PromiseLike<T> =>
  typeof (value as Partial<PromiseLike<T>> | undefined)?.then === 'function';

export const chunkFrom = (reader: Reader, read: Chunk | Step): Chunk =>
  reader.chunkOf ? reader.chunkOf(read as Step) : (read as Chunk);

export function ignore(): void {}

/**
 * Releases a source without waiting for it, since a stalled source may never answer. Errors are
 * ignored.
 */
export function releaseInBackground(release: () => unknown): void {
  new Promise((resolve) => resolve(release())).catch(ignore);
}

export interface RangeOptions {
  /** The first byte to hash. 0 by default. */
  start?: number | undefined;
  /** The byte to stop before. The end by default. */
  end?: number | undefined;
}

export interface ByteRange {
  readonly start: number;
  /** Infinity stands for wherever the source ends. */
  readonly end: number;
}

export const WHOLE: ByteRange = { start: 0, end: Infinity };

export function rangeOption(options: RangeOptions | undefined): ByteRange {
  const { start = 0, end = Infinity } = options ?? {};
  checkInteger('start', start, 0);
  return { start, end: end === Infinity ? end : checkInteger('end', end, start) };
}

/** A bare number below this may be an index in a list, or the list's length. */
export const MAX_LIKELY_INDEX = 2 ** 16;

/**
 * Refuses a range that is given as two numbers in place of the options, unless it covers the source.
 * Ignoring it would give the digest of the whole. Small numbers have to pass, since `list.map` calls
 * a function with an index, and Bluebird's `Promise.map` with the index and the list's length.
 */
export function checkNoBareRange(start: unknown, end: unknown, sizeOf: () => number): void {
  if (typeof end !== 'number' || (start && typeof start !== 'number')) return;
  const isIndexAndLength = typeof start === 'number' && start >= 0 && start < end;
  if (isIndexAndLength && end < MAX_LIKELY_INDEX) return;
  if (!start && end >= sizeOf()) return;
  throw new TypeError(
    `A range must be given as options. Use { start: ${start ?? 0}, end: ${end} }.`,
  );
}

/** A range that the source cannot fill would give a digest of less than was asked for. */
export function checkWithin({ start, end }: ByteRange, size: number): void {
  const [name, value] = end === Infinity ? ['start', start] : ['end', end];
  if (value > size) throw new RangeError(`${name} is ${value}, but there are only ${size} bytes.`);
}
