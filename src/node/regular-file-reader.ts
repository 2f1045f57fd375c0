// Reads a regular file into the buffers that all files on a thread share, one buffer ahead of the
// hashing. Among many files it reads synchronously instead, where the call allows that.
import { readSync } from 'node:fs';
import { Semaphore } from '../scheduler/waiting.js';
import { ignore } from '../sources/reader.js';
import { type Descriptor, newReadBuffer, sleep } from './descriptor.js';
import type { OpenFile } from './open-file.js';

export const BUFFER_SIZE = 2 ** 20;
/** With the usual pieces, the loop runs so often that compiling it slows a short run by a tenth. */
export const FILE_PIECE = 2 ** 19;
/** Reads through the thread pool are larger, since each costs a trip. */
const BLOCKING_READ_SIZE = 2 ** 17;
/** Two for every lane, twice over: one is read into while the other is hashed. */
const MAX_BUFFERS = 64;
/** One for every lane: files of one size end together, just before the next ones open. */
const KEPT_WHILE_IDLE = 16;

const permits = /* @__PURE__ */ new Semaphore(MAX_BUFFERS);
const free: Uint8Array[] = [];
/** Those that are waited for count too, or the free ones would be dropped just before they are taken. */
let buffersInUse = 0;

/** Whether more than two files are being read. */
const areManyOpen = (): boolean => buffersInUse > 4;

function returnBuffer(buffer: Uint8Array): void {
  free.push(buffer);
  permits.release();
  if (--buffersInUse === 0) free.splice(KEPT_WHILE_IDLE);
}

export class RegularFileReader {
  /** The buffer that is being hashed, and the one that is read ahead into. */
  private readonly borrowed: Uint8Array[] = [];
  private ahead: Promise<Uint8Array> | undefined;
  private hasChunkOut = false;
  private isReleased = false;

  constructor(
    private readonly descriptor: Descriptor,
    private readonly file: OpenFile,
    private readonly mayBlock: boolean,
  ) {}

  read(): Promise<Uint8Array> | undefined {
    if (this.hasChunkOut) this.borrowed.splice(0, 1).forEach(returnBuffer);
    this.hasChunkOut = false;
    return this.file.ended && !this.ahead ? undefined : this.nextChunk();
  }

  private async nextChunk(): Promise<Uint8Array> {
    const chunk = await (this.ahead ?? this.fill());
    this.hasChunkOut = true;
    this.ahead = this.file.ended || this.blocks() ? undefined : this.fill();
    this.ahead?.catch(ignore);
    return chunk;
  }

  release(): void {
    this.isReleased = true;
    this.borrowed.splice(0).forEach(returnBuffer);
  }

  /** Among many files, the trips through the pool cost more than reading ahead gains. */
  private blocks(): boolean {
    return this.mayBlock && areManyOpen();
  }

  /** Many files at once read less each, so that it is still in the cache when it is hashed. */
  private readSize(): number {
    if (this.blocks()) return BLOCKING_READ_SIZE;
    return areManyOpen() ? FILE_PIECE : BUFFER_SIZE;
  }

  private async fill(): Promise<Uint8Array> {
    const { descriptor, file } = this;
    buffersInUse++;
    // A read that the hashing waits for is urgent, so that a small call that comes late is not last.
    const waiting = permits.acquire(!this.hasChunkOut);
    // No await where none is needed: the read ahead has to start before the hashing does.
    if (waiting) await waiting;
    const whole = free.pop() ?? newReadBuffer(BUFFER_SIZE);
    this.borrowed.push(whole);
    if (this.isReleased) this.release();
    descriptor.checkNotClosed();
    const buffer = whole.subarray(0, this.readSize());
    const count = this.blocks()
      ? readSync(file.fd, buffer, 0, ...file.nextRead(buffer))
      : await descriptor.read(file, buffer);
    const bytes = file.afterRead(buffer.subarray(0, count), buffer.length);
    for (descriptor.checkNotClosed(); !file.checkEnd(); descriptor.checkNotClosed()) await sleep(1);
    return bytes;
  }
}
