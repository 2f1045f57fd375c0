// The ways in which people read a File by hand, and which of them suits a hasher best.
import type { NewHasher } from './hashers.js';
import { median } from './race.js';
import { MIB } from './samples.js';

export type Loop = (file: Blob, use: (bytes: Uint8Array<ArrayBuffer>) => void) => Promise<void>;

/** While one slice is hashed, `readsAhead` more are being read. */
function bySlices(size: number, readsAhead: number): Loop {
  return async (file, use) => {
    const ahead: Promise<ArrayBuffer>[] = [];
    let at = 0;
    const readAhead = (): void => {
      for (; ahead.length < readsAhead && at < file.size; at += size)
        ahead.push(file.slice(at, at + size).arrayBuffer());
    };
    for (readAhead(); ahead.length > 0; ) {
      const buffer = (await ahead.shift()) as ArrayBuffer;
      readAhead();
      use(new Uint8Array(buffer));
    }
  };
}

/** Chromium collects a reader that only its own pending read refers to, which then never ends. */
const inUse = new Set<unknown>();

function byOneBuffer(size: number): Loop {
  return async (file, use) => {
    const reader = file.stream().getReader({ mode: 'byob' });
    inUse.add(reader);
    for (let buffer = new ArrayBuffer(size); ; ) {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return void inUse.delete(reader);
      use(value);
      buffer = value.buffer;
    }
  };
}

function hasByobReader(): boolean {
  try {
    return Boolean(new Blob().stream().getReader({ mode: 'byob' }));
  } catch {
    return false;
  }
}

export const LOOPS: Map<string, Loop> = new Map<string, Loop>();
for (const mib of [1, 2, 4, 8]) {
  for (const ahead of [1, 2, 3, 4])
    LOOPS.set(`slices of ${mib} MiB, ${ahead} ahead`, bySlices(mib * MIB, ahead));
}
for (const kib of hasByobReader() ? [64, 1024] : [])
  LOOPS.set(`a BYOB reader with ${kib} KiB`, byOneBuffer(kib * 1024));

const FINALISTS = 3;

export async function digestBy(loop: Loop, file: Blob, create: NewHasher): Promise<string> {
  const hasher = await create();
  await loop(file, hasher.update);
  return hasher.end();
}

/** Every way gets one try, and the quickest few get `finalRounds` more. */
export async function fastestOf<W>(
  ways: Map<string, W>,
  run: (way: W) => Promise<unknown>,
  finalRounds = 5,
): Promise<[string, W]> {
  async function rank(named: [string, W][], rounds: number): Promise<[string, W][]> {
    const times = new Map(named.map(([name]): [string, number[]] => [name, []]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, way] of named) {
        const start = performance.now();
        await run(way);
        times.get(name)?.push(performance.now() - start);
      }
    }
    return named.sort(([a], [b]) => median(times.get(a) ?? []) - median(times.get(b) ?? []));
  }
  // The first run warms the hasher up, which would count against the first way.
  await run([...ways.values()][0]);
  const finalists = (await rank([...ways], 1)).slice(0, FINALISTS);
  return (await rank(finalists, finalRounds))[0];
}

export const findBestLoop = (file: Blob, create: NewHasher): Promise<[string, Loop]> =>
  fastestOf(LOOPS, (loop) => digestBy(loop, file, create));
