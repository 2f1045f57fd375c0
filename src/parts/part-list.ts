// Gathers the parts of an upload in order, hands each to `onPart`, and makes S3's ETag of them.
import type { Call } from '../async/call.js';
import type { Hold, RawPart } from '../async/pump.js';
import { type Digest, type Format, formatDigest } from '../core/format.js';
import { Md5 } from '../core/hasher.js';

export interface Part<F extends Format = 'hex'> {
  /** The offset of its first byte. */
  start: number;
  /** The offset after its last byte. */
  end: number;
  digest: Digest<F>;
}

/** How many hashed parts may wait for `onPart` before the hashing does too. */
const MOST_WAITING = 2;

/** The MD5 of the parts' digests joined, a dash, and their number. */
export class MultipartEtag {
  private readonly joined = new Md5();

  add(digest: Uint8Array): void {
    this.joined.update(digest);
  }

  toString(): string {
    return `${this.joined.hexdigest()}-${this.joined.byteLength / 16}`;
  }
}

export class PartList<F extends Format> {
  readonly parts: Part<F>[] = [];
  readonly etag = new MultipartEtag();
  /** For each of the latest parts, when `onPart` is done with it. They never reject. */
  private readonly deliveries: Promise<unknown>[] = [];
  private undelivered = 0;

  constructor(
    private readonly call: Call,
    private readonly format: F,
    private readonly onPart: ((part: Part<F>) => unknown) | undefined,
  ) {}

  add({ start, end, digest }: RawPart): Hold {
    const { parts, deliveries, call, onPart } = this;
    // A task that a worker could not finish starts over.
    if (parts.length > 0 && start <= parts[parts.length - 1].start) return undefined;
    // A copy, since a Firefox extension may not index an array that came from a worker.
    const part = { start, end, digest: formatDigest(this.format, new Uint8Array(digest), 0) };
    parts.push(part);
    this.etag.add(digest);
    if (!onPart) return undefined;

    const deliver = async (): Promise<void> => {
      call.check();
      await onPart({ ...part });
      this.undelivered--;
    };
    const before = deliveries[deliveries.length - 1];
    const delivery = this.undelivered++ === 0 ? deliver() : before.then(deliver);
    if (deliveries.push(delivery.catch(call.fail)) > MOST_WAITING + 1) deliveries.shift();
    return this.undelivered > MOST_WAITING ? deliveries[0] : undefined;
  }

  /** Resolves when `onPart` is done with every part. */
  async delivered(): Promise<void> {
    await this.call.race(Promise.all(this.deliveries));
    this.call.check();
  }
}
