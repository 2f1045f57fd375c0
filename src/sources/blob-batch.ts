// Reads many small Blobs whole. Most browsers take far less time for one Blob that is made of them
// all than for a read of each.
import { type BlobLike, isNodeBlob } from './blob.js';
import { gainsFromJoining, keepsJoinedSizes } from './browsers.js';

/** Plain data, which can be sent to a worker. */
export interface BlobBatch {
  /** The Blobs themselves, or a single Blob that is made of them all. */
  readonly blobs: readonly Blob[];
  readonly sizes: readonly number[];
  /**
   * Random bytes that follow each file in a joined Blob. They are out of place if one file has grown
   * and another has shrunk, which the total length would not show.
   */
  readonly separator: readonly number[];
}

const SEPARATOR_SIZE = 16;
const READING_METHODS = ['arrayBuffer', 'slice', 'stream'] as const;

/**
 * Whether a Blob gives the same inside another as it does alone. A library's Blob, a subclass or a
 * proxy may keep its bytes elsewhere. An empty file would be skipped, even if it is gone.
 */
export function suitsBatch(blob: BlobLike): boolean {
  try {
    const { prototype } = Blob;
    // The browser's own getter throws for anything that the browser has not made.
    const size = Reflect.get(prototype, 'size', blob);
    const isPlain = READING_METHODS.every((name) => blob[name] === prototype[name]);
    return size > 0 && size === blob.size && isPlain && !isNodeBlob(blob);
  } catch {
    return false;
  }
}

export function batchOf(blobs: Blob[]): BlobBatch {
  const sizes = blobs.map(({ size }) => size);
  if (!gainsFromJoining()) return { blobs, sizes, separator: [] };
  // Separators would make Chromium about a quarter slower.
  if (keepsJoinedSizes()) return { blobs: [new Blob(blobs)], sizes, separator: [] };
  const separator = crypto.getRandomValues(new Uint8Array(SEPARATOR_SIZE));
  const joined = new Blob(blobs.flatMap((blob) => [blob, separator]));
  return { blobs: [joined], sizes, separator: Array.from(separator) };
}

function cutApart(joined: Uint8Array, { sizes, separator }: BlobBatch): Uint8Array[] {
  const contents: Uint8Array[] = [];
  let start = 0;
  for (const size of sizes) {
    const end = start + size;
    if (separator.some((byte, n) => byte !== joined[end + n])) return [];
    contents.push(joined.subarray(start, end));
    start = end + separator.length;
  }
  return start === joined.length ? contents : [];
}

/** Returns the bytes of each Blob, or none at all if one cannot be read or has another size. */
export async function readBatch(batch: BlobBatch): Promise<Uint8Array[]> {
  const { blobs } = batch;
  const buffers = await Promise.all(blobs.map((blob) => blob.arrayBuffer())).catch(() => undefined);
  if (!buffers?.every(({ byteLength }, n) => byteLength === blobs[n].size)) return [];
  const contents = buffers.map((buffer) => new Uint8Array(buffer));
  return contents.length === 1 ? cutApart(contents[0], batch) : contents;
}
