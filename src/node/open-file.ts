// The read position in an open file, and what follows if the file turns out to have changed.
import type { Stats } from 'node:fs';
import { fstatSync, readSync } from 'node:fs';
import { digestState } from '../core/running.js';
import type { State } from '../core/state.js';
import { type ByteRange, checkWithin } from '../sources/reader.js';
import {
  type Change,
  changeBetween,
  changedError,
  differsFrom,
  type FileVersion,
  type Snapshot,
} from './changes.js';

/** A path or a descriptor. A descriptor is read from its current position, and is left open. */
export type FileSource = string | Buffer | number;

/** A pipe, socket or device: it has no size, and reading it may stall. */
export const isSpecial = (stats: Stats): boolean => !stats.isFile() && !stats.isDirectory();

/** The bytes to expect: NaN for a file that may stall, and 0 for a folder. */
export function sizeIn(stats: Stats): number {
  if (isSpecial(stats)) return Number.NaN;
  return stats.isFile() ? stats.size : 0;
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

/**
 * How long to wait for an append to finish. An append sets the file's time before its size, and in
 * between it looks like a rewrite.
 */
const MAX_APPEND_MS = 100;

export class OpenFile {
  readonly stats: Stats;
  ended = false;
  total: number | undefined;
  /**
   * The offset of the next read. A pipe cannot seek, so it starts at 0 and drops the bytes before
   * the range.
   */
  private position: number;
  /** The file's size, or 0 if that is unknown, as for a pipe or a file under /proc. */
  private readonly size: number;
  private readonly isSeekable: boolean;
  /** Set by a read that may have been the last, until `checkEnd` has decided. */
  private lastRead: 'empty' | 'short' | undefined;
  private waitedMs = 0;
  private needsSecondPass = false;
  private isSecondPass = false;
  private readonly version: FileVersion;

  /** `snapshot` tells which version to hash, if the file was opened earlier and may have changed since. */
  constructor(
    readonly fd: number,
    private readonly source: FileSource,
    private range: ByteRange,
    private readonly snapshot?: Snapshot,
  ) {
    const { start, end } = range;
    this.stats = fstatSync(fd);
    this.version = snapshot ?? this.stats;
    this.size = this.stats.isFile() ? this.version.size : 0;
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
    this.position += bytes.length;
    if (this.snapshot) this.leaveOutAppended(from);
    const { start, end } = this.range;
    // A short read that ends at the file's size counts as the last one. That saves the empty read.
    const isAtSize = this.isSeekable && this.position === this.size && bytes.length < capacity;
    if (bytes.length === 0) this.lastRead = 'empty';
    else if (this.position >= end || isAtSize) this.lastRead = 'short';
    return from < start || from + bytes.length > end
      ? bytes.subarray(Math.max(0, start - from), end - from)
      : bytes;
  }

  /** Goes back to the start of the range if the bytes have to be read again, and says whether it did. */
  startSecondPass(): boolean {
    if (!this.needsSecondPass) return false;
    this.isSecondPass = true;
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
    const now = this.stats.isFile() && !this.isSecondPass ? fstatSync(this.fd) : undefined;
    const { size, version } = this;
    const mayBeMidAppend = size > 0 && now?.size === size && now.mtimeMs !== version.mtimeMs;
    if (mayBeMidAppend && this.waitedMs++ < MAX_APPEND_MS) return false;
    const hasMore = this.lastRead === 'short' && now !== undefined && now.size > size;
    this.lastRead = undefined;
    this.ended = !hasMore || this.position >= this.range.end;
    if (this.ended && !this.isSecondPass) this.endFirstPass(now);
    return true;
  }

  /** Ends the range at the snapshot's size, if the read at `from` has reached bytes added since. */
  private leaveOutAppended(from: number): void {
    const { size } = this;
    // Some virtual files are longer than their size says, and those are read to their end.
    if (from > size || this.position <= size || fstatSync(this.fd).size <= size) return;
    this.range = { start: this.range.start, end: size };
    this.position = size;
  }

  /**
   * Whether a file that ended early was truncated and written again, as `cp -p` does. Files under
   * /sys end early too, and so does standard input that was partly read before.
   */
  private wasRefilled(now: Stats, change: Change): boolean {
    if (change === 'grown' || (this.isSeekable && now.ctimeMs !== this.version.ctimeMs))
      return true;
    return readSync(this.fd, new Uint8Array(1), 0, 1, this.isSeekable ? this.position : null) > 0;
  }

  private endFirstPass(now: Stats | undefined): void {
    const change = now ? changeBetween(this.version, now) : 'none';
    if (now && change !== 'none') {
      const wasCutShort = this.position < Math.min(this.size, this.range.end);
      if (
        change === 'rewritten' ||
        (wasCutShort && this.wasRefilled(now, change)) ||
        (this.snapshot && differsFrom(this.snapshot, this.fd))
      )
        throw changedError(this.source);
      this.needsSecondPass = this.isSeekable && !wasCutShort;
    }
    checkWithin(this.range, this.position);
    if (this.isSeekable && this.range.end === Infinity && this.position === 0) this.total = 0;
  }
}
