// Reads in Node's thread pool, one buffer ahead of the hashing, unless it may block and that pays.
import type { Stats } from 'node:fs';
import { constants, open, openSync, read, readSync, stat } from 'node:fs';
import type { Socket } from 'node:net';
import type { ByteRange } from '../sources/range.js';
import { ignore, isThenable, type Reader } from '../sources/reader.js';
import { BUFFER_SIZE, giveBack, isCrowded, takeBuffer } from './buffers.js';
import { codeOf, releaseDescriptor, withDescriptor } from './descriptors.js';
import { closeQuietly, type FileSource, isSpecial, OpenFile, withPath } from './open-file.js';

/** With the usual pieces, the loop runs so often that compiling it slows a short run by a tenth. */
const FILE_PIECE = 2 ** 19;
const RETRY_MS = 2;
const NOTHING = new Uint8Array(0);

/**
 * A blocking call on a named pipe holds a thread of the pool until a writer comes, whatever is
 * aborted. Linux lets the event loop wait for that writer instead.
 */
const canWatchPipes = (): boolean =>
  process.platform === 'linux' && !process.versions.bun && !process.versions.deno;

type Callback<T> = (error: NodeJS.ErrnoException | null, value: T) => void;

export class FileReader implements Reader {
  readonly pieceSize: number = FILE_PIECE;
  file: OpenFile | undefined;
  private fd: number | undefined;
  private socket: Socket | undefined;
  private pipe: AsyncIterator<Uint8Array> | undefined;
  private mayStall: boolean;
  /** Of the shared buffers: the one that is being hashed, and the one that is read ahead into. */
  private readonly borrowed: Uint8Array[] = [];
  private own: Uint8Array | undefined;
  private ahead: Promise<Uint8Array> | undefined;
  private inPool: Promise<unknown> | undefined;
  private hasChunkOut = false;
  private closed = false;

  /** `mayBlock` is for what was a regular file just now, in a call that is allowed short waits. */
  constructor(
    private readonly source: FileSource,
    private readonly range: ByteRange,
    private readonly mayBlock = false,
  ) {
    this.mayStall = typeof source === 'number';
  }

  get total(): number | undefined {
    return this.file?.total;
  }

  async read(): Promise<Uint8Array | undefined> {
    if (this.hasChunkOut) this.giveBack(1);
    this.hasChunkOut = false;
    try {
      const file = this.file ?? (await this.open());
      if (file.ended && !this.ahead) return undefined;
      const chunk = await (this.ahead ?? this.fill(file));
      this.hasChunkOut = true;
      // What may stall has one buffer of its own, and a writer that works ahead already.
      this.ahead = file.ended || this.mayStall || this.blocks() ? undefined : this.fill(file);
      this.ahead?.catch(ignore);
      return chunk;
    } catch (error) {
      throw withPath(error, this.source);
    }
  }

  /** A descriptor is closed only when no call is using it, and a call on a pipe may never return. */
  close(): Promise<void> | undefined {
    this.closed = true;
    const release = (): void => {
      this.giveBack(2);
      if (this.fd === undefined) return;
      if (this.socket) this.socket.destroy();
      else closeQuietly(this.fd);
      releaseDescriptor();
    };
    if (!this.inPool) return void release();
    const released = this.inPool.then(release, release);
    return this.mayStall ? undefined : released;
  }

  /** Among many files, the trips through the pool cost more than reading ahead gains. */
  private blocks(): boolean {
    return this.mayBlock && !this.mayStall && isCrowded();
  }

  private giveBack(count: number): void {
    for (const buffer of this.borrowed.splice(0, count)) giveBack(buffer);
  }

  private async open(): Promise<OpenFile> {
    const { source } = this;
    const fd = typeof source === 'number' ? source : await this.openPath(source);
    this.checkWanted();
    this.file = new OpenFile(fd, source, this.range);
    this.mayStall ||= isSpecial(this.file.stats);
    if (this.file.stats.isFIFO() && this.fd !== undefined && canWatchPipes()) {
      // Loaded only now, since that takes longer than hashing a small file.
      const net = await import('node:net');
      this.checkWanted();
      this.socket = new net.Socket({ fd, writable: false });
      this.pipe = this.socket.on('error', ignore)[Symbol.asyncIterator]();
    }
    return this.file;
  }

  private async openPath(path: string | Buffer): Promise<number> {
    const { O_RDONLY, O_NONBLOCK } = constants;
    if (this.mayBlock) {
      return withDescriptor(() => {
        this.checkWanted();
        this.fd = openSync(path, O_RDONLY | O_NONBLOCK);
        return this.fd;
      });
    }
    if (!canWatchPipes()) {
      // If this fails, so will opening, with the error that callers know.
      const stats = await this.callPool<Stats>((done) => stat(path, done)).catch(ignore);
      this.mayStall = Boolean(stats && isSpecial(stats));
    }
    const flags = O_RDONLY | (canWatchPipes() ? O_NONBLOCK : 0);
    return withDescriptor(() =>
      this.callPool<number>((done) =>
        open(path, flags, (error, fd) => {
          if (!error) this.fd = fd;
          done(error, fd);
        }),
      ),
    );
  }

  private async fill(file: OpenFile): Promise<Uint8Array> {
    if (this.pipe) return this.checked(file, file.took((await this.pipe.next()).value ?? NOTHING));
    const taking = this.buffer();
    // No await where none is needed: the read ahead has to start before the hashing does.
    const buffer = isThenable(taking) ? await taking : taking;
    this.checkWanted();
    // Many files at once read less each, so that it is still in the cache when it is hashed.
    const room = isCrowded() ? buffer.subarray(0, FILE_PIECE) : buffer;
    const count = this.blocks()
      ? readSync(file.fd, room, 0, ...file.request(room))
      : await this.readInPool(file, room);
    return this.checked(file, file.took(room.subarray(0, count), room.length));
  }

  private checked(file: OpenFile, bytes: Uint8Array): Uint8Array | Promise<Uint8Array> {
    this.checkWanted();
    if (file.checkEnd()) return bytes;
    return new Promise((resolve) => setTimeout(resolve, 1)).then(() => this.checked(file, bytes));
  }

  private readInPool(file: OpenFile, room: Uint8Array): Promise<number> {
    return this.callPool<number>((done) =>
      // EOF is how Windows reports the end of a pipe.
      read(file.fd, room, 0, ...file.request(room), (error, count) =>
        codeOf(error) === 'EOF' ? done(null, 0) : done(error, count),
      ),
    );
  }

  private buffer(): Uint8Array | Promise<Uint8Array> {
    if (this.mayStall) {
      this.own ??= Buffer.allocUnsafeSlow(BUFFER_SIZE);
      return this.own;
    }
    const keep = (buffer: Uint8Array): Uint8Array => {
      if (this.closed) giveBack(buffer);
      else this.borrowed.push(buffer);
      return buffer;
    };
    const taking = takeBuffer(!this.hasChunkOut);
    return isThenable(taking) ? taking.then(keep) : keep(taking);
  }

  private async callPool<T>(start: (done: Callback<T>) => void): Promise<T> {
    for (;;) {
      this.checkWanted();
      const answer = new Promise<T>((resolve, reject) => {
        start((error, value) => (error ? reject(error) : resolve(value)));
      });
      this.inPool = answer;
      try {
        return await answer;
      } catch (error) {
        // A terminal has no input yet, or another process left standard input non-blocking.
        if (codeOf(error) !== 'EAGAIN') throw error;
      } finally {
        this.inPool = undefined;
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  private checkWanted(): void {
    if (this.closed) throw new Error('The file is no longer being read.');
  }
}
