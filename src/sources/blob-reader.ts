// Reads a range of a Blob: by its stream while that works, and from there on by slices.
import { bytesOf, sliceOf } from '../core/input.js';
import { type BlobLike, changedBlobError, isNodeBlob, partOf, RewrittenError } from './blob.js';
import { BlobSlices, readWhole, USUAL_SLICE } from './blob-slices.js';
import { BlobStream, type StreamStep } from './blob-stream.js';
import { isWebKit } from './browsers.js';
import { type ByteRange, type Chunk, ignore, type Reader } from './reader.js';

/** The open Blobs share this much memory. They take smaller slices and never wait for each other. */
const MEMORY_BUDGET = 2 ** 25;
/** A stream holds about a megabyte that cannot be made smaller, so further Blobs use slices. */
const MAX_STREAMS = 64;

/** How many of a stream's first bytes are read again at its end. */
const SAMPLE_SIZE = 4096;

let openBlobs = 0;

const memoryShare = (): number => MEMORY_BUDGET / openBlobs;

const tooLongError = (): Error => changedBlobError('more bytes than its size');

/**
 * Chromium throws a NotReadableError for a file whose time has changed. Any other error, such as
 * that for a file which was moved or deleted, says nothing against the bytes that have been read.
 */
function throwIfChanged(error: Error | undefined): void {
  if (error?.name === 'NotReadableError') throw error;
}

export class BlobReader implements Reader {
  readonly total: number;
  readonly pieceSize: number = 2 ** 18;
  private position: number;
  private readonly end: number;
  private readonly triesStream: boolean;
  private stream: BlobStream | undefined;
  private firstBytes: Uint8Array | undefined;
  private slices: BlobSlices | undefined;
  private isClosed = false;

  constructor(
    private readonly blob: BlobLike,
    { start, end }: ByteRange,
  ) {
    this.position = start;
    this.end = end;
    this.total = end - start;
    openBlobs++;
    // Node 24 leaves a file open when its Blob's stream is cancelled.
    const hasGoodStream = !isWebKit() && !isNodeBlob(blob);
    this.triesStream = hasGoodStream && openBlobs <= MAX_STREAMS && this.total > USUAL_SLICE;
  }

  read(): Promise<Chunk> | undefined {
    // Even a Blob of no bytes is read once, so that a file that is gone gives an error.
    if (!this.stream && !this.slices) this.open();
    else if (this.position === this.end) return undefined;
    return this.stream ? this.stream.read().then(this.takeStep, this.nextSlice) : this.nextSlice();
  }

  close(): void {
    this.isClosed = true;
    openBlobs--;
    this.stream?.close();
    this.slices?.close();
  }

  private open(): void {
    if (!this.triesStream) return;
    try {
      const part = partOf(this.blob, this.position, this.end);
      this.stream = new BlobStream(part.stream?.() as ReadableStream);
    } catch {
      // If the Blob itself is at fault, its slices will say so.
    }
  }

  private readonly takeStep = (step: StreamStep): Chunk | Promise<Chunk> => {
    const chunk = this.stream?.chunkOf(step);
    if (!chunk) return this.nextSlice();
    this.firstBytes ??= new Uint8Array(sliceOf(chunk, 0, Math.min(chunk.length, SAMPLE_SIZE)));
    this.position += chunk.length;
    if (this.position > this.end) throw tooLongError();
    // The last chunk waits for the check. If it were hashed meanwhile, a failed call would leave a
    // hasher that looks finished, and would have delivered the last part.
    return this.position < this.end ? chunk : this.checkUnchanged().then(() => chunk);
  };

  /**
   * A stream reads on when its file changes. A new read makes Chromium compare the file's time.
   * Firefox compares nothing, so there only more bytes, or other bytes, can show a change.
   */
  private async checkUnchanged(): Promise<void> {
    const before = this.firstBytes as Uint8Array;
    const start = this.end - this.total;
    const reading = readWhole(partOf(this.blob, start, start + before.length));
    const [hasMore, buffer] = await Promise.all([
      this.stream?.hasMore().catch(ignore),
      reading.catch(throwIfChanged),
    ]);
    if (hasMore) throw tooLongError();
    const again = bytesOf(buffer);
    const now = again ? new Uint8Array(again) : before;
    if (before.some((byte, n) => byte !== now[n])) throw new RewrittenError();
  }

  /** This also takes over from a stream that has failed, or has ended early. */
  private readonly nextSlice = async (): Promise<Chunk> => {
    if (this.isClosed) throw new Error('The Blob is no longer being read.');
    this.stream?.close();
    this.stream = undefined;
    this.slices ??= new BlobSlices(this.blob, this.position, this.end, memoryShare);
    const chunk = await this.slices.read();
    this.position += chunk.length;
    return chunk;
  };
}
