// The steps of hashing one message: begin, absorb, finish. The kernel is shared, so none of
// the caller's code may run between the first of these steps and the last.
import { A0, B0, C0, D0, FLUSH_ABOVE, MAX_SEGMENT_LENGTH, STATE } from '../../assembly/layout.js';
import { currentKernel } from '../engine/choice.js';
import type { Kernel } from '../engine/kernel.js';
import { type Digest, type Format, formatDigest } from './format.js';
import type { Data } from './input.js';
import { segmentEnd, writeSegment, writeText } from './segments.js';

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

/** Feeds data to the kernel, and returns its length in bytes. */
export function absorb(kernel: Kernel, data: Data, binary: boolean): number {
  let count = 0;
  for (let from = 0; from < data.length; ) {
    if (kernel.filled > FLUSH_ABOVE) flush(kernel);
    const to = segmentEnd(data, from, MAX_SEGMENT_LENGTH);
    const end = writeSegment(kernel.bytes, kernel.filled, data, from, to, binary);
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
  if (typeof data !== 'string' || data.length > MAX_SEGMENT_LENGTH) {
    return finish(kernel, absorb(kernel, data, binary), format);
  }
  kernel.filled = writeText(kernel.bytes, 0, data, binary);
  return finish(kernel, kernel.filled, format);
}

/**
 * Pads the message that ends at `at` (RFC 1321, sections 3.1 and 3.2) and returns where its last
 * block ends. Blocks start at multiples of 64. A message may end in `spareBits` more bits, the
 * high ones of `spareByte`.
 */
export function pad(
  view: DataView,
  at: number,
  length: number,
  spareBits = 0,
  spareByte = 0,
): number {
  const end = (at + 72) & ~63;
  view.setInt32(at, (spareByte & (0xff00 >> spareBits)) | (0x80 >> spareBits), true);
  // These stores are faster than a call to `fill`. The last one may reach into the length field,
  // which is written next.
  for (let zero = at + 4; zero < end - 8; zero += 8) view.setFloat64(zero, 0, true);
  view.setInt32(end - 8, (length << 3) | spareBits, true);
  view.setInt32(end - 4, length / 2 ** 29, true);
  return end;
}
