// Hashes a batch of small files on one thread: open, read, close, and the lanes for many at once.
// A trip through Node's thread pool would cost more than all of that.
import { constants, openSync, readSync, statSync } from 'node:fs';
import type { Call } from '../async/call.js';
import { digestEach } from '../batch/batches.js';
import type { Digest, Format } from '../core/format.js';
import { closeQuietly, newReadBuffer } from './descriptor.js';
import type { TaskSource } from './file.js';

/** Files below this size are small. */
const SMALL_FILE = 2 ** 17;
const BUFFER_SIZE = 2 ** 20;
/** Opening, reading and closing take about as long as hashing this many bytes. */
const FILE_COST = 4096;

/** Plain data, which can be sent to a worker. */
export interface FileBatch {
  readonly format: Format;
  readonly sources: TaskSource[];
  /** For each, whether a folder's listing has shown that it is a regular file. That spares a call. */
  readonly areRegular: boolean[];
}

export interface BatchResult {
  /** None for a file that is not small, or could not be read. Hashing it alone will tell why. */
  readonly digests: (Digest<Format> | undefined)[];
  readonly bytes: number;
}

export type HashBatch = (batch: FileBatch) => Promise<BatchResult>;

/** The batches of a thread share it, so nothing is left in it across an `await`. */
let buffer: Uint8Array | undefined;

/** Returns the file's size, or undefined unless all of it came in one read. */
function readWhole(
  source: TaskSource,
  isRegular: boolean,
  into: Uint8Array,
  at: number,
): number | undefined {
  if (typeof source === 'number') return undefined;
  const path = typeof source === 'string' ? source : Buffer.from(source);
  let fd: number | undefined;
  try {
    // Merely opening a pipe or a device can have an effect.
    const stats = isRegular ? undefined : statSync(path);
    if (stats && (!stats.isFile() || stats.size >= SMALL_FILE)) return undefined;
    // Should a pipe have taken the file's place, opening it must not stall.
    fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const count = readSync(fd, into, at, SMALL_FILE, 0);
    if (count === SMALL_FILE) return undefined;
    return count === stats?.size || readSync(fd, into, at + count, 1, count) === 0
      ? count
      : undefined;
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeQuietly(fd);
  }
}

/** Goes on from where `digests` ends, until the buffer is full or the turn is over. Returns the bytes. */
function hashSome(
  { scheduler: { turn } }: Call,
  batch: FileBatch,
  digests: BatchResult['digests'],
): number {
  buffer ??= newReadBuffer(BUFFER_SIZE);
  const contents: Uint8Array[] = [];
  const indexes: number[] = [];
  let filled = 0;
  do {
    const index = digests.push(undefined) - 1;
    const size = readWhole(batch.sources[index], batch.areRegular[index], buffer, filled);
    turn.spend(FILE_COST + (size ?? 0));
    if (size === undefined) continue;
    contents.push(buffer.subarray(filled, filled + size));
    indexes.push(index);
    filled += size;
  } while (
    digests.length < batch.sources.length &&
    filled + SMALL_FILE <= BUFFER_SIZE &&
    !turn.isOver
  );
  digestEach(contents, false, batch.format).forEach((digest, n) => {
    digests[indexes[n]] = digest;
  });
  return filled;
}

export async function hashSmallFiles(call: Call, batch: FileBatch): Promise<BatchResult> {
  const { turn } = call.scheduler;
  const digests: BatchResult['digests'] = [];
  let bytes = 0;
  while (digests.length < batch.sources.length) {
    while (turn.isOver) await turn.next();
    call.check();
    bytes += hashSome(call, batch, digests);
  }
  return { digests, bytes };
}
