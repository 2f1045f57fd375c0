// Reads a Blob by slices, whose size follows the speed of reading and the number of open Blobs.
import { wrongType } from '../core/errors.js';
import { adviceFor, bytesOf } from '../core/input.js';
import { type BlobLike, changedBlobError, partOf } from './blob.js';
import { gainsFromFreeing, isWebKit } from './browsers.js';
import { ignore } from './reader.js';

/** The size of the first slices. A Blob up to this size is read in one go. */
export const USUAL_SLICE = 2 ** 20;
/** Larger slices are faster in WebKit, but a page cannot react while one is being delivered. */
const MAX_SLICE = 2 ** 22;
/** Slices are sized so that reading and hashing one takes about this long. */
const SLICE_MS = 20;
const MIN_SLICE = 2 ** 15;

interface Slice {
  readonly bytes: Uint8Array;
  /** Never set for a library's Blob, which may hand out memory that it still uses. */
  readonly mayBeFreed: boolean;
}

export function readWhole(blob: BlobLike): Promise<unknown> {
  if (blob.arrayBuffer) return Promise.resolve(blob.arrayBuffer());
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(reader.result);
    reader.onerror = (): void => reject(reader.error);
    try {
      reader.readAsArrayBuffer(blob as Blob);
    } catch {
      reject(wrongType('Only a real Blob or File can be read', blob, adviceFor(blob)));
    }
  });
}

/**
 * WebKit misses a file that has shrunk unless its time has moved to another second, and fills the
 * rest of an `ArrayBuffer` with zeros. It does not fill text, so that shows whether a last zero is real.
 */
async function checkNotPadded(blob: BlobLike, end: number): Promise<void> {
  const lastByte = blob.slice(end - 1, end) as Partial<Blob>;
  if ((await lastByte.text?.().catch(ignore)) === '') throw changedBlobError('too few bytes');
}

async function readSlice(
  blob: BlobLike,
  start: number,
  end: number,
  isLast: boolean,
): Promise<Slice> {
  const part = partOf(blob, start, end);
  const bytes = bytesOf(await readWhole(part));
  if (bytes?.length !== end - start)
    throw changedBlobError(`${bytes?.length ?? 'no'} bytes for those from ${start} to ${end}`);
  if (isLast && bytes[bytes.length - 1] === 0 && isWebKit()) await checkNotPadded(blob, end);
  return {
    bytes,
    mayBeFreed: gainsFromFreeing() && part.arrayBuffer === Blob.prototype.arrayBuffer,
  };
}

/**
 * Frees a slice's memory at once. The browser can then reuse it for a later slice, without waiting for
 * its garbage collector.
 */
function free(slice: Slice | undefined): void {
  if (slice?.mayBeFreed) (slice.bytes.buffer as { transfer?(size: number): unknown }).transfer?.(0);
}

export class BlobSlices {
  private readonly ahead: Promise<Slice>[] = [];
  private current: Slice | undefined;
  private wantedSize = USUAL_SLICE;
  private lastReadAt = 0;
  private isClosed = false;

  /** `memoryShare` returns how many bytes this Blob may currently be reading ahead. */
  constructor(
    private readonly blob: BlobLike,
    private requestedTo: number,
    private readonly end: number,
    private readonly memoryShare: () => number,
  ) {}

  /** Returns the next slice. Its bytes are valid only until the next call. */
  async read(): Promise<Uint8Array> {
    this.adaptSize();
    free(this.current);
    if (this.ahead.length === 0) this.request();
    this.readAhead();
    this.current = await (this.ahead.shift() as Promise<Slice>);
    this.readAhead();
    return this.current.bytes;
  }

  close(): void {
    this.isClosed = true;
  }

  private adaptSize(): void {
    const now = Date.now();
    if (this.current) {
      const size = (this.current.bytes.length * SLICE_MS) / Math.max(1, now - this.lastReadAt);
      this.wantedSize = Math.max(USUAL_SLICE, Math.min(MAX_SLICE, size));
    }
    this.lastReadAt = now;
  }

  /** With two slices under way, the browser still has one to read while it delivers the other. */
  private readAhead(): void {
    const count = this.memoryShare() >= 2 * this.wantedSize ? 2 : 1;
    while (this.ahead.length < count && this.requestedTo < this.end && !this.isClosed)
      this.request();
  }

  private request(): void {
    const size = Math.max(MIN_SLICE, Math.min(this.wantedSize, this.memoryShare())) & ~63;
    const start = this.requestedTo;
    this.requestedTo = Math.min(start + size, this.end);
    const slice = readSlice(this.blob, start, this.requestedTo, this.requestedTo === this.end);
    slice.catch(ignore);
    this.ahead.push(slice);
  }
}
