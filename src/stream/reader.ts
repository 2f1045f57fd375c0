import { checkInteger } from '../core/errors.js';
import type { Data } from '../core/input.js';

/** Lends memory for the length of one round: `fill` writes into it and says how much. */
export type Lend = (fill: (room: Uint8Array) => number) => Uint8Array;

/** Anything that is read from start to end. */
export interface Reader {
  /** How many bytes are to come in all, once that is known. */
  readonly total?: number | undefined;
  /** Set along with the last chunk, which may be empty. */
  readonly ended: boolean;
  /** The next chunk, which need only last until the next call. */
  read(lend: Lend): Data | Promise<Data>;
  /** Releases the source, also in the middle of a read. It never fails. */
  close(): void | Promise<void>;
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

export function rangeOption(options: RangeOptions | undefined): ByteRange {
  const { start = 0, end = Infinity } = options ?? {};
  checkInteger('start', start, 0);
  return { start, end: end === Infinity ? end : checkInteger('end', end, start) };
}

/** A range that the source cannot fill would give a digest of less than was asked for. */
export function checkWithin({ start, end }: ByteRange, size: number): void {
  const [name, value] = end === Infinity ? ['start', start] : ['end', end];
  if (value > size) throw new RangeError(`${name} is ${value}, but there are only ${size} bytes.`);
}

export function ignore(): void {}

/** A stalled source may never confirm its release, so nothing waits for it or hears it fail. */
export function releaseUnawaited(release: () => unknown): void {
  new Promise((resolve) => resolve(release())).catch(ignore);
}
