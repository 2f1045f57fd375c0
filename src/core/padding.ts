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
  // These stores beat a call to `fill`. The last may spill into the length, which is written next.
  for (let zero = at + 4; zero < end - 8; zero += 8) view.setFloat64(zero, 0, true);
  view.setInt32(end - 8, (length << 3) | spareBits, true);
  view.setInt32(end - 4, length / 2 ** 29, true);
  return end;
}
