// Inputs that are the same in every run.

export const MIB = 2 ** 20;

export function sampleBytes(size: number, seed = 1): Uint8Array<ArrayBuffer> {
  const words = new Int32Array(Math.ceil(size / 4));
  for (let i = 0, x = Math.imul(seed, 0x9e3779b1) | 1; i < words.length; i++) {
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    words[i] = x;
  }
  return new Uint8Array(words.buffer, 0, size);
}

export function sampleSizes(count: number, most: number): number[] {
  return [...new Uint32Array(sampleBytes(4 * count).buffer)].map((word) => word % (most + 1));
}

/** Decoding gives flat strings, as parsing does. Joined ones would time their own flattening. */
export const flat = (text: string): string =>
  new TextDecoder().decode(new TextEncoder().encode(text));

export function shortStrings(count: number): string[] {
  return Array.from({ length: count }, (_, n) => flat(`user:${n}:profile:`.padEnd(30, 'x')));
}

export const totalLength = (items: { length: number }[]): number =>
  items.reduce((sum, { length }) => sum + length, 0);
