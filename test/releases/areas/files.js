// Lists of files, whose producer may do something to each file once it has handed over the path.
import { appendFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sampleBytes } from '../../../bench/samples.ts';
import {
  AGE_MS,
  combinations,
  digestOf,
  folderWith,
  kindOfError,
  nameOf,
  runProgram,
} from '../scenario.js';

export const AT_ONCE = 16;

/** Each is on one side of a limit: that of a small file, and that of a read buffer. */
const SIZES = [0, 1, 2 ** 17 - 1, 2 ** 17, 2 ** 20, 2 ** 20 + 1];

const ACTIONS = {
  nothing() {},
  rewrite: (path, size) => writeFileSync(path, sampleBytes(size, 7777)),
  'rewrite longer': (path, size) => writeFileSync(path, sampleBytes(size + 100, 7777)),
  append: (path) => appendFileSync(path, 'more'),
  delete: (path) => rmSync(path),
  rename: (path) => renameSync(path, `${path}.done`),
  replace(path, size) {
    writeFileSync(`${path}.new`, sampleBytes(size, 7777));
    renameSync(`${path}.new`, path);
  },
};

const LISTS = {
  array: (paths) => [...paths],
  Set: (paths) => new Set(paths),
  generator: (paths) => paths,
  async *'async generator'(paths) {
    yield* paths;
  },
  'array with its own iterator': (paths) => Object.assign([], { [Symbol.iterator]: () => paths }),
};

async function hashList(build, { list, action, size, threads, count, written }) {
  const folder = build.newFolder();
  const contents = Array.from({ length: count }, (_, n) => sampleBytes(size, n + 1));
  const write = (n) => writeFileSync(join(folder, `${n}`), contents[n]);
  if (written === 'earlier') {
    for (let n = 0; n < count; n++) write(n);
    await sleep(AGE_MS);
  }
  function* produce() {
    for (let n = 0; n < count; n++) {
      if (written === 'just now') write(n);
      yield join(folder, `${n}`);
      ACTIONS[action](join(folder, `${n}`), size);
    }
  }
  const faults = new Set();
  let results = 0;
  const { md5Files } = build.require('md5-turbo/node');
  for await (const { digest, error } of md5Files(LISTS[list](produce()), { threads })) {
    const expected = digestOf(contents[results++]);
    if (digest !== expected) faults.add(error ? kindOfError(error) : 'wrong digest');
  }
  rmSync(folder, { recursive: true });
  return { results, faults: [...faults].sort() };
}

/** The loop over the results moves a video away as soon as it has the result of its sidecar. */
function movingCompanion(build) {
  const video = 'frame'.repeat(2 ** 16);
  const program = `(async () => {
    const { md5Files } = require(${JSON.stringify(build.require.resolve('md5-turbo/node'))});
    const paths = ['sidecar', 'video', ...new Array(3000).fill('other')];
    for await (const { input, digest, error } of md5Files(paths, { threads: 1 })) {
      if (input === 'sidecar') require('fs').renameSync('video', 'done');
      if (input === 'video') console.log(digest ?? error.code);
    }
  })()`;
  return {
    name: 'the caller moves the next file',
    async run() {
      const cwd = folderWith(build, { sidecar: '{}', video, other: 'other' });
      await sleep(AGE_MS);
      return runProgram([process.execPath, '-e', program], { cwd });
    },
    isRight: ({ output }) => output === `${digestOf(video)}\n`,
  };
}

function producerScenarios(build) {
  const list = Object.keys(LISTS);
  const usual = {
    list,
    action: ['nothing'],
    size: SIZES,
    threads: [2],
    count: [20],
    written: ['just now'],
  };
  const action = Object.keys(ACTIONS).filter((name) => name !== 'nothing');
  const acting = { ...usual, list: ['generator', 'async generator'], action };
  return [
    ...combinations(usual),
    ...combinations(acting),
    ...combinations({ ...acting, list: ['array with its own iterator'], size: [1] }),
    ...combinations({ ...acting, size: [1, 2 ** 17 + 1], count: [40], written: ['earlier'] }),
    // These are long enough for worker threads, and for every limit on reading ahead.
    ...combinations({ ...usual, size: [100], threads: [1, 2], count: [5000] }),
  ].map((combination) => {
    const { action, size, count } = combination;
    // The producer may go on while a large file is still being read.
    const mayRefuse = size >= 2 ** 17 && action.startsWith('rewrite');
    return {
      name: nameOf(combination),
      run: () => hashList(build, combination),
      isRight: ({ results, faults }) => results === count && faults.length === 0,
      isTolerable: ({ results, faults }) =>
        mayRefuse && results === count && faults.join() === 'Error ERR_FILE_CHANGED',
    };
  });
}

export const scenarios = (build) => [...producerScenarios(build), movingCompanion(build)];
