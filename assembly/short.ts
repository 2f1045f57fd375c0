// Pads, compresses and encodes a group of short messages. In JavaScript, the padding and encoding
// of each message would take longer than its hash.
import { compressLanes } from './choice';
import {
  A0,
  ALPHABET,
  B0,
  C0,
  D0,
  DIGESTS,
  DIGITS,
  JOINED,
  LANE_TABLE,
  LANES,
  MESSAGE_SIZE,
  MESSAGES,
  PADDED,
} from './layout';

/** Turns each message's length from UTF-16 code units into the bytes that they came to in UTF-8. */
export function measureUtf8(count: usize): void {
  let at = <usize>JOINED;
  for (let n: usize = 0; n < count; n++) {
    const start = at;
    // The separator counts too, so that the walk ends on a whole character.
    let units = load<i32>(MESSAGES + MESSAGE_SIZE * n) + 1;
    // A character counts at its first byte: as one code unit, or as two if that byte is 0xf0 or more.
    // So 16 bytes count as at most 17 code units, which happens when a character of two units starts
    // at the last of them. With more than 17 units left, a whole vector cannot pass the message's end.
    for (; units > 17; at += 16) {
      const bytes = v128.load(at);
      units -= popcnt(i8x16.bitmask(i8x16.gt_s(bytes, i8x16.splat(<i8>0xbf))));
      units -= popcnt(i8x16.bitmask(i8x16.ge_u(bytes, i8x16.splat(<i8>0xf0))));
    }
    for (; units > 0; at++) {
      const byte = load<u8>(at);
      units -= <i32>((byte & 0xc0) !== 0x80) + <i32>(byte >= 0xf0);
    }
    store<usize>(MESSAGES + MESSAGE_SIZE * n, at - start - 1);
  }
}

/** Gives each message padded blocks of its own (RFC 1321, 3.1 and 3.2) and the first state (3.3). */
export function padEach(count: usize): void {
  let from = <usize>JOINED;
  let to = <usize>PADDED;
  for (let n: usize = 0; n < count; n++) {
    const message = <usize>MESSAGES + MESSAGE_SIZE * n;
    const length = load<usize>(message);
    const size = (length + 72) & ~63;
    for (let at: usize = 0; at < length; at += 16) v128.store(to + at, v128.load(from + at));
    // The padding before the length field is at most 64 bytes. Any bytes that are written beyond
    // this message are overwritten by the next one.
    v128.store(to + length, i32x4(0x80, 0, 0, 0));
    v128.store(to + length, i32x4.splat(0), 16);
    v128.store(to + length, i32x4.splat(0), 32);
    v128.store(to + length, i32x4.splat(0), 48);
    store<u64>(to + size - 8, 8 * length);
    store<usize>(message, to, 4);
    store<usize>(message, size, 8);
    v128.store(DIGESTS + 16 * n, i32x4(A0, B0, C0, D0));
    from += length + 1;
    to += size;
  }
}

/** Compresses the padded messages. Those of equal size run together, so that no lane sits idle. */
export function compressEach(count: usize): void {
  for (let size: usize = 64; size < usize.MAX_VALUE; ) {
    let nextSize = usize.MAX_VALUE;
    let busy: usize = 0;
    for (let n: usize = 0; n < count; n++) {
      const own = load<usize>(MESSAGES + MESSAGE_SIZE * n, 8);
      if (own > size) nextSize = min(nextSize, own);
      if (own !== size) continue;
      store<usize>(LANE_TABLE + 8 * busy, load<usize>(MESSAGES + MESSAGE_SIZE * n, 4));
      store<usize>(LANE_TABLE + 8 * busy, DIGESTS + 16 * n, 4);
      if (++busy < <usize>LANES) continue;
      compressLanes(busy, size);
      busy = 0;
    }
    if (busy > 0) compressLanes(busy, size);
    size = nextSize;
  }
}

/** Writes each digest as 32 hex digits. */
export function encodeHex(count: usize): void {
  const alphabet = v128.load(ALPHABET);
  for (let n: usize = 0; n < count; n++) {
    const digest = v128.load(DIGESTS + 16 * n);
    const high = i8x16.swizzle(alphabet, i8x16.shr_u(digest, 4));
    const low = i8x16.swizzle(alphabet, v128.and(digest, i8x16.splat(15)));
    // biome-ignore format: each byte's two digits
    v128.store(DIGITS + 32 * n, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    // biome-ignore format: each byte's two digits
    v128.store(DIGITS + 32 * n + 16, i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31));
  }
}

/**
 * Writes each digest in base64 or base32. Each takes 32 characters, and the rest of those are `=`.
 */
export function encodeDigits(count: usize, digitBits: u32): void {
  const width = <u64>digitBits;
  for (let n: usize = 0; n < count; n++) {
    let at = <usize>DIGITS + 32 * n;
    let high = bswap(load<u64>(DIGESTS + 16 * n));
    let low = bswap(load<u64>(DIGESTS + 16 * n + 8));
    v128.store(at, i8x16.splat(0x3d), 16);
    for (let bit: u64 = 0; bit < 128; bit += width) {
      store<u8>(at++, load<u8>(ALPHABET + <usize>(high >> (64 - width))));
      high = (high << width) | (low >> (64 - width));
      low <<= width;
    }
  }
}
