// Prints each contestant's best time on one list, after other scripts and another format were seen.
import { md5, md5Many } from 'md5-turbo';
import type { Data, Hash } from './host.js';
import { host } from './node-host.js';
import { peersOf } from './peers.js';
import { flat, sampleBytes, shortStrings } from './samples.js';

const mixed = Array.from({ length: 2000 }, (_, n) => flat(`naïve текст 文字 ${n}`));
for (const format of ['hex', 'base64'] as const) {
  md5Many(mixed, { format });
  for (const text of mixed) md5(text, { format });
}

const items: Data[] =
  process.argv[2] === 'keys'
    ? shortStrings(30_000)
    : Array.from({ length: 30_000 }, (_, n) => sampleBytes(32, n));
const inLoop = (hash: Hash) => (): string[] => items.map((item) => hash(item));
const best: Record<string, number> = {};
const expected = `${inLoop(host.native?.once as Hash)()}`;

function race(contestants: Record<string, () => string[]>, rounds: number): void {
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contestants)) {
      const start = performance.now();
      const digests = run();
      best[name] = Math.min(best[name] ?? Infinity, performance.now() - start);
      if (round === rounds - 1 && `${digests}` !== expected) throw new Error(`${name} disagrees.`);
    }
  }
}

// Ours first, before the peers' garbage has grown the heap.
race({ md5Many: () => md5Many(items), 'a loop of md5': inLoop(md5) }, 15);
for (const [name, hash] of Object.entries(peersOf(host, items))) race({ [name]: inLoop(hash) }, 5);
console.log(JSON.stringify(best));
