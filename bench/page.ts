// The benchmark's part inside a browser.
import { md5 as pureJsMd5 } from 'js-md5';
import { md5Blob } from 'md5-turbo';
import type { Baseline } from './host.js';
import { inMemory, onTypeScriptEngine } from './in-memory.js';
import {
  bestLoops,
  findBestListLoops,
  findBestLoops,
  pickedFile,
  pickedFiles,
} from './picked-file.js';
import { type Outcome, raceAll, type Workload } from './race.js';
import { type Waits, waitsWhileHashing } from './responsiveness.js';

const picked = (id: string): File[] => [
  ...((document.getElementById(id) as HTMLInputElement).files ?? []),
];

export async function run(
  only: string,
  baseline?: Baseline,
): Promise<{ outcomes: Outcome[]; loops: string[] }> {
  const host = { pureJsMd5, baseline };
  const lists = [picked('many'), picked('small')];
  const isWanted = (workloads: Iterable<Workload>): boolean =>
    [...workloads].some(({ name }) => new RegExp(only, 'i').test(name));
  const onOne = [...pickedFile(picked('one')[0], baseline)];
  const wantsLists = isWanted(pickedFiles(lists[0], lists[1]));
  if (wantsLists || isWanted(onOne)) await findBestLoops(picked('trial')[0]);
  for (const files of wantsLists ? lists : []) await findBestListLoops(files);
  const onFiles = [...onOne, ...pickedFiles(lists[0], lists[1], baseline)];
  const outcomes = await raceAll([inMemory(host), onFiles, onTypeScriptEngine(host)], only);
  return { outcomes, loops: [...bestLoops].map(([peer, [loop]]) => `${peer}: ${loop}`) };
}

export const measureWaits = (isSlow: boolean): Promise<Waits> =>
  waitsWhileHashing(picked('one')[0], isSlow);

export const hashHugeFile = (): Promise<string> => md5Blob(picked('huge')[0]);

export async function hashThousandAtOnce(): Promise<number> {
  const files = picked('many');
  const calls = Array.from({ length: 1000 }, (_, n) => md5Blob(files[n % files.length]));
  return (await Promise.all(calls)).length;
}
