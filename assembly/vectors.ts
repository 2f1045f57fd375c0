// MD5 block compression for many streams at once, with four streams in each vector. With a single
// vector, the processor would mostly wait for the result of the previous step. So there are several
// groups of four lanes, with their state in memory. Every run of four steps is done for each group
// in turn, and the processor overlaps the groups.
import { LANE_TABLE, NEGATED_SINES } from './layout';
import { Schedule } from './schedule';

// A group's working memory: a block, the running words, and the words as the block began.
// Vector n of each holds word n of all four lanes.
const GROUPS = 0x2000;
const WORDS = 256;
const BEFORE = 320;
const GROUP_SIZE = 384;
const SINE_VECTORS = 0x2800;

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

class Steps {
  /** Adds the RFC's F, G, H or I to `sum`. As in step.ts, `b` is used last. */
  @inline static mix(n: i32, sum: v128, b: v128, c: v128, d: v128): v128 {
    if (n < 16) return i32x4.add(sum, v128.xor(d, v128.and(b, v128.xor(c, d))));
    if (n < 32) return i32x4.add(i32x4.add(sum, v128.andnot(c, d)), v128.and(b, d));
    // An odd step's c ^ d is the b ^ c of the step before, so one XOR serves two steps.
    if (n < 48 && n % 2 === 0) return i32x4.add(sum, v128.xor(d, v128.xor(b, c)));
    if (n < 48) return i32x4.add(sum, v128.xor(b, v128.xor(c, d)));
    // I is -1 - (c ^ (d & ~b)). With the 1 taken off the constant, this saves a NOT.
    return i32x4.sub(sum, v128.xor(c, v128.andnot(d, b)));
  }

  /** Vectors have no rotation. A shuffle does the one by 16 in a single operation. */
  @inline static rotate(words: v128, s: u32): v128 {
    if (s === 16) return v128.shuffle<u16>(words, words, 1, 0, 3, 2, 5, 4, 7, 6);
    return v128.or(i32x4.shl(words, s), i32x4.shr_u(words, 32 - s));
  }

  /**
   * One step. It stores its result at once, since compilers would otherwise move all the loads to
   * the front, and run out of registers.
   */
  @inline static one(n: i32, a: v128, b: v128, c: v128, d: v128, group: usize, t: v128): v128 {
    const early = i32x4.add(i32x4.add(a, v128.load(group + 16 * Schedule.word(n))), t);
    const result = i32x4.add(b, Steps.rotate(Steps.mix(n, early, b, c, d), Schedule.shift(n)));
    v128.store(group + WORDS + 16 * Schedule.target(n), result);
    return result;
  }

  /** Steps n to n + 3 for every group. Two groups at a time would run out of registers in Safari. */
  @inline static four(n: i32, end: usize): void {
    const t0 = v128.load(SINE_VECTORS + 16 * n);
    const t1 = v128.load(SINE_VECTORS + 16 * n + 16);
    const t2 = v128.load(SINE_VECTORS + 16 * n + 32);
    const t3 = v128.load(SINE_VECTORS + 16 * n + 48);
    let group = <usize>GROUPS;
    do {
      const b = v128.load(group, WORDS + 16);
      const c = v128.load(group, WORDS + 32);
      const d = v128.load(group, WORDS + 48);
      const newA = Steps.one(n, v128.load(group, WORDS), b, c, d, group, t0);
      const newD = Steps.one(n + 1, d, newA, b, c, group, t1);
      const newC = Steps.one(n + 2, c, newD, newA, b, group, t2);
      Steps.one(n + 3, b, newC, newD, newA, group, t3);
      group += GROUP_SIZE;
    } while (group < end);
  }

  /** Written out, not looped, so that every word's offset and every shift is a constant. */
  @inline static sixteen(n: i32, end: usize): void {
    Steps.four(n, end);
    Steps.four(n + 4, end);
    Steps.four(n + 8, end);
    Steps.four(n + 12, end);
  }
}

/**
 * Exported only to keep it a function of its own. Inside another loop, Node 20 would unroll these
 * loops, and the code would outgrow the processor's cache of decoded instructions.
 */
export function runSteps(end: usize): void {
  Steps.sixteen(0, end);
  Steps.sixteen(16, end);
  Steps.sixteen(32, end);
  Steps.sixteen(48, end);
}

/**
 * Turns each entry of table T into a vector, so that a step needs only one load for it. The wrapper
 * calls this once, after it has written the table.
 */
export function splatSines(): void {
  for (let n = 0; n < 64; n++) {
    const sine = -load<i32>(NEGATED_SINES + 4 * n);
    v128.store(SINE_VECTORS + 16 * n, i32x4.splat(n < 48 ? sine : sine - 1));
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
    runSteps(end);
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
