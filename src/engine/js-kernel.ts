import { MEMORY_SIZE, STATE } from '../../assembly/layout.js';
import type { Kernel } from './kernel.js';
import { sineTable } from './sines.js';

/**
 * The twin of assembly/scalar.ts, with the same order of operations. It is unrolled because
 * engines stop inlining long before 64 calls.
 */
export function createJsKernel(): Kernel {
  const bytes = new Uint8Array(MEMORY_SIZE);
  const view = new DataView(bytes.buffer);
  // An interpreter indexes this much faster than it calls the view.
  const words = new Int32Array(bytes.buffer);
  const sines = sineTable();
  words[0] = 1;
  const isBigEndian = bytes[0] === 0;

  function compress(end: number): void {
    for (let n = 0; isBigEndian && n < end >> 2; n++) words[n] = view.getInt32(4 * n, true);
    let a = view.getInt32(STATE, true);
    let b = view.getInt32(STATE + 4, true);
    let c = view.getInt32(STATE + 8, true);
    let d = view.getInt32(STATE + 12, true);

    for (let block = 0; block < end >> 2; block += 16) {
      const aa = a;
      const bb = b;
      const cc = c;
      const dd = d;
      let i = 0;
      const x0 = words[block];
      const x1 = words[block + 1];
      const x2 = words[block + 2];
      const x3 = words[block + 3];
      const x4 = words[block + 4];
      const x5 = words[block + 5];
      const x6 = words[block + 6];
      const x7 = words[block + 7];
      const x8 = words[block + 8];
      const x9 = words[block + 9];
      const x10 = words[block + 10];
      const x11 = words[block + 11];
      const x12 = words[block + 12];
      const x13 = words[block + 13];
      const x14 = words[block + 14];
      const x15 = words[block + 15];

      a = (((a + x0 + sines[i++]) | 0) + (d ^ (b & (c ^ d)))) | 0;
      a = (((a << 7) | (a >>> 25)) + b) | 0;
      d = (((d + x1 + sines[i++]) | 0) + (c ^ (a & (b ^ c)))) | 0;
      d = (((d << 12) | (d >>> 20)) + a) | 0;
      c = (((c + x2 + sines[i++]) | 0) + (b ^ (d & (a ^ b)))) | 0;
      c = (((c << 17) | (c >>> 15)) + d) | 0;
      b = (((b + x3 + sines[i++]) | 0) + (a ^ (c & (d ^ a)))) | 0;
      b = (((b << 22) | (b >>> 10)) + c) | 0;
      a = (((a + x4 + sines[i++]) | 0) + (d ^ (b & (c ^ d)))) | 0;
      a = (((a << 7) | (a >>> 25)) + b) | 0;
      d = (((d + x5 + sines[i++]) | 0) + (c ^ (a & (b ^ c)))) | 0;
      d = (((d << 12) | (d >>> 20)) + a) | 0;
      c = (((c + x6 + sines[i++]) | 0) + (b ^ (d & (a ^ b)))) | 0;
      c = (((c << 17) | (c >>> 15)) + d) | 0;
      b = (((b + x7 + sines[i++]) | 0) + (a ^ (c & (d ^ a)))) | 0;
      b = (((b << 22) | (b >>> 10)) + c) | 0;
      a = (((a + x8 + sines[i++]) | 0) + (d ^ (b & (c ^ d)))) | 0;
      a = (((a << 7) | (a >>> 25)) + b) | 0;
      d = (((d + x9 + sines[i++]) | 0) + (c ^ (a & (b ^ c)))) | 0;
      d = (((d << 12) | (d >>> 20)) + a) | 0;
      c = (((c + x10 + sines[i++]) | 0) + (b ^ (d & (a ^ b)))) | 0;
      c = (((c << 17) | (c >>> 15)) + d) | 0;
      b = (((b + x11 + sines[i++]) | 0) + (a ^ (c & (d ^ a)))) | 0;
      b = (((b << 22) | (b >>> 10)) + c) | 0;
      a = (((a + x12 + sines[i++]) | 0) + (d ^ (b & (c ^ d)))) | 0;
      a = (((a << 7) | (a >>> 25)) + b) | 0;
      d = (((d + x13 + sines[i++]) | 0) + (c ^ (a & (b ^ c)))) | 0;
      d = (((d << 12) | (d >>> 20)) + a) | 0;
      c = (((c + x14 + sines[i++]) | 0) + (b ^ (d & (a ^ b)))) | 0;
      c = (((c << 17) | (c >>> 15)) + d) | 0;
      b = (((b + x15 + sines[i++]) | 0) + (a ^ (c & (d ^ a)))) | 0;
      b = (((b << 22) | (b >>> 10)) + c) | 0;

      a = (((a + x1 + sines[i++]) | 0) + (c & ~d) + (b & d)) | 0;
      a = (((a << 5) | (a >>> 27)) + b) | 0;
      d = (((d + x6 + sines[i++]) | 0) + (b & ~c) + (a & c)) | 0;
      d = (((d << 9) | (d >>> 23)) + a) | 0;
      c = (((c + x11 + sines[i++]) | 0) + (a & ~b) + (d & b)) | 0;
      c = (((c << 14) | (c >>> 18)) + d) | 0;
      b = (((b + x0 + sines[i++]) | 0) + (d & ~a) + (c & a)) | 0;
      b = (((b << 20) | (b >>> 12)) + c) | 0;
      a = (((a + x5 + sines[i++]) | 0) + (c & ~d) + (b & d)) | 0;
      a = (((a << 5) | (a >>> 27)) + b) | 0;
      d = (((d + x10 + sines[i++]) | 0) + (b & ~c) + (a & c)) | 0;
      d = (((d << 9) | (d >>> 23)) + a) | 0;
      c = (((c + x15 + sines[i++]) | 0) + (a & ~b) + (d & b)) | 0;
      c = (((c << 14) | (c >>> 18)) + d) | 0;
      b = (((b + x4 + sines[i++]) | 0) + (d & ~a) + (c & a)) | 0;
      b = (((b << 20) | (b >>> 12)) + c) | 0;
      a = (((a + x9 + sines[i++]) | 0) + (c & ~d) + (b & d)) | 0;
      a = (((a << 5) | (a >>> 27)) + b) | 0;
      d = (((d + x14 + sines[i++]) | 0) + (b & ~c) + (a & c)) | 0;
      d = (((d << 9) | (d >>> 23)) + a) | 0;
      c = (((c + x3 + sines[i++]) | 0) + (a & ~b) + (d & b)) | 0;
      c = (((c << 14) | (c >>> 18)) + d) | 0;
      b = (((b + x8 + sines[i++]) | 0) + (d & ~a) + (c & a)) | 0;
      b = (((b << 20) | (b >>> 12)) + c) | 0;
      a = (((a + x13 + sines[i++]) | 0) + (c & ~d) + (b & d)) | 0;
      a = (((a << 5) | (a >>> 27)) + b) | 0;
      d = (((d + x2 + sines[i++]) | 0) + (b & ~c) + (a & c)) | 0;
      d = (((d << 9) | (d >>> 23)) + a) | 0;
      c = (((c + x7 + sines[i++]) | 0) + (a & ~b) + (d & b)) | 0;
      c = (((c << 14) | (c >>> 18)) + d) | 0;
      b = (((b + x12 + sines[i++]) | 0) + (d & ~a) + (c & a)) | 0;
      b = (((b << 20) | (b >>> 12)) + c) | 0;

      a = (((a + x5 + sines[i++]) | 0) + (b ^ (c ^ d))) | 0;
      a = (((a << 4) | (a >>> 28)) + b) | 0;
      d = (((d + x8 + sines[i++]) | 0) + (a ^ (b ^ c))) | 0;
      d = (((d << 11) | (d >>> 21)) + a) | 0;
      c = (((c + x11 + sines[i++]) | 0) + (d ^ (a ^ b))) | 0;
      c = (((c << 16) | (c >>> 16)) + d) | 0;
      b = (((b + x14 + sines[i++]) | 0) + (c ^ (d ^ a))) | 0;
      b = (((b << 23) | (b >>> 9)) + c) | 0;
      a = (((a + x1 + sines[i++]) | 0) + (b ^ (c ^ d))) | 0;
      a = (((a << 4) | (a >>> 28)) + b) | 0;
      d = (((d + x4 + sines[i++]) | 0) + (a ^ (b ^ c))) | 0;
      d = (((d << 11) | (d >>> 21)) + a) | 0;
      c = (((c + x7 + sines[i++]) | 0) + (d ^ (a ^ b))) | 0;
      c = (((c << 16) | (c >>> 16)) + d) | 0;
      b = (((b + x10 + sines[i++]) | 0) + (c ^ (d ^ a))) | 0;
      b = (((b << 23) | (b >>> 9)) + c) | 0;
      a = (((a + x13 + sines[i++]) | 0) + (b ^ (c ^ d))) | 0;
      a = (((a << 4) | (a >>> 28)) + b) | 0;
      d = (((d + x0 + sines[i++]) | 0) + (a ^ (b ^ c))) | 0;
      d = (((d << 11) | (d >>> 21)) + a) | 0;
      c = (((c + x3 + sines[i++]) | 0) + (d ^ (a ^ b))) | 0;
      c = (((c << 16) | (c >>> 16)) + d) | 0;
      b = (((b + x6 + sines[i++]) | 0) + (c ^ (d ^ a))) | 0;
      b = (((b << 23) | (b >>> 9)) + c) | 0;
      a = (((a + x9 + sines[i++]) | 0) + (b ^ (c ^ d))) | 0;
      a = (((a << 4) | (a >>> 28)) + b) | 0;
      d = (((d + x12 + sines[i++]) | 0) + (a ^ (b ^ c))) | 0;
      d = (((d << 11) | (d >>> 21)) + a) | 0;
      c = (((c + x15 + sines[i++]) | 0) + (d ^ (a ^ b))) | 0;
      c = (((c << 16) | (c >>> 16)) + d) | 0;
      b = (((b + x2 + sines[i++]) | 0) + (c ^ (d ^ a))) | 0;
      b = (((b << 23) | (b >>> 9)) + c) | 0;

      a = (((a + x0 + sines[i++]) | 0) + (c ^ (b | ~d))) | 0;
      a = (((a << 6) | (a >>> 26)) + b) | 0;
      d = (((d + x7 + sines[i++]) | 0) + (b ^ (a | ~c))) | 0;
      d = (((d << 10) | (d >>> 22)) + a) | 0;
      c = (((c + x14 + sines[i++]) | 0) + (a ^ (d | ~b))) | 0;
      c = (((c << 15) | (c >>> 17)) + d) | 0;
      b = (((b + x5 + sines[i++]) | 0) + (d ^ (c | ~a))) | 0;
      b = (((b << 21) | (b >>> 11)) + c) | 0;
      a = (((a + x12 + sines[i++]) | 0) + (c ^ (b | ~d))) | 0;
      a = (((a << 6) | (a >>> 26)) + b) | 0;
      d = (((d + x3 + sines[i++]) | 0) + (b ^ (a | ~c))) | 0;
      d = (((d << 10) | (d >>> 22)) + a) | 0;
      c = (((c + x10 + sines[i++]) | 0) + (a ^ (d | ~b))) | 0;
      c = (((c << 15) | (c >>> 17)) + d) | 0;
      b = (((b + x1 + sines[i++]) | 0) + (d ^ (c | ~a))) | 0;
      b = (((b << 21) | (b >>> 11)) + c) | 0;
      a = (((a + x8 + sines[i++]) | 0) + (c ^ (b | ~d))) | 0;
      a = (((a << 6) | (a >>> 26)) + b) | 0;
      d = (((d + x15 + sines[i++]) | 0) + (b ^ (a | ~c))) | 0;
      d = (((d << 10) | (d >>> 22)) + a) | 0;
      c = (((c + x6 + sines[i++]) | 0) + (a ^ (d | ~b))) | 0;
      c = (((c << 15) | (c >>> 17)) + d) | 0;
      b = (((b + x13 + sines[i++]) | 0) + (d ^ (c | ~a))) | 0;
      b = (((b << 21) | (b >>> 11)) + c) | 0;
      a = (((a + x4 + sines[i++]) | 0) + (c ^ (b | ~d))) | 0;
      a = (((a << 6) | (a >>> 26)) + b) | 0;
      d = (((d + x11 + sines[i++]) | 0) + (b ^ (a | ~c))) | 0;
      d = (((d << 10) | (d >>> 22)) + a) | 0;
      c = (((c + x2 + sines[i++]) | 0) + (a ^ (d | ~b))) | 0;
      c = (((c << 15) | (c >>> 17)) + d) | 0;
      b = (((b + x9 + sines[i++]) | 0) + (d ^ (c | ~a))) | 0;
      b = (((b << 21) | (b >>> 11)) + c) | 0;

      a = (a + aa) | 0;
      b = (b + bb) | 0;
      c = (c + cc) | 0;
      d = (d + dd) | 0;
    }

    view.setInt32(STATE, a, true);
    view.setInt32(STATE + 4, b, true);
    view.setInt32(STATE + 8, c, true);
    view.setInt32(STATE + 12, d, true);
  }

  return { name: 'js', bytes, view, compress, filled: 0 };
}
