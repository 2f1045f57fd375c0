// Hashes short messages in groups. One call encodes all the messages of a group, and one call turns
// all their digests into text.
import {
  ALPHABET,
  DIGESTS,
  DIGITS,
  JOINED,
  JOINED_SIZE,
  MAX_IN_GROUP,
  MESSAGE_SIZE,
  MESSAGES,
} from '../../assembly/layout.js';
import {
  BASE32,
  BASE64,
  BASE64URL,
  type Digest,
  type Format,
  formatDigest,
  HEX,
} from '../core/format.js';
import { globals } from '../core/globals.js';
import type { Data } from '../core/input.js';
import { writeText } from '../core/segments.js';
import type { LaneKernel } from './lane-kernel.js';

/** The longest message that counts as short, in bytes or in UTF-16 code units. */
export const MAX_SHORT_LENGTH = 1024;

const TEXT_FORMATS: Partial<Record<Format, [alphabet: string, width: number, length: number]>> = {
  hex: [HEX, 4, 32],
  base64: [BASE64, 6, 24],
  base64url: [BASE64URL, 6, 22],
  base32: [BASE32, 5, 26],
};

let decoder: InstanceType<typeof TextDecoder> | undefined;

/**
 * Firefox gets a new string for each digest. Slices of one long string are slower there, because of
 * the work that they give its garbage collector.
 */
const isFirefox = (): boolean => 'InternalError' in globals();

/** Gathers messages that are all text or all bytes, and writes each digest into `digests`. */
export class ShortMessages<F extends Format> {
  // These arrays are reused for each group, since garbage collection is half the cost of a long
  // list.
  private readonly items: Data[] = [];
  private readonly lengths: number[] = [];
  private readonly indexes: number[] = [];
  private count = 0;
  /** The group's size in bytes or code units, with a separator after each item. */
  private size = 0;

  constructor(
    private readonly kernel: LaneKernel,
    private readonly binary: boolean,
    private readonly format: F,
    private readonly digests: Digest<F>[],
  ) {}

  /**
   * The caller passes the item's `length`, since reading it here from both strings and arrays would
   * make the property access slower.
   */
  add(item: Data, length: number, index: number): void {
    this.lengths[this.count] = length;
    this.items[this.count] = item;
    this.indexes[this.count++] = index;
    this.size += length + 1;
    // One more message of text, at 3 bytes a unit, has to fit.
    const isFull = 3 * (this.size + MAX_SHORT_LENGTH + 1) > JOINED_SIZE;
    if (this.count === MAX_IN_GROUP || isFull) this.flush();
  }

  flush(): void {
    const { count } = this;
    if (count === 0) return;
    this.items.length = count;
    this.join();
    this.kernel.padEach(count);
    this.kernel.compressEach(count);
    this.writeDigests(count);
    this.count = this.size = 0;
  }

  private join(): void {
    const { items, lengths, kernel } = this;
    const { bytes, view } = kernel;
    const isText = typeof items[0] === 'string';
    let at = JOINED;
    for (let n = 0; n < items.length; n++) {
      view.setInt32(MESSAGES + MESSAGE_SIZE * n, lengths[n], true);
      if (!isText) bytes.set(items[n] as Uint8Array, at);
      at += lengths[n] + 1;
    }
    if (!isText) return;
    // The separator keeps a lone surrogate at one text's end from pairing with the next text.
    const end = writeText(bytes, JOINED, items.join(' '), this.binary);
    bytes[end] = 0;
    if (end + 1 !== at) kernel.measureUtf8(items.length);
  }

  private writeDigests(count: number): void {
    const { kernel, format, digests, indexes } = this;
    const textFormat = TEXT_FORMATS[format];
    if (typeof TextDecoder === 'function' && !isFirefox()) decoder ??= new TextDecoder();
    if (!textFormat || !decoder) {
      for (let n = 0; n < count; n++) {
        digests[indexes[n]] = formatDigest(format, kernel.bytes, DIGESTS + 16 * n);
      }
      return;
    }
    const [alphabet, width, length] = textFormat;
    writeText(kernel.bytes, ALPHABET, alphabet, true);
    if (width === 4) kernel.encodeHex(count);
    else kernel.encodeDigits(count, width);
    // Each digest is a slice that keeps this whole string alive, so groups are kept small.
    const text = decoder.decode(kernel.bytes.subarray(DIGITS, DIGITS + 32 * count));
    for (let n = 0; n < count; n++) {
      digests[indexes[n]] = text.slice(32 * n, 32 * n + length) as Digest<F>;
    }
  }
}
