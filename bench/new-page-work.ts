// The part of new-page.ts that runs inside a browser. Loading it hashes nothing.
import { md5Blob, md5Blobs } from 'md5-turbo';
import * as inWorkers from 'md5-turbo/worker';
import { digestBy, fastestOf, findBestLoop, LOOPS, type Loop } from './blob-loops.js';
import { HASHERS } from './hashers.js';
import type { Baseline } from './host.js';
import { digestsBy, type ListLoop, largeFileLoops, SMALL_FILE_LOOPS } from './many-files.js';

/** The names of a peer's best ways to read each kind of input. */
export interface Ways {
  readonly one: string;
  readonly small: string;
  readonly photos: string;
}

export interface Timed {
  readonly ms: number;
  /** The longest wait of a timer meanwhile. */
  readonly pause: number;
  readonly result: string;
}

const picked = (id: string): File[] => [
  ...((document.getElementById(id) as HTMLInputElement).files ?? []),
];

const photoLoops = (one: string): Map<string, ListLoop> =>
  largeFileLoops(one, LOOPS.get(one) as Loop);

export async function findWays(peer: string): Promise<Ways> {
  const create = HASHERS[peer];
  const bestOn = async (id: string, loops: Map<string, ListLoop>): Promise<string> =>
    (await fastestOf(loops, (loop) => loop(picked(id), create), 2))[0];
  const [one] = await findBestLoop(picked('one')[0], create);
  return {
    one,
    small: await bestOn('small', SMALL_FILE_LOOPS),
    photos: await bestOn('photos', photoLoops(one)),
  };
}

async function timed(run: () => Promise<unknown>): Promise<Timed> {
  const start = performance.now();
  let [pause, tickedAt] = [0, start];
  const tick = (): void => {
    pause = Math.max(pause, performance.now() - tickedAt);
    tickedAt = performance.now();
  };
  const timer = setInterval(tick, 4);
  const result = await run();
  tick();
  clearInterval(timer);
  return { ms: performance.now() - start, pause, result: `${result}` };
}

export function timePeer(kind: keyof Ways, peer: string, ways: Ways): Promise<Timed> {
  const files = picked(kind);
  const create = HASHERS[peer];
  if (kind === 'one') return timed(() => digestBy(LOOPS.get(ways.one) as Loop, files[0], create));
  const loops = kind === 'small' ? SMALL_FILE_LOOPS : photoLoops(ways.one);
  return timed(() => (loops.get(ways[kind]) as ListLoop)(files, create));
}

export function timeOurs(
  kind: keyof Ways,
  api: Pick<Baseline, 'md5Blob' | 'md5Blobs'>,
): Promise<Timed> {
  const files = picked(kind);
  return timed(() => (kind === 'one' ? api.md5Blob(files[0]) : digestsBy(api.md5Blobs, files)));
}

export const ENTRIES = { page: { md5Blob, md5Blobs }, workers: inWorkers };
