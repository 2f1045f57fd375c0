export type EngineName = 'wasm' | 'js';

/** A thread's one block compressor, with the memory it works on. */
export interface Kernel {
  readonly name: EngineName;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Folds the whole blocks from 0 to `end` into the state words. */
  readonly compress: (end: number) => void;
  /** How many bytes at the start of the memory wait to be compressed. */
  filled: number;
}

/**
 * RFC 1321's table T: 2^32 times the size of the sines of 1 to 64. Each follows from the two before
 * it by plain arithmetic, which is the same in every engine. `Math.sin` need not be.
 * Kernels read it from memory, because V8 moves a literal to a sum's end, onto the critical path.
 * They subtract it negated, because JavaScriptCore reorders a chain of additions.
 */
export function negatedSines(): Int32Array {
  const sineOf1 = 0.8414709848078965;
  const twiceCosineOf1 = 1.0806046117362795;
  let before = -sineOf1;
  let sine = 0;
  return new Int32Array(64).map(() => {
    [before, sine] = [sine, twiceCosineOf1 * sine - before];
    return -Math.abs(sine) * 2 ** 32;
  });
}
