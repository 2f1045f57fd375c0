// Feeding and reading a hash in progress.
import { STATE } from '../../assembly/layout.js';
import { type Digest, type Format, formatDigest } from './format.js';
import type { Data } from './input.js';
import { absorb, finish, pad } from './message.js';
import { isHighSurrogate, isLowSurrogate, writeSegment } from './segments.js';
import { compressPending, resume, type State, suspend } from './state.js';

/** Small updates are collected in a buffer of this size, so that one kernel call hashes many. */
const SMALL_UPDATES_BUFFER = 2048;

function checkLength(length: number): number {
  if (length <= Number.MAX_SAFE_INTEGER) return length;
  throw new RangeError('A hasher can take at most 2^53 - 1 bytes.');
}

function append(state: State, data: Data, binary: boolean): void {
  const { pending, filled } = state;
  const max = typeof data === 'string' && !binary ? 3 * data.length : data.length;
  if (filled + max <= pending.length) {
    const end = writeSegment(pending, filled, data, 0, data.length, binary);
    state.length = checkLength(state.length + (end - filled));
    state.filled = end;
    return;
  }
  const kernel = resume(state);
  const before = state.length;
  state.length = checkLength(before + absorb(kernel, data, binary));
  // Only a hasher that keeps getting small updates pays for the larger buffer.
  if (
    pending.length < SMALL_UPDATES_BUFFER &&
    before > SMALL_UPDATES_BUFFER &&
    max < SMALL_UPDATES_BUFFER / 2
  ) {
    state.pending = new Uint8Array(SMALL_UPDATES_BUFFER);
  }
  suspend(kernel, state);
}

/**
 * Appends data when the last text ended in a high surrogate. If the data starts with a low
 * surrogate, the two are one character. Otherwise the held one becomes U+FFFD.
 */
function appendAfterHeld(state: State, data: Data, binary: boolean): void {
  const completes = typeof data === 'string' && !binary && isLowSurrogate(data.charCodeAt(0));
  const kernel = resume(state);
  const count = completes
    ? absorb(kernel, state.held + data[0], false) + absorb(kernel, data.slice(1), false)
    : absorb(kernel, state.held, false) + absorb(kernel, data, binary);
  state.length = checkLength(state.length + count);
  suspend(kernel, state);
}

export function endsInHighSurrogate(data: Data): data is string {
  return typeof data === 'string' && isHighSurrogate(data.charCodeAt(data.length - 1));
}

/** Appends data to a hash in progress. If this throws, the state is unchanged. */
export function feed(state: State, data: Data, binary: boolean): void {
  if (data.length === 0) return;
  let body = data;
  let held = '';
  if (!binary && endsInHighSurrogate(data)) {
    body = data.slice(0, -1);
    held = data.slice(-1);
  }
  if (state.held === '') append(state, body, binary);
  else appendAfterHeld(state, body, binary);
  state.held = held;
}

/** Returns the digest so far. The state is unchanged, and can take more data. */
export function digestState<F extends Format>(state: State, format: F): Digest<F> {
  const kernel = resume(state);
  return finish(kernel, checkLength(state.length + absorb(kernel, state.held, false)), format);
}

/**
 * The digest of a state of whole blocks and `length` more bytes from `block`. The byte after
 * those is ORed into the padding, as spark-md5 does with a character that is too wide.
 */
export function digestWithOverflow<F extends Format>(
  state: State,
  block: Uint8Array,
  length: number,
  format: F,
): Digest<F> {
  compressPending(state);
  const kernel = resume(state);
  kernel.bytes.set(block);
  const end = pad(kernel.view, length, state.length + length);
  kernel.bytes[length] |= block[length];
  kernel.compress(end);
  return formatDigest(format, kernel.bytes, STATE);
}
