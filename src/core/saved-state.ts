// The stored form of a hasher, which is that of Go's crypto/md5. docs/api.md gives the layout.
import { wrongType } from './errors.js';
import type { Bytes } from './format.js';
import { bytesOf } from './input.js';
import { isHighSurrogate } from './segments.js';
import { compressPending, keepPending, newState, type State } from './state.js';

/** The bytes `md5\x01`. */
const PREFIX = 0x6d643501;
const PENDING_AT = 20;
const LENGTH_AT = 84;
const SIZE = 92;

export function encodeState(state: State): Bytes {
  compressPending(state);
  const saved = new Uint8Array(state.held ? SIZE + 2 : SIZE);
  const view = new DataView(saved.buffer);
  [PREFIX, state.a, state.b, state.c, state.d].forEach((word, i) => {
    view.setInt32(4 * i, word);
  });
  saved.set(state.pending.subarray(0, state.filled), PENDING_AT);
  view.setUint32(LENGTH_AT, state.length / 2 ** 32);
  view.setUint32(LENGTH_AT + 4, state.length);
  if (state.held) view.setUint16(SIZE, state.held.charCodeAt(0));
  return saved;
}

export function decodeState(value: unknown): State {
  const wanted = 'Md5.restore() takes the bytes that save() gave';
  const saved = bytesOf(value);
  if (!saved) throw wrongType(wanted, value);
  if (saved.length !== SIZE && saved.length !== SIZE + 2) {
    throw new TypeError(`${wanted}, 92 or 94 of them, but got ${saved.length}.`);
  }
  const view = new DataView(saved.buffer, saved.byteOffset, saved.length);
  if (view.getInt32(0) !== PREFIX) throw new TypeError(`${wanted}, but these lack their prefix.`);

  const state = newState();
  [state.a, state.b, state.c, state.d] = [4, 8, 12, 16].map((at) => view.getInt32(at));
  state.length = view.getUint32(LENGTH_AT) * 2 ** 32 + view.getUint32(LENGTH_AT + 4);
  if (state.length > Number.MAX_SAFE_INTEGER) {
    throw new RangeError(`${wanted}, but these count more than 2^53 - 1 bytes.`);
  }
  keepPending(state, saved, PENDING_AT, PENDING_AT + (state.length % 64));
  if (saved.length > SIZE) {
    const unit = view.getUint16(SIZE);
    if (!isHighSurrogate(unit)) {
      throw new RangeError(`${wanted}, but the last two are not half of a surrogate pair.`);
    }
    state.held = String.fromCharCode(unit);
  }
  return state;
}
