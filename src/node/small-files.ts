// Small files of a list: open, read, close, and one batch for many. A trip through the thread pool
// would cost more than all of that.
import { constants, openSync, readSync } from 'node:fs';
import { digestEach } from '../batch/batches.js';
import type { Digest, Format } from '../core/format.js';
import type { Turn } from '../scheduler/turn.js';
import { closeQuietly } from './descriptor.js';

/** Files below this size are small. */
export const SMALL_FILE = 2 ** 17;
const BATCH_BUFFER_SIZE = 2 ** 20;
/** Opening, reading and closing take about as long as hashing this many bytes. */
const FILE_COST = 4096;

/** Undefined unless all of the file came in one read. Whatever went wrong, the long way will tell. */
function readWhole(
  path: string | Buffer,
  room: Buffer,
  at: number,
  size?: number,
): number | undefined {
  let fd: number | undefined;
  try {
    // Should a pipe have taken the file's place, opening it must not stall.
    fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const count = readSync(fd, room, at, SMALL_FILE, 0);
    if (count === SMALL_FILE) return undefined;
    return count === size || readSync(fd, room, at + count, 1, count) === 0 ? count : undefined;
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeQuietly(fd);
  }
}

export class SmallFiles<F extends Format> {
  private room: Buffer | undefined;
  private filled = 0;
  private readonly contents: Uint8Array[] = [];
  private readonly resolvers: ((digest: Digest<F>) => void)[] = [];

  constructor(
    private readonly format: F,
    private readonly turn: Turn,
  ) {}

  /** Undefined if the file is not small after all. `size` is its size, where that is known. */
  digestOf(
    path: string | Buffer,
    size: number | undefined,
    onRead: (bytes: number) => void,
  ): Promise<Digest<F>> | undefined {
    this.room ??= Buffer.allocUnsafeSlow(BATCH_BUFFER_SIZE);
    if (this.filled + SMALL_FILE > BATCH_BUFFER_SIZE) this.flush();
    const count = readWhole(path, this.room, this.filled, size);
    this.turn.spend(FILE_COST + (count ?? 0));
    if (count === undefined) return undefined;
    onRead(count);
    if (this.contents.length === 0) void this.turn.next().then(() => this.flush());
    this.contents.push(new Uint8Array(this.room.buffer, this.filled, count));
    this.filled += count;
    return new Promise((resolve) => this.resolvers.push(resolve));
  }

  private flush(): void {
    const digests = digestEach(this.contents, false, this.format);
    for (let n = 0; n < digests.length; n++) this.resolvers[n](digests[n]);
    this.contents.length = this.resolvers.length = this.filled = 0;
  }
}
