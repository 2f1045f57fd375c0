// One message's way through the kernel: begin, absorb, finish. The kernel is shared, so none of
// the caller's code may run between the first of these steps and the last.
import { STATE } from '../../assembly/layout.js';
import { currentKernel } from '../engine/choice.js';
import type { Kernel } from '../engine/kernel.js';
import { type Digest, type Format, formatDigest } from './format.js';
import type { Data } from './input.js';
import { pad } from './padding.js';
import { pieceEnd, writePiece, writeText } from './pieces.js';

/** Stays in the first-level cache, and as text at 3 bytes a unit still fits below `STATE`. */
const PIECE = 16384;
const FLUSH_ABOVE = 4096;

export const A0 = 0x67452301;
export const B0 = 0xefcdab89 | 0;
export const C0 = 0x98badcfe | 0;
export const D0 = 0x10325476;

export function writeInitialWords(view: DataView, at: number): void {
  view.setInt32(at, A0, true);
  view.setInt32(at + 4, B0, true);
  view.setInt32(at + 8, C0, true);
  view.setInt32(at + 12, D0, true);
}

export function begin(): Kernel {
  const kernel = currentKernel();
  writeInitialWords(kernel.view, STATE);
  kernel.filled = 0;
  return kernel;
}

function flush(kernel: Kernel): void {
  const whole = kernel.filled & ~63;
  kernel.compress(whole);
  kernel.bytes.copyWithin(0, whole, kernel.filled);
  kernel.filled -= whole;
}

/** Returns how many bytes the data came to. */
export function absorb(kernel: Kernel, data: Data, binary: boolean): number {
  let count = 0;
  for (let from = 0; from < data.length; ) {
    if (kernel.filled > FLUSH_ABOVE) flush(kernel);
    const to = pieceEnd(data, from, PIECE);
    const end = writePiece(kernel.bytes, kernel.filled, data, from, to, binary);
    count += end - kernel.filled;
    kernel.filled = end;
    from = to;
  }
  return count;
}

export function finish<F extends Format>(kernel: Kernel, length: number, format: F): Digest<F> {
  kernel.compress(pad(kernel.view, kernel.filled, length));
  return formatDigest(format, kernel.bytes, STATE);
}

export function digestOf<F extends Format>(data: Data, binary: boolean, format: F): Digest<F> {
  const kernel = begin();
  if (typeof data !== 'string' || data.length > PIECE) {
    return finish(kernel, absorb(kernel, data, binary), format);
  }
  kernel.filled = writeText(kernel.bytes, 0, data, binary);
  return finish(kernel, kernel.filled, format);
}
