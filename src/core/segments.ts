// Moves text or bytes into a kernel's memory, a bounded segment at a time.
import { globals } from './globals.js';
import { type Data, sliceOf } from './input.js';

let encoder: TextEncoder | undefined;

export const isHighSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xd800;
export const isLowSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;

const startsPair = (text: string, at: number, unit: number): boolean =>
  isHighSurrogate(unit) && at + 1 < text.length && isLowSurrogate(text.charCodeAt(at + 1));

/** Where a segment of at most `size` bytes or code units ends. It never cuts a surrogate pair. */
export function segmentEnd(data: Data, from: number, size: number): number {
  const to = from + size;
  if (to >= data.length) return data.length;
  return typeof data === 'string' && isHighSurrogate(data.charCodeAt(to - 1)) ? to - 1 : to;
}

/**
 * Writes text as UTF-8, and returns where it ends. It avoids `codePointAt`, whose optimised form in
 * V8 reads past the end of a sliced string.
 */
function writeUtf8(memory: Uint8Array, at: number, text: string): number {
  let end = at;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      memory[end++] = unit;
      continue;
    }
    let point = unit;
    if (unit < 0x800) {
      memory[end++] = 0xc0 | (unit >> 6);
    } else if (startsPair(text, i, unit)) {
      point = 0x10000 + ((unit & 0x3ff) << 10) + (text.charCodeAt(++i) & 0x3ff);
      memory[end++] = 0xf0 | (point >> 18);
      memory[end++] = 0x80 | ((point >> 12) & 63);
      memory[end++] = 0x80 | ((point >> 6) & 63);
    } else {
      // A lone surrogate becomes the replacement character.
      if ((unit & 0xf800) === 0xd800) point = 0xfffd;
      memory[end++] = 0xe0 | (point >> 12);
      memory[end++] = 0x80 | ((point >> 6) & 63);
    }
    memory[end++] = 0x80 | (point & 63);
  }
  return end;
}

type Utf8Write = (this: Uint8Array, text: string, at: number, maxLength: number) => number;

/**
 * Node's own encoder, which on Node 24 is ten times as fast as `TextEncoder`. Polyfills of Buffer
 * lack it. It is not used on Node 22.7, where a bug makes it write Latin-1 once it is optimised.
 */
const utf8Write: Utf8Write | undefined =
  globals().process?.version === 'v22.7.0' ? undefined : globals().Buffer?.prototype?.utf8Write;

function writeLongText(memory: Uint8Array, at: number, text: string): number {
  if (utf8Write) return at + utf8Write.call(memory, text, at, memory.length - at);
  if (typeof TextEncoder === 'function') encoder ??= new TextEncoder();
  // Some polyfills have only `encode`.
  return encoder?.encodeInto
    ? at + encoder.encodeInto(text, memory.subarray(at)).written
    : writeUtf8(memory, at, text);
}

export function writeText(memory: Uint8Array, at: number, text: string, binary: boolean): number {
  const { length } = text;
  // Up to this many code units, a loop is quicker than a call to an encoder.
  const shortText = 48;
  if (length > shortText && !binary) return writeLongText(memory, at, text);
  let seen = 0;
  // The loop works from both ends, which halves its overhead and needs no extra step for an odd
  // length. `seen` shows afterwards whether all of the text was ASCII.
  for (let first = 0, last = length - 1; first <= last; first++, last--) {
    const left = text.charCodeAt(first);
    const right = text.charCodeAt(last);
    memory[at + first] = left;
    memory[at + last] = right;
    seen |= left | right;
  }
  return seen < 0x80 || binary ? at + length : writeUtf8(memory, at, text);
}

/** Writes a segment at `at` and returns where it ends. Text needs room for 3 bytes a code unit. */
export function writeSegment(
  memory: Uint8Array,
  at: number,
  data: Data,
  from: number,
  to: number,
  binary: boolean,
): number {
  if (typeof data === 'string') return writeText(memory, at, data.slice(from, to), binary);
  memory.set(sliceOf(data, from, to), at);
  return at + to - from;
}
