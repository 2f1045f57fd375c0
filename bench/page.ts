// The benchmark's part inside a browser.
import { md5 as pureJsMd5 } from 'js-md5';
import type { Baseline } from './host.js';
import { inMemory, onTypeScriptEngine } from './in-memory.js';
import { longestPause, pickedFile, pickedFiles } from './picked-file.js';
import { type Outcome, raceAll } from './race.js';

const picked = (id: string): File[] => [
  ...((document.getElementById(id) as HTMLInputElement).files ?? []),
];

export async function run(
  only: string,
  baseline?: Baseline,
): Promise<{ outcomes: Outcome[]; pause: number }> {
  const [file] = picked('one');
  const host = { pureJsMd5, baseline };
  const pause = await longestPause(file);
  const groups = [
    inMemory(host),
    pickedFile(file, baseline),
    pickedFiles(picked('many'), picked('small'), baseline),
    onTypeScriptEngine(host),
  ];
  return { outcomes: await raceAll(groups, only), pause };
}
