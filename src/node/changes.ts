// Tells from a file's status before and after a read whether the bytes that were read can be trusted.
// Every way of reading a file uses this, on every thread.
import { readSync, type Stats } from 'node:fs';
import { digestOf } from '../core/message.js';

/**
 * The part of a file's status that shows a change. The inode is no part of it, since some disks give
 * one file a new inode at each `stat`.
 */
export type FileVersion = Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs'>;

/**
 * What is kept of a file that is opened now and read later. Reading it twice then would not show a
 * write in between, so a sample of the content is kept. It is plain data, which a worker can be sent.
 */
export interface Snapshot extends FileVersion {
  readonly sample: string;
}

/**
 * What happened to a file. For `grown` and `unsure`, the caller has to read the same bytes again
 * and compare. A file that has grown may have been rewritten as well, and a rewrite that restores
 * the modification time looks like a `chmod`.
 */
export type Change = 'none' | 'grown' | 'unsure' | 'rewritten';

/**
 * File times come from a clock whose tick can be this long, so two writes may get the same time.
 */
const CLOCK_TICK_MS = 16;

const SAMPLE_SIZE = 4096;

/** Returns a digest of the start, the middle and the end of a file's first `size` bytes. */
function sampleOf(fd: number, size: number): string {
  const length = Math.min(size, SAMPLE_SIZE);
  const bytes = new Uint8Array(3 * length);
  [0, Math.floor((size - length) / 2), size - length].forEach((position, n) => {
    readSync(fd, bytes, n * length, length, position);
  });
  return digestOf(bytes, false, 'hex');
}

export const snapshotOf = (fd: number, { size, mtimeMs, ctimeMs }: FileVersion): Snapshot => ({
  size,
  mtimeMs,
  ctimeMs,
  sample: sampleOf(fd, size),
});

export const differsFrom = ({ size, sample }: Snapshot, fd: number): boolean =>
  sampleOf(fd, size) !== sample;

export const wasChangedWithin = (ms: number, { ctimeMs }: FileVersion): boolean =>
  Math.abs(Date.now() - ctimeMs) < ms;

/**
 * Compares two versions of a file. `after` has to be fresh, since it is compared with the clock.
 */
export function changeBetween(before: FileVersion, after: FileVersion): Change {
  if (after.size < before.size) return 'rewritten';
  if (after.size > before.size) return 'grown';
  // Files under /proc have a size of 0, and times that say nothing about their content.
  if (after.size === 0) return 'none';
  if (after.mtimeMs !== before.mtimeMs) return 'rewritten';
  const mayHideWrite = after.ctimeMs !== before.ctimeMs || wasChangedWithin(CLOCK_TICK_MS, after);
  return mayHideWrite ? 'unsure' : 'none';
}

export function changedError(path: string | Buffer | number): Error {
  const error = new Error(`The file changed while it was being hashed: '${path}'. Try again.`);
  return Object.assign(error, { code: 'ERR_FILE_CHANGED', path: `${path}` });
}
