// Gathers the parts of an upload in order, hands each to `onPart`, and makes S3's ETag of them.
import type { Call } from '../async/call.js';
import type { Backpressure, RawPart } from '../async/pump.js';
import { type Format, formatDigest } from '../core/format.js';
import { Md5 } from '../core/hasher.js';
import { Semaphore } from '../scheduler/waiting.js';
import { RewrittenError } from '../sources/blob.js';
import type { Part, PartsOptions } from './options.js';

/** S3's ETag of a multipart upload: the MD5 of all the parts' digests, a dash, and their count. */
export class MultipartEtag {
  private readonly joined = new Md5();
  private readonly digestsByStart = new Map<number, string>();

  /**
   * Returns false for a part that was added before. That happens when a worker dies, and the
   * calling thread starts its task again. Throws if the part has changed since then.
   */
  add({ start, digest }: RawPart): boolean {
    // The digest is copied, since a Firefox extension may not index an array from a worker.
    const hex = formatDigest('hex', new Uint8Array(digest), 0);
    const earlier = this.digestsByStart.get(start);
    if (earlier === hex) return false;
    if (earlier) throw new RewrittenError();
    this.digestsByStart.set(start, hex);
    this.joined.update(digest);
    return true;
  }

  toString(): string {
    return `${this.joined.hexdigest()}-${this.joined.byteLength / 16}`;
  }
}

export class PartList<F extends Format> {
  readonly parts: Part<F>[] = [];
  readonly etag = new MultipartEtag();
  lastDigest = new Uint8Array(16);
  /** One permit for each call of `onPart` that may be pending. */
  private readonly callbacks: Semaphore;
  /**
   * One permit for each hashed part that may wait for `onPart`. Hashing pauses when none is left.
   */
  private readonly room: Semaphore;
  private started = 0;
  private readonly pending = new Set<Promise<void>>();

  constructor(
    private readonly call: Call<F>,
    private readonly options: PartsOptions<F>,
  ) {
    this.callbacks = new Semaphore(options.concurrency ?? 1);
    this.room = new Semaphore(options.concurrency ?? 1);
  }

  readonly add = (raw: RawPart): Backpressure => {
    const { call, options, parts, room, pending } = this;
    if (!this.etag.add(raw)) return undefined;
    // The digest is copied, since a Firefox extension may not index an array from a worker.
    this.lastDigest = new Uint8Array(raw.digest);
    parts.push({
      start: raw.start,
      end: raw.end,
      digest: formatDigest(call.format, this.lastDigest, 0),
    });
    if (!options.onPart) return undefined;
    const wait = room.acquire();
    const delivery = this.callbacks.run(() => this.deliverNext());
    pending.add(delivery);
    void delivery.then(() => pending.delete(delivery));
    return wait;
  };

  /** Resolves when `onPart` is done with every part. */
  async delivered(): Promise<void> {
    await this.call.race(Promise.all(Array.from(this.pending)));
    this.call.check();
  }

  /** Gives `onPart` the oldest waiting part, so that its calls start in the order of the parts. */
  private async deliverNext(): Promise<void> {
    const { onPart } = this.options;
    const index = this.started++;
    this.room.release();
    try {
      this.call.check();
      await onPart?.({ ...this.parts[index] }, index);
    } catch (error) {
      // The call has to fail before the permit is released, or `onPart` would get another part.
      this.call.fail(error);
    }
  }
}
