// Files from a file input.
import { Md5, md5Blob, md5Blobs, md5Parts } from 'md5-turbo';
import * as inWorkers from 'md5-turbo/worker';
import type { Loop } from './blob-loops.js';
import { bestLoop, usualLoop } from './blob-loops.js';
import type { Hasher, NewHasher } from './hashers.js';
import { HASHERS } from './hashers.js';
import type { Baseline } from './host.js';
import type { Contestants, Workload } from './race.js';
import { MIB, totalLength } from './samples.js';

const PART = 8 * MIB;
const BY_HAND = 'a loop of Md5';

const ownHasher: NewHasher = () => {
  const hasher = new Md5();
  return { update: (bytes) => hasher.update(bytes), end: () => hasher.hexdigest() };
};

async function whole(file: Blob, loop: Loop, create: NewHasher): Promise<string> {
  const hasher = await create();
  await loop(file, hasher.update);
  return hasher.end();
}

/** Each part's digest, and then that of the whole if there is a hasher for it. */
async function parts(file: Blob, loop: Loop, create: NewHasher, all?: Hasher): Promise<string[]> {
  const hasher = await create();
  const digests: string[] = [];
  let filled = 0;
  await loop(file, (bytes) => {
    all?.update(bytes);
    for (let at = 0; at < bytes.length; ) {
      const piece = bytes.subarray(at, at + PART - filled);
      hasher.update(piece);
      at += piece.length;
      filled = (filled + piece.length) % PART;
      if (filled === 0) digests.push(hasher.end());
    }
  });
  return all ? [...digests, all.end()] : digests;
}

/** Every peer in the best loop, and hash-wasm in the usual one too. */
function peersFor(run: (loop: Loop, create: NewHasher) => unknown): Contestants {
  const inBestLoop = Object.entries(HASHERS).map(([name, create]) => [
    name,
    () => run(bestLoop, create),
  ]);
  return {
    ...Object.fromEntries(inBestLoop),
    'hash-wasm on slices': () => run(usualLoop, HASHERS['hash-wasm']),
  };
}

export function* pickedFile(file: File, baseline?: Baseline): Generator<Workload> {
  const common = { bytes: file.size, rounds: 4 };
  const size = `${file.size / MIB} MiB`;
  yield {
    name: `A picked file of ${size}`,
    ...common,
    ours: { md5Blob: () => md5Blob(file), 'in a worker': () => inWorkers.md5Blob(file) },
    peers: {
      ...peersFor((loop, create) => whole(file, loop, create)),
      [BY_HAND]: () => whole(file, bestLoop, ownHasher),
      'reading alone': () => bestLoop(file, () => {}),
      ...(baseline && { baseline: () => baseline.md5Blob(file) }),
    },
    targets: { [BY_HAND]: 0.95 },
    shown: ['hash-wasm on slices'],
  };
  const both = async (hash: typeof md5Parts): Promise<string[]> => {
    const result = await hash(file, { whole: true });
    return [...result.parts.map(({ digest }) => digest), result.digest];
  };
  yield {
    name: 'The same, whole and in parts of 8 MiB',
    ...common,
    ours: { md5Parts: () => both(md5Parts), 'in a worker': () => both(inWorkers.md5Parts) },
    peers: {
      ...peersFor(async (loop, create) => parts(file, loop, create, await create())),
      'the whole alone': async () => void (await md5Blob(file)),
    },
    targets: { 'the whole alone': 0.8, 'hash-wasm on slices': 2 },
  };
  const only = async (hash: typeof md5Parts): Promise<string[]> =>
    (await hash(file)).parts.map(({ digest }) => digest);
  yield {
    name: 'The same, only in parts',
    ...common,
    ours: { md5Parts: () => only(md5Parts), 'in workers': () => only(inWorkers.md5Parts) },
    peers: {
      ...peersFor((loop, create) => parts(file, loop, create)),
      ...(baseline && { baseline: () => only(baseline.md5Parts) }),
    },
  };
}

/** Eight at a time, each worker with one hasher. A small file is read whole. */
async function eightAtATime(files: File[], create: NewHasher): Promise<string[]> {
  const digests: string[] = [];
  let next = 0;
  async function work(): Promise<void> {
    const hasher = await create();
    for (let n = next++; n < files.length; n = next++) {
      if (files[n].size > MIB) await bestLoop(files[n], hasher.update);
      else hasher.update(new Uint8Array(await files[n].arrayBuffer()));
      digests[n] = hasher.end();
    }
  }
  await Promise.all(Array.from({ length: 8 }, work));
  return digests;
}

export function* pickedFiles(
  large: File[],
  small: File[],
  baseline?: Baseline,
): Generator<Workload> {
  const asList = (hash: typeof md5Blobs, files: File[]) => async (): Promise<unknown[]> => {
    const digests: unknown[] = [];
    for await (const { digest } of hash(files)) digests.push(digest);
    return digests;
  };
  const workload = (name: string, files: File[]): Workload => ({
    name,
    bytes: totalLength(files.map(({ size }) => ({ length: size }))),
    rounds: 5,
    ours: {
      md5Blobs: asList(md5Blobs, files),
      'in workers': asList(inWorkers.md5Blobs, files),
      'md5Blob on each': () => Promise.all(files.map((file) => md5Blob(file))),
    },
    peers: {
      ...Object.fromEntries(
        Object.entries(HASHERS).map(([peer, create]) => [peer, () => eightAtATime(files, create)]),
      ),
      ...(baseline && { baseline: asList(baseline.md5Blobs, files) }),
    },
    targets: { 'hash-wasm': 1.05 },
  });
  yield workload('64 picked files of 4 MiB', large);
  yield workload('1,000 picked files of up to 60 KB', small);
}

/** The longest that a timer had to wait, which no task can have outlasted. */
export async function longestPause(file: File): Promise<number> {
  let last = performance.now();
  let longest = 0;
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 1);
  await md5Blob(file);
  clearInterval(timer);
  return longest;
}
