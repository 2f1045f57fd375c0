// Reads in Node's thread pool, one buffer ahead of the hashing.
import { open, read, type Stats, stat } from 'node:fs';
import { type ByteRange, ignore, type Reader } from '../stream/reader.js';
import { type FileSource, isSpecial, OpenFile, withPath } from './open-file.js';

const BUFFER_SIZE = 2 ** 20;
const SMALL_BUFFER_SIZE = 2 ** 16;
const RETRY_MS = 2;

type Callback<T> = (error: NodeJS.ErrnoException | null, value: T) => void;

function call<T>(start: (done: Callback<T>) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    start((error, value) => (error ? reject(error) : resolve(value)));
  });
}

export class OverlappedReader implements Reader {
  ended = false;
  private file: OpenFile | undefined;
  private readonly buffers: Uint8Array[] = [];
  private turn = 0;
  private ahead: Promise<Uint8Array> | undefined;
  private mayStall = true;
  private closed = false;

  constructor(
    private readonly source: FileSource,
    private readonly range: ByteRange,
  ) {}

  get total(): number | undefined {
    return this.file?.total;
  }

  async read(): Promise<Uint8Array> {
    try {
      this.ahead ??= this.open().then((file) => this.fill(file));
      const chunk = await this.ahead;
      const file = this.file as OpenFile;
      this.ended = file.ended;
      if (!this.ended) {
        this.ahead = this.fill(file);
        this.ahead.catch(ignore);
      }
      return chunk;
    } catch (error) {
      throw withPath(error, this.source);
    }
  }

  /** A descriptor is closed only when no read is using it, and a pipe's read may never return. */
  close(): Promise<void> | undefined {
    this.closed = true;
    const release = (): void => this.file?.close();
    const released = Promise.resolve(this.ahead).then(release, release);
    return this.mayStall && !this.ended ? undefined : released;
  }

  private async open(): Promise<OpenFile> {
    const { source } = this;
    let fd = source as number;
    if (typeof source !== 'number') {
      // If this fails, so will opening, with the error that callers know.
      const stats = await call<Stats>((done) => stat(source, done)).catch(ignore);
      this.checkWanted();
      this.mayStall = Boolean(stats && isSpecial(stats));
      fd = await call<number>((done) => open(source, 'r', done));
    }
    this.file = new OpenFile(fd, source, this.range);
    this.file.measure();
    return this.file;
  }

  private async fill(file: OpenFile): Promise<Uint8Array> {
    this.turn ^= 1;
    const small = (file.total ?? Infinity) < SMALL_BUFFER_SIZE;
    this.buffers[this.turn] ??= Buffer.allocUnsafeSlow(small ? SMALL_BUFFER_SIZE : BUFFER_SIZE);
    const room = this.buffers[this.turn];
    for (;;) {
      this.checkWanted();
      try {
        const count = await call<number>((done) =>
          read(file.fd, room, 0, ...file.request(room), done),
        );
        return file.took(room.subarray(0, count));
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        // This is how Windows reports the end of a pipe.
        if (code === 'EOF') return file.took(room.subarray(0, 0));
        // Another process may have left standard input non-blocking.
        if (code !== 'EAGAIN') throw error;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  private checkWanted(): void {
    if (this.closed) throw new Error('The file is no longer being read.');
  }
}
