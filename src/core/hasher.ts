import {
  BINARY,
  type BitsPerChar,
  bitsPerCharOf,
  decodeInSegments,
  type Encoding,
  needsDecoding,
} from './encodings.js';
import { type Bytes, checkFormat, type Digest, type Format } from './format.js';
import { type BinaryInput, checkData, type Data, type Input } from './input.js';
import { digestState, feed } from './running.js';
import { decodeState, encodeState } from './saved-state.js';
import { assignState, copyState, newState, type State } from './state.js';

function feedAs(state: State, data: Data, bitsPerChar: BitsPerChar): void {
  if (!needsDecoding(data, bitsPerChar)) {
    feed(state, data, bitsPerChar === BINARY);
    return;
  }
  // Invalid hex or base64 may show only in the last segment. The segments therefore go into a copy, so
  // that an error leaves the hasher unchanged.
  const next = copyState(state);
  decodeInSegments(data, bitsPerChar, (bytes) => feed(next, bytes, false));
  assignState(state, next);
}

/**
 * An incremental hash. It needs no disposing, and any number can be in use at once.
 * @example new Md5().update('a').update('bc').hexdigest()
 */
export class Md5 {
  /** @internal */
  state: State = newState();

  constructor(data?: Input, encoding?: Encoding) {
    if (data !== undefined) feedAs(this.state, checkData('new Md5', data), bitsPerCharOf(encoding));
  }

  /**
   * A hasher that goes on from what `save()` gave, here or in Go's `crypto/md5`.
   * @example Md5.restore(saved).update(rest)
   */
  static restore(saved: BinaryInput): Md5 {
    const hasher = new Md5();
    hasher.state = decodeState(saved);
    return hasher;
  }

  /** The bytes hashed so far. A trailing high surrogate is not counted until the next update. */
  get byteLength(): number {
    return this.state.length;
  }

  get digestSize(): 16 {
    return 16;
  }

  get blockSize(): 64 {
    return 64;
  }

  /** Appends text or bytes. If it throws, the hasher is as it was. */
  update(data: Input, encoding?: Encoding): this {
    feedAs(this.state, checkData('update', data), bitsPerCharOf(encoding));
    return this;
  }

  /** The digest so far, as bytes by default. You can go on updating. */
  digest<F extends Format = 'bytes'>(format?: F): Digest<F> {
    return digestState(this.state, (format === undefined ? 'bytes' : checkFormat(format)) as F);
  }

  /** The digest so far, in hex. You can go on updating. */
  hexdigest(): string {
    return digestState(this.state, 'hex');
  }

  /** An independent hasher in the same state. */
  copy(): Md5 {
    const hasher = new Md5();
    hasher.state = copyState(this.state);
    return hasher;
  }

  /** Starts over. */
  reset(): this {
    this.state = newState();
    return this;
  }

  /** The state, for `Md5.restore` in any later release. It holds up to 63 bytes of the input. */
  save(): Bytes {
    return encodeState(this.state);
  }
}
