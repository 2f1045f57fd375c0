// What spark-md5's two classes share, with its way of reading "binary" strings above U+00FF.
import { wrongType } from '../core/errors.js';
import type { Data } from '../core/input.js';
import { writeText } from '../core/pieces.js';
import { digestState, digestWithOverflow, feed } from '../core/running.js';
import { compressPending, newState, type State } from '../core/state.js';
import { feedCompleteText } from './coercion.js';

export interface SparkState {
  /** The pending bytes. It is a string, whatever spark-md5's declarations, kept here, say. */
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

/** Shifts each unit to its place in a word, unmasked. Whole blocks add them, and the tail ORs them. */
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
  /** A tail with a unit above U+00FF has no bytes until it is known whether its block fills up. */
  private wideTail = '';

  /** The digest, as hex or as 16 characters if `raw`. Then it starts over. */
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

  /** Returns the hasher, which spark-md5's declarations call a state. */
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
