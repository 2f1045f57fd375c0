// The read position in an open file, and the checks that the file did not change meanwhile.
import type { Stats } from 'node:fs';
import { fstatSync } from 'node:fs';
import { digestState } from '../core/running.js';
import type { State } from '../core/state.js';
import { type ByteRange, checkWithin } from '../sources/reader.js';

/** A path, or a descriptor that is read from where it stands and is left open. */
export type FileSource = string | Buffer | number;

/** A pipe, socket or device: it has no size, and reading it may stall. */
export const isSpecial = (stats: Stats): boolean => !stats.isFile() && !stats.isDirectory();

export function changedError(path: FileSource): Error {
  const error = new Error(`The file changed while it was being hashed: '${path}'. Try again.`);
  return Object.assign(error, { code: 'ERR_FILE_CHANGED', path: `${path}` });
}

/** Node names the path when opening fails, but not when reading does. */
export function addPathToError(error: unknown, path: FileSource): unknown {
  const failure = error as NodeJS.ErrnoException;
  if (failure?.syscall && failure.path === undefined && typeof path !== 'number') {
    failure.path = `${path}`;
    failure.message += ` '${path}'`;
  }
  return error;
}

/** An append sets the time first and the size after it, and its process may be held up between. */
const MAX_APPEND_MS = 100;

export class OpenFile {
  readonly stats: Stats;
  ended = false;
  total: number | undefined;
  /** A pipe's position starts at 0, and what comes before the range is read and dropped. */
  private position: number;
  /** 0 if it is unknown, as for a pipe or a file under /proc. */
  private readonly size: number;
  private readonly isSeekable: boolean;
  /** Set by a read that may have been the last, until `checkEnd` has decided. */
  private lastRead: 'empty' | 'short' | undefined;
  private waitedMs = 0;
  private pass: 'first' | 'doubted' | 'second' = 'first';

  constructor(
    readonly fd: number,
    private readonly source: FileSource,
    private range: ByteRange,
  ) {
    const { start, end } = range;
    this.stats = fstatSync(fd);
    this.size = this.stats.isFile() ? this.stats.size : 0;
    const hasPositions = this.stats.isFile() || this.stats.isBlockDevice();
    this.isSeekable = hasPositions && typeof source !== 'number' && (this.size > 0 || start === 0);
    this.position = this.isSeekable ? start : 0;
    if (this.isSeekable && this.size > 0) {
      checkWithin(range, this.size);
      this.total = Math.min(end, this.size) - start;
    } else if (end < Infinity) {
      this.total = end - start;
    }
  }

  /** The length and position of the next read. */
  nextRead(buffer: Uint8Array): [length: number, position: number | null] {
    const length = Math.min(buffer.length, this.range.end - this.position);
    return [length, this.isSeekable ? this.position : null];
  }

  /** Notes that a read gave these bytes, and returns those that lie in the range. */
  afterRead(bytes: Uint8Array, capacity = bytes.length): Uint8Array {
    const from = this.position;
    const { start, end } = this.range;
    this.position += bytes.length;
    // A read that stops short just at the size spares a small file the read that gives nothing.
    const isAtSize = this.isSeekable && this.position === this.size && bytes.length < capacity;
    if (bytes.length === 0) this.lastRead = 'empty';
    else if (this.position >= end || isAtSize) this.lastRead = 'short';
    return from < start || this.position > end
      ? bytes.subarray(Math.max(0, start - from), end - from)
      : bytes;
  }

  /**
   * A file that has grown may have been rewritten as well, and a copy may put the time back.
   * Only reading the same bytes again tells. This starts that, if it is needed.
   */
  startSecondPass(): boolean {
    if (this.pass !== 'doubted') return false;
    this.pass = 'second';
    this.range = { start: this.range.start, end: this.position };
    this.position = this.range.start;
    this.ended = false;
    return true;
  }

  checkPassesAgree(first: State, second: State): void {
    if (digestState(first, 'hex') !== digestState(second, 'hex')) throw changedError(this.source);
  }

  /**
   * To be called after each `afterRead`. Returns false if the file may be in the middle of an append.
   * The caller then waits for a millisecond, in the way that suits it, and asks again.
   */
  checkEnd(): boolean {
    if (!this.lastRead) return true;
    const now = this.size > 0 && this.pass !== 'second' ? fstatSync(this.fd) : this.stats;
    const mayBeMidAppend = now.size === this.stats.size && now.mtimeMs !== this.stats.mtimeMs;
    if (mayBeMidAppend && this.waitedMs++ < MAX_APPEND_MS) return false;
    if (this.pass === 'second') this.ended = true;
    else this.compareWith(now, this.lastRead === 'empty');
    this.lastRead = undefined;
    return true;
  }

  private compareWith(now: Stats, isEmptyRead: boolean): void {
    const hasGrown = now.size > this.stats.size;
    this.ended = isEmptyRead || !hasGrown || this.position >= this.range.end;
    if (!this.ended) return;
    const wasWritten = now.size < this.stats.size || now.mtimeMs !== this.stats.mtimeMs;
    // Files under /sys end before their size too, but that size stays as it was.
    const wasCutShort = this.position < Math.min(this.size, this.range.end);
    if (hasGrown ? wasCutShort : wasWritten) throw changedError(this.source);
    if (this.isSeekable && (hasGrown || now.ctimeMs !== this.stats.ctimeMs)) this.pass = 'doubted';
    checkWithin(this.range, this.position);
    if (this.isSeekable && this.range.end === Infinity && this.position === 0) this.total = 0;
  }
}
