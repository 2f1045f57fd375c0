// Where reading stands in an open file, and what its end means. Both file readers build on it.
import { closeSync, fstatSync, type Stats } from 'node:fs';
import { type ByteRange, checkWithin } from '../stream/reader.js';

/** A path, or a descriptor that is read from where it stands and is left open. */
export type FileSource = string | Buffer | number;

/** A pipe, socket or device: it has no size, and reading it may stall. */
export const isSpecial = (stats: Stats): boolean => !stats.isFile() && !stats.isDirectory();

export function changedError(path: FileSource): Error {
  const error = new Error(`The file changed while it was being hashed: '${path}'. Try again.`);
  return Object.assign(error, { code: 'ERR_FILE_CHANGED', path: `${path}` });
}

/** Node names the path when opening fails, but not when reading does. */
export function withPath(error: unknown, path: FileSource): unknown {
  const failure = error as NodeJS.ErrnoException;
  if (failure.syscall && failure.path === undefined && typeof path !== 'number') {
    failure.path = `${path}`;
    failure.message += ` '${path}'`;
  }
  return error;
}

export class OpenFile {
  ended = false;
  total: number | undefined;
  /** A pipe's position starts at 0, and what comes before the range is read and dropped. */
  private position: number;
  private size = 0;
  private seeks = true;
  private closed = false;

  constructor(
    readonly fd: number,
    private readonly source: FileSource,
    private readonly range: ByteRange,
  ) {
    this.position = range.start;
  }

  measure(): void {
    const stats = fstatSync(this.fd);
    const { start, end } = this.range;
    this.seeks = typeof this.source !== 'number' && (stats.isFile() || stats.isBlockDevice());
    // Files under /proc report a size of 0, and so tell nothing.
    this.size = stats.isFile() ? stats.size : 0;
    if (this.size === 0 && start > 0) this.seeks = false;
    if (!this.seeks) this.position = 0;
    if (this.seeks && this.size > 0) {
      checkWithin(this.range, this.size);
      this.total = Math.min(end, this.size) - start;
    } else if (end < Infinity) {
      this.total = end - start;
    }
  }

  /** The length and position of the next read. */
  request(room: Uint8Array): [length: number, position: number | null] {
    return [
      Math.min(room.length, this.range.end - this.position),
      this.seeks ? this.position : null,
    ];
  }

  /** Notes that a read gave these bytes, and returns those that lie in the range. */
  took(bytes: Uint8Array): Uint8Array {
    const skipped = this.range.start - this.position;
    this.position += bytes.length;
    this.ended = bytes.length === 0 || this.position === this.range.end;
    if (bytes.length === 0) this.checkEnd();
    return skipped > 0 ? bytes.subarray(skipped) : bytes;
  }

  close(): void {
    if (this.closed || typeof this.source === 'number') return;
    this.closed = true;
    try {
      closeSync(this.fd);
    } catch {
      // Nothing was written, so nothing is lost.
    }
  }

  // Files under /sys end before their size too, but that size stays as it was.
  private checkEnd(): void {
    const size = this.size > 0 ? fstatSync(this.fd).size : 0;
    if (size < this.size || (size !== this.size && this.position < this.size)) {
      throw changedError(this.source);
    }
    checkWithin(this.range, this.position);
    if (this.seeks && this.range.end === Infinity && this.position === 0) this.total = 0;
  }
}
