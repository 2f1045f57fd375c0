// Hashes a batch of small files on one thread. It reads them synchronously, and hashes many at once
// in the SIMD lanes. For a small file, a call on Node's thread pool would cost more than all of
// that.
import { constants, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import type { Call } from '../async/call.js';
import { digestEach } from '../batch/batches.js';
import type { Digest, Format } from '../core/format.js';
import { changeBetween } from './changes.js';
import { closeQuietly, newReadBuffer } from './descriptor.js';
import { type FileSource, sizeIn } from './open-file.js';

/** Files below this size are small. */
export const SMALL_FILE = 2 ** 17;
export const BATCH_BYTES = 2 ** 20;
/** Opening, reading and closing take about as long as hashing this many bytes. */
export const FILE_COST = 4096;

/** Plain data, which can be sent to a worker. A Buffer arrives there as a Uint8Array. */
export interface FileBatch {
  readonly format: Format;
  readonly sources: (FileSource | Uint8Array)[];
  /** For each source, whether a folder's listing has shown that it is a regular file. */
  readonly areRegular: boolean[];
}

export interface BatchResult {
  /** For each file its digest, or else its size if it has to be hashed alone. */
  readonly outcomes: (Digest<Format> | number)[];
  readonly bytes: number;
}

export type HashBatch = (batch: FileBatch) => Promise<BatchResult>;

/** The batches of a thread share this buffer, so nothing is left in it across an `await`. */
let buffer: Uint8Array | undefined;

const isSmall = (stats: Stats): boolean => stats.isFile() && stats.size < SMALL_FILE;

/**
 * Reads a small file into the shared buffer, from the offset `at`, and returns its content. A file
 * that is large, special, unreadable or changing has to be hashed alone, which also gives the right
 * error. For such a file this returns its size, as `sizeOfFile` would.
 */
export function readSmallFile(
  source: FileSource | Uint8Array,
  isRegular = false,
  at = 0,
): Uint8Array | number {
  if (typeof source === 'number') return Number.NaN;
  const path = typeof source === 'string' ? source : Buffer.from(source);
  buffer ??= newReadBuffer(BATCH_BYTES);
  let fd: number | undefined;
  try {
    // Merely opening a pipe or a device can have an effect, so an unknown file is looked at first.
    let before = isRegular ? undefined : statSync(path);
    if (before && !isSmall(before)) return sizeIn(before);
    // If a pipe has taken the file's place since, O_NONBLOCK keeps this from waiting for a writer.
    fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    before ??= fstatSync(fd);
    if (!isSmall(before)) return sizeIn(before);
    const count = readSync(fd, buffer, at, SMALL_FILE, 0);
    const isWhole = count === before.size && changeBetween(before, fstatSync(fd)) === 'none';
    return isWhole ? buffer.subarray(at, at + count) : before.size;
  } catch {
    return 0;
  } finally {
    if (fd !== undefined) closeQuietly(fd);
  }
}

/** Adds outcomes until the buffer is full or the turn is over. Returns how many bytes it hashed. */
function hashSome(
  { scheduler: { turn } }: Call,
  batch: FileBatch,
  outcomes: BatchResult['outcomes'],
): number {
  const read: { index: number; content: Uint8Array }[] = [];
  let filled = 0;
  do {
    const index = outcomes.length;
    const content = readSmallFile(batch.sources[index], batch.areRegular[index], filled);
    turn.spend(FILE_COST);
    outcomes.push(typeof content === 'number' ? content : '');
    if (typeof content === 'number') continue;
    turn.spend(content.length);
    read.push({ index, content });
    filled += content.length;
  } while (
    outcomes.length < batch.sources.length &&
    filled + SMALL_FILE <= BATCH_BYTES &&
    !turn.isOver
  );
  // The longest go first, so that the short ones fill the other lanes meanwhile.
  read.sort((a, b) => b.content.length - a.content.length);
  const contents = read.map(({ content }) => content);
  digestEach(contents, false, batch.format).forEach((digest, n) => {
    outcomes[read[n].index] = digest;
  });
  return filled;
}

export async function hashSmallFiles(call: Call, batch: FileBatch): Promise<BatchResult> {
  const { turn } = call.scheduler;
  const outcomes: BatchResult['outcomes'] = [];
  let bytes = 0;
  while (outcomes.length < batch.sources.length) {
    while (turn.isOver) await turn.next();
    call.check();
    bytes += hashSome(call, batch, outcomes);
  }
  return { outcomes, bytes };
}
