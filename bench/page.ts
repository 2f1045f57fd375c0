// The benchmark's part inside a browser.
import { md5 as pureJsMd5 } from 'js-md5';
import { inMemory, onTypeScriptEngine } from './in-memory.js';
import { longestPause, pickedFile } from './picked-file.js';
import { type Outcome, raceAll } from './race.js';

export async function run(only: string): Promise<{ outcomes: Outcome[]; pause: number }> {
  const [file] = document.querySelector('input')?.files ?? [];
  const pause = await longestPause(file);
  const outcomes: Outcome[] = [];
  for (const workloads of [
    inMemory({ pureJsMd5 }),
    pickedFile(file),
    onTypeScriptEngine({ pureJsMd5 }),
  ]) {
    outcomes.push(...(await raceAll(workloads, only)));
  }
  return { outcomes, pause };
}
