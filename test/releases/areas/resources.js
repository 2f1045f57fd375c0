// What a call or the command takes from the system, and whether it copes when there is too little.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { sampleBytes } from '../../../bench/samples.ts';
import { patchedHosts } from '../patched-hosts.js';
import { AGE_MS, combinations, digestOf, folderWith, nameOf, runJoined } from '../scenario.js';

export const AT_ONCE = 2;

const MEASURED_CALL = fileURLToPath(new URL('../measured-call.cjs', import.meta.url));
const LARGE = sampleBytes(16 * 2 ** 20);
const LARGE_DIGEST = digestOf(LARGE);
/** Enough for a worker thread to be started. */
const SMALL_FILES = 6000;

async function* callScenarios(build) {
  const cwd = folderWith(build, { large: LARGE });
  // A file that was written moments ago may be read in another way, or twice.
  await sleep(AGE_MS);
  const callback = ['fast', 'slow', 'throws', 'aborts'];
  const descriptors = [1024, 32];
  for (const combination of [
    ...combinations({ call: ['md5File', 'md5Files', 'verifyFile'], callback, descriptors }),
    ...combinations({
      call: ['md5Files of a generator', 'md5Files of a generator, left early'],
      // With the low limit, these are more files than can be open at once.
      copies: [16],
      callback: ['fast', 'throws', 'aborts'],
      descriptors,
    }),
    ...combinations({
      call: ['md5FileParts'],
      partSize: [2 ** 18, 2 ** 22],
      callback,
      descriptors,
    }),
  ]) {
    const words = [MEASURED_CALL, build.project, JSON.stringify(combination), LARGE_DIGEST];
    yield {
      name: nameOf(combination),
      async run() {
        const { exit, output } = await runJoined([process.execPath, ...words], {
          cwd,
          descriptors: combination.descriptors,
        });
        return exit === 0 ? JSON.parse(output) : { exit };
      },
      isRight: ({ outcome, timesRead, openFiles, unhandledRejections }) =>
        outcome === (/fast|slow/.test(combination.callback) ? 'right' : 'stopped') &&
        timesRead === 1 &&
        openFiles + unhandledRejections === 0,
    };
  }
}

function* commandScenarios(build) {
  const cwd = build.newFolder();
  const names = Array.from({ length: SMALL_FILES }, (_, n) => `tree/${n % 10}/${n}`).sort();
  for (let n = 0; n < 10; n++) mkdirSync(join(cwd, `tree/${n}`), { recursive: true });
  for (const name of names) writeFileSync(join(cwd, name), name);
  const expected = {
    '-r tree': names.map((name) => `${digestOf(name)}  ${name}\n`).join(''),
    '-c list': names.map((name) => `${name}: OK\n`).join(''),
  };
  writeFileSync(join(cwd, 'list'), expected['-r tree']);
  // Node itself needs about 18 descriptors to start.
  const descriptors = [19, 20, 22, 23, 24, 26, 28, 32, 64];
  for (const combination of combinations({ args: Object.keys(expected), descriptors })) {
    const words = [process.execPath, build.cli, '--threads=2', ...combination.args.split(' ')];
    yield {
      name: nameOf(combination),
      async run() {
        const { exit, output } = await runJoined(words, { cwd, ...combination });
        return { exit, isComplete: output === expected[combination.args] };
      },
      isRight: ({ exit, isComplete }) => exit === 0 && isComplete,
    };
  }
}

export async function* scenarios(build) {
  yield* callScenarios(build);
  yield* commandScenarios(build);
  yield* patchedHosts(build);
}
