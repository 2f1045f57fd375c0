// Reads on the calling thread. For small files a trip through the thread pool costs more than the hash.
import { constants, openSync, readSync } from 'node:fs';
import type { ByteRange, Lend, Reader } from '../stream/reader.js';
import { OpenFile, withPath } from './open-file.js';

export class BlockingReader implements Reader {
  private readonly file: OpenFile;
  private measured = false;

  /** `expected` is the size that a regular file had just now. It spares a small one two calls. */
  constructor(
    private readonly path: string | Buffer,
    private readonly range: ByteRange,
    private readonly expected?: number,
  ) {
    // Should a pipe have taken the file's place since, opening it must not stall a whole batch.
    const flags = expected === undefined ? 'r' : constants.O_RDONLY | constants.O_NONBLOCK;
    this.file = new OpenFile(openSync(path, flags), path, range);
  }

  get total(): number | undefined {
    return this.file.total;
  }

  get ended(): boolean {
    return this.file.ended;
  }

  read(lend: Lend): Uint8Array {
    try {
      let whole = false;
      const bytes = lend((room) => {
        if (this.mayFit(room)) {
          const count = readSync(this.file.fd, room, 0, room.length, 0);
          whole = count === this.expected;
          if (whole) return count;
        }
        if (!this.measured) this.file.measure();
        this.measured = true;
        return readSync(this.file.fd, room, 0, ...this.file.request(room));
      });
      if (whole) this.file.ended = true;
      const chunk = whole ? bytes : this.file.took(bytes);
      if (this.file.ended) this.close();
      return chunk;
    } catch (error) {
      throw withPath(error, this.path);
    }
  }

  close(): void {
    this.file.close();
  }

  private mayFit(room: Uint8Array): boolean {
    const { start, end } = this.range;
    const small = this.expected !== undefined && this.expected < room.length;
    return small && !this.measured && start === 0 && end === Infinity;
  }
}
