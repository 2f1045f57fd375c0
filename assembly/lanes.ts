// MD5 block compression for many streams at once, four to a vector.
//
// One vector would wait on its own latency. So groups of four lanes keep their state in memory,
// and every run of four steps visits each group in turn: the processor overlaps the visits.
import { LANE_TABLE, NEGATED_SINES } from './layout';

// A group's working memory: a block, the running words, and the words as the block began.
// Vector n of each holds word n of all four lanes.
const GROUPS = 0x2000;
const WORDS = 256;
const BEFORE = 320;
const GROUP_SIZE = 384;

// Static methods, because TypeScript's tools refuse a decorator on a plain function.
class Vector {
  /** Reads a vector at each of four addresses, and writes their transpose to four others. */
  // biome-ignore format: sources, then targets
  @inline static transpose(
    from0: usize, from1: usize, from2: usize, from3: usize,
    to0: usize, to1: usize, to2: usize, to3: usize,
  ): void {
    const low01 = v128.shuffle<u32>(v128.load(from0), v128.load(from1), 0, 4, 1, 5);
    const high01 = v128.shuffle<u32>(v128.load(from0), v128.load(from1), 2, 6, 3, 7);
    const low23 = v128.shuffle<u32>(v128.load(from2), v128.load(from3), 0, 4, 1, 5);
    const high23 = v128.shuffle<u32>(v128.load(from2), v128.load(from3), 2, 6, 3, 7);
    v128.store(to0, v128.shuffle<u64>(low01, low23, 0, 2));
    v128.store(to1, v128.shuffle<u64>(low01, low23, 1, 3));
    v128.store(to2, v128.shuffle<u64>(high01, high23, 0, 2));
    v128.store(to3, v128.shuffle<u64>(high01, high23, 1, 3));
  }

  /** Takes four words from each of a group's lanes, `offset` past its address in the table. */
  // biome-ignore format: sources, then targets
  @inline static gather(entry: usize, offset: usize, to: usize): void {
    Vector.transpose(
      load<usize>(entry) + offset, load<usize>(entry, 8) + offset,
      load<usize>(entry, 16) + offset, load<usize>(entry, 24) + offset,
      to, to + 16, to + 32, to + 48,
    );
  }

  // biome-ignore format: sources, then targets
  @inline static scatter(entry: usize, from: usize): void {
    Vector.transpose(
      from, from + 16, from + 32, from + 48,
      load<usize>(entry), load<usize>(entry, 8), load<usize>(entry, 16), load<usize>(entry, 24),
    );
  }
}

class Round {
  /** The RFC's F, G, H and I. As in the scalar kernel, `b` enters last. */
  @inline static mix(round: i32, b: v128, c: v128, d: v128): v128 {
    if (round === 0) return v128.xor(d, v128.and(b, v128.xor(c, d)));
    if (round === 1) return v128.or(v128.andnot(c, d), v128.and(b, d));
    if (round === 2) return v128.xor(b, v128.xor(c, d));
    return v128.xor(c, v128.or(b, v128.not(d)));
  }

  @inline static step(round: i32, a: v128, b: v128, c: v128, d: v128, x: v128, s: i32): v128 {
    const sum = i32x4.add(i32x4.add(a, x), Round.mix(round, b, c, d));
    return i32x4.add(b, v128.or(i32x4.shl(sum, s), i32x4.shr_u(sum, 32 - s)));
  }

  /** Sixteen steps. Step n takes word `first + stride * n`, modulo 16, and the shifts repeat. */
  // biome-ignore format: the round, its words, its shifts
  @inline static run(
    end: usize, round: i32, first: usize, stride: usize, s0: i32, s1: i32, s2: i32, s3: i32,
  ): void {
    for (let n: usize = 0; n < 16; n += 4) {
      const sines = <usize>NEGATED_SINES + 64 * <usize>round + 4 * n;
      const t0 = v128.load32_splat(sines);
      const t1 = v128.load32_splat(sines, 4);
      const t2 = v128.load32_splat(sines, 8);
      const t3 = v128.load32_splat(sines, 12);
      const k0: usize = 16 * ((first + stride * n) & 15);
      const k1: usize = 16 * ((first + stride * (n + 1)) & 15);
      const k2: usize = 16 * ((first + stride * (n + 2)) & 15);
      const k3: usize = 16 * ((first + stride * (n + 3)) & 15);
      let group = <usize>GROUPS;
      do {
        let a = v128.load(group, WORDS);
        let b = v128.load(group, WORDS + 16);
        let c = v128.load(group, WORDS + 32);
        let d = v128.load(group, WORDS + 48);
        a = Round.step(round, a, b, c, d, i32x4.sub(v128.load(group + k0), t0), s0);
        d = Round.step(round, d, a, b, c, i32x4.sub(v128.load(group + k1), t1), s1);
        c = Round.step(round, c, d, a, b, i32x4.sub(v128.load(group + k2), t2), s2);
        b = Round.step(round, b, c, d, a, i32x4.sub(v128.load(group + k3), t3), s3);
        v128.store(group, a, WORDS);
        v128.store(group, b, WORDS + 16);
        v128.store(group, c, WORDS + 32);
        v128.store(group, d, WORDS + 48);
        group += GROUP_SIZE;
      } while (group < end);
    }
  }
}

/** Folds `size` bytes, in whole blocks, into each lane of the table's first `groups` groups. */
export function compress(groups: usize, size: usize): void {
  const end = <usize>GROUPS + groups * GROUP_SIZE;
  for (let n: usize = 0; n < groups; n++) {
    const group = <usize>GROUPS + n * GROUP_SIZE;
    Vector.gather(<usize>LANE_TABLE + 32 * n + 4, 0, group + WORDS);
    for (let at = group; at < group + 64; at += 16) v128.store(at, v128.load(at, WORDS), BEFORE);
  }

  for (let block: usize = 0; block < size; block += 64) {
    for (let n: usize = 0; n < groups; n++) {
      const entry = <usize>LANE_TABLE + 32 * n;
      const group = <usize>GROUPS + n * GROUP_SIZE;
      Vector.gather(entry, block, group);
      Vector.gather(entry, block + 16, group + 64);
      Vector.gather(entry, block + 32, group + 128);
      Vector.gather(entry, block + 48, group + 192);
    }
    Round.run(end, 0, 0, 1, 7, 12, 17, 22);
    Round.run(end, 1, 1, 5, 5, 9, 14, 20);
    Round.run(end, 2, 5, 3, 4, 11, 16, 23);
    Round.run(end, 3, 0, 7, 6, 10, 15, 21);
    for (let group = <usize>GROUPS; group < end; group += GROUP_SIZE) {
      for (let at = group; at < group + 64; at += 16) {
        const sum = i32x4.add(v128.load(at, WORDS), v128.load(at, BEFORE));
        v128.store(at, sum, WORDS);
        v128.store(at, sum, BEFORE);
      }
    }
  }

  for (let n: usize = 0; n < groups; n++) {
    Vector.scatter(<usize>LANE_TABLE + 32 * n + 4, <usize>GROUPS + n * GROUP_SIZE + WORDS);
  }
}
