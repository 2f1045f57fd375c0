// The base of spark-md5's two classes. It also copies what spark-md5 does with a "binary" string
// that has code units above U+00FF, which are called wide here.
import { wrongType } from '../core/errors.js';
import type { Data } from '../core/input.js';
import { digestState, digestWithOverflow, feed } from '../core/running.js';
import { writeText } from '../core/segments.js';
import { compressPending, newState, type State } from '../core/state.js';
import { feedCompleteText } from './coercion.js';

export interface SparkState {
  /** The pending bytes. The value is a string, but the type stays as spark-md5 declares it. */
  buff: Uint8Array;
  hash: number[];
  length: number;
}

export const hasWideUnit = (text: string): boolean => /[\u0100-\uffff]/.test(text);
export const formatFor = (raw: unknown): 'binary' | 'hex' => (raw ? 'binary' : 'hex');

function toUnits(data: Data): string {
  const bytes = typeof data === 'string' ? new Uint8Array(3 * data.length) : data;
  const end = typeof data === 'string' ? writeText(bytes, 0, data, false) : data.length;
  let units = '';
  for (let i = 0; i < end; i++) units += String.fromCharCode(bytes[i]);
  return units;
}

/**
 * Packs code units into 32-bit words without masking them, as spark-md5 does. It adds the units of
 * a whole block, but ORs those of the last, partial block.
 */
function packUnits(units: string, isTail: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(isTail ? 64 : units.length));
  for (let i = 0; i < units.length; i++) {
    const word = view.getInt32(i & ~3, true);
    const shifted = units.charCodeAt(i) << (8 * (i & 3));
    view.setInt32(i & ~3, isTail ? word | shifted : word + shifted, true);
  }
  return new Uint8Array(view.buffer);
}

function isValidState({
  buff,
  hash,
  length,
}: {
  buff?: unknown;
  hash?: unknown;
  length?: number;
}): boolean {
  return (
    (typeof buff === 'string' || ArrayBuffer.isView(buff)) &&
    Number.isSafeInteger(length) &&
    (buff as Data).length === (length as number) % 64 &&
    Array.isArray(hash) &&
    hash.length === 4 &&
    hash.every(Number.isInteger)
  );
}

export class SparkHasher {
  private state: State | undefined = newState();
  /**
   * The pending text, if it has a wide unit. It stays text, since its bytes depend on whether its
   * block is filled later: see `packUnits`.
   */
  private wideTail = '';

  /** Returns the digest, as hex or as 16 characters if `raw`, and resets the hasher. */
  end(raw?: boolean): string {
    const digest = this.wideTail
      ? this.endWide(raw)
      : digestState(this.activeState(), formatFor(raw));
    this.reset();
    return digest;
  }

  reset(): this {
    this.state = newState();
    this.wideTail = '';
    return this;
  }

  getState(): SparkState {
    const buff = this.tail();
    const { a, b, c, d, length } = this.activeState();
    return { buff: buff as never, length: length + this.wideTail.length, hash: [a, b, c, d] };
  }

  /** Returns the hasher itself. Its type includes `SparkState`, as spark-md5's declarations do. */
  setState(saved: SparkState): this & SparkState {
    if (!isValidState(saved ?? {})) throw wrongType('setState() takes what getState() gave', saved);
    const state = this.reset().activeState();
    [state.a, state.b, state.c, state.d] = saved.hash.map((word) => word | 0);
    state.length = saved.length - saved.buff.length;
    this.take(saved.buff, true);
    return this as this & SparkState;
  }

  destroy(): void {
    this.state = undefined;
  }

  protected take(data: Data, binary: boolean): this {
    const isUnits = binary && typeof data === 'string';
    if (this.wideTail || (isUnits && hasWideUnit(data)))
      this.takeWide(isUnits ? data : toUnits(data));
    else if (isUnits) feed(this.activeState(), data, true);
    else feedCompleteText(this.activeState(), data);
    return this;
  }

  private activeState(): State {
    if (this.state) return this.state;
    throw new TypeError('This hasher was destroyed. Call reset() to use it again.');
  }

  private tail(): string {
    const state = this.activeState();
    compressPending(state);
    return this.wideTail || toUnits(state.pending.subarray(0, state.filled));
  }

  private takeWide(more: string): void {
    const state = this.activeState();
    const units = this.tail() + more;
    const whole = units.length & ~63;
    state.length -= state.filled;
    state.filled = 0;
    feed(state, packUnits(units.slice(0, whole), false), false);
    const tail = units.slice(whole);
    this.wideTail = hasWideUnit(tail) ? tail : '';
    if (!this.wideTail) feed(state, tail, true);
  }

  private endWide(raw: unknown): string {
    const { wideTail } = this;
    return digestWithOverflow(
      this.activeState(),
      packUnits(wideTail, true),
      wideTail.length,
      formatFor(raw),
    );
  }
}
