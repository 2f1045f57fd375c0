// Files from a file input.
import { Md5, md5Blob, md5Blobs, md5Parts } from 'md5-turbo';
import * as inWorkers from 'md5-turbo/worker';
import { isWebKit } from '../src/sources/browsers.js';
import { digestBy, fastestOf, findBestLoop, type Loop } from './blob-loops.js';
import type { Hasher, NewHasher } from './hashers.js';
import { HASHERS } from './hashers.js';
import type { Baseline } from './host.js';
import { digestsBy, largeFileLoops, SMALL_FILE_LOOPS } from './many-files.js';
import type { Contestants, Workload } from './race.js';
import { MIB, totalLength } from './samples.js';

const PART = 8 * MIB;
const BY_HAND = 'a loop of Md5';

const ownHasher: NewHasher = () => {
  const hasher = new Md5();
  return { update: (bytes) => hasher.update(bytes), end: () => hasher.hexdigest() };
};

/** For each peer, the loop that is fastest with it in this browser, and that loop's name. */
export const bestLoops = new Map<string, [name: string, loop: Loop]>();

export async function findBestLoops(trialFile: File): Promise<void> {
  for (const [peer, create] of Object.entries(HASHERS))
    if (!bestLoops.has(peer)) bestLoops.set(peer, await findBestLoop(trialFile, create));
}

const loopOf = (peer: string): Loop => (bestLoops.get(peer) as [string, Loop])[1];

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

function peersFor(run: (loop: Loop, create: NewHasher) => unknown): Contestants {
  return Object.fromEntries(
    Object.entries(HASHERS).map(([peer, create]) => [peer, () => run(loopOf(peer), create)]),
  );
}

export function* pickedFile(file: File, baseline?: Baseline): Generator<Workload> {
  const common = { bytes: file.size, rounds: 5, byMedian: true };
  yield {
    name: `A picked file of ${file.size / MIB} MiB`,
    ...common,
    rounds: 11,
    ours: { md5Blob: () => md5Blob(file) },
    peers: {
      ...peersFor((loop, create) => digestBy(loop, file, create)),
      [BY_HAND]: () => digestBy(loopOf('hash-wasm'), file, ownHasher),
      'the same in a worker': () => inWorkers.md5Blob(file),
      'reading alone': () => loopOf('hash-wasm')(file, () => {}),
      ...(baseline && { baseline: () => baseline.md5Blob(file) }),
    },
    targets: { 'hash-wasm': isWebKit() ? 1.1 : 1.15, [BY_HAND]: 0.95 },
    shown: ['the same in a worker'],
  };
  const both = async (hash: typeof md5Parts): Promise<string[]> => {
    const result = await hash(file, { whole: true });
    return [...result.parts.map(({ digest }) => digest), result.digest];
  };
  yield {
    name: 'A picked file, whole and in parts of 8 MiB',
    ...common,
    ours: { md5Parts: () => both(md5Parts), 'in a worker': () => both(inWorkers.md5Parts) },
    peers: {
      ...peersFor(async (loop, create) => parts(file, loop, create, await create())),
      ...(baseline && { baseline: () => both(baseline.md5Parts) }),
      'the whole alone': async () => void (await md5Blob(file)),
    },
    targets: { 'the whole alone': 0.8 },
  };
  const only = async (hash: typeof md5Parts): Promise<string[]> =>
    (await hash(file)).parts.map(({ digest }) => digest);
  yield {
    name: 'A picked file, only in parts',
    detail: true,
    ...common,
    ours: { md5Parts: () => only(md5Parts), 'in workers': () => only(inWorkers.md5Parts) },
    peers: {
      ...peersFor((loop, create) => parts(file, loop, create)),
      ...(baseline && { baseline: () => only(baseline.md5Parts) }),
    },
  };
}

/** For each list of files, each peer's fastest way to read it. */
const bestListLoops = new Map<File[], Contestants>();

/** Each peer tries its ways on a quarter of the files. */
export async function findBestListLoops(files: File[]): Promise<void> {
  const trial = files.slice(0, files.length / 4);
  const peers: Contestants = {};
  for (const [peer, [name, loop]] of bestLoops) {
    const ways = files[0].size > MIB ? largeFileLoops(name, loop) : SMALL_FILE_LOOPS;
    const [, best] = await fastestOf(ways, (way) => way(trial, HASHERS[peer]), 1);
    peers[peer] = () => best(files, HASHERS[peer]);
  }
  bestListLoops.set(files, peers);
}

export function* pickedFiles(
  large: File[],
  small: File[],
  baseline?: Baseline,
): Generator<Workload> {
  const asList = (hash: typeof md5Blobs, files: File[]) => () => digestsBy(hash, files);
  const workload = (name: string, files: File[]): Workload => ({
    name,
    bytes: totalLength(files.map(({ size }) => ({ length: size }))),
    rounds: 5,
    byMedian: true,
    ours: {
      md5Blobs: asList(md5Blobs, files),
      'in workers': asList(inWorkers.md5Blobs, files),
      'md5Blob on each': () => Promise.all(files.map((file) => md5Blob(file))),
    },
    peers: {
      ...bestListLoops.get(files),
      ...(baseline && { baseline: asList(baseline.md5Blobs, files) }),
    },
    targets: { 'hash-wasm': 1.05 },
  });
  yield workload('64 picked files of 4 MiB', large);
  yield workload('1,000 picked files of up to 60 KB', small);
}
