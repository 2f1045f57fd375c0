// The pattern behind the RFC's table of 64 steps, which count from 0 here. Every call has a
// constant argument, and so compiles to a constant.
export class Schedule {
  /** Which word of the block step n takes. */
  @inline static word(n: i32): usize {
    if (n < 16) return n;
    if (n < 32) return (1 + 5 * n) % 16;
    if (n < 48) return (5 + 3 * n) % 16;
    return (7 * n) % 16;
  }

  @inline static shift(n: i32): u32 {
    if (n < 16) return Schedule.inTurn(n, 7, 12, 17, 22);
    if (n < 32) return Schedule.inTurn(n, 5, 9, 14, 20);
    if (n < 48) return Schedule.inTurn(n, 4, 11, 16, 23);
    return Schedule.inTurn(n, 6, 10, 15, 21);
  }

  /** Which state word step n replaces: A, D, C and B in turn. */
  @inline static target(n: i32): usize {
    return Schedule.inTurn(n, 0, 3, 2, 1);
  }

  @inline static inTurn(n: i32, first: u32, second: u32, third: u32, fourth: u32): u32 {
    if (n % 4 < 2) return n % 4 === 0 ? first : second;
    return n % 4 === 2 ? third : fourth;
  }
}
