// A file that another process changes while a call is reading it.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sampleBytes } from '../../../bench/samples.ts';
import { AGE_MS, combinations, digestOf, folderWith, nameOf, outcomeOf } from '../scenario.js';

export const AT_ONCE = 24;

/** No call has read this much by the time that it first reports progress. */
const LARGE = 12 * 2 ** 20;
const BYTES = sampleBytes(LARGE);

/** After one of these, a call can still read all the bytes that the file had when it began. */
const HARMLESS_WRITERS = {
  appends: 'echo more >> file',
  deletes: 'rm file',
  moves: 'mv file moved',
  replaces: 'echo new > new && mv new file',
  'changes the mode': 'chmod 600 file',
};
const WRITERS = {
  ...HARMLESS_WRITERS,
  touches: 'touch file',
  rewrites: `head -c ${LARGE} /dev/zero > file`,
  'rewrites longer': `head -c ${LARGE + 100} /dev/zero > file`,
  'rewrites and keeps the time': `touch -r file time && head -c ${LARGE} /dev/zero > file && touch -r time file`,
  empties: ': > file',
};

async function onlyDigestOf(results) {
  for await (const { digest, error } of results) return error ? Promise.reject(error) : digest;
}

/** This is how `fs.glob` gives its paths. */
async function* generated(path) {
  yield path;
}

const CALLS = {
  md5File: (api, path, options) => api.md5File(path, options),
  'md5Files of an array': (api, path, options) => onlyDigestOf(api.md5Files([path], options)),
  'md5Files of a generator': (api, path, options) =>
    onlyDigestOf(api.md5Files(generated(path), options)),
  md5FileParts: async (api, path, options) =>
    (await api.md5FileParts(path, { ...options, whole: true })).digest,
};

async function hashWhileWriting(build, { call, writer, size }) {
  const content = BYTES.subarray(0, size);
  const cwd = folderWith(build, { file: content });
  const path = join(cwd, 'file');
  await sleep(AGE_MS);
  let hasWritten = false;
  function onProgress({ bytes }) {
    if (bytes === 0 || hasWritten) return;
    hasWritten = true;
    execFileSync('sh', ['-c', WRITERS[writer]], { cwd });
  }
  const isTrue = (digest) =>
    digest === digestOf(content) || (existsSync(path) && digest === digestOf(readFileSync(path)));
  const digest = CALLS[call](build.require('md5-turbo/node'), path, { onProgress });
  const outcome = await outcomeOf(digest.then((hex) => (isTrue(hex) ? 'right' : 'wrong')));
  rmSync(cwd, { recursive: true });
  return { outcome, hasWritten };
}

export function scenarios(build) {
  const call = Object.keys(CALLS);
  return [
    ...combinations({ call, writer: Object.keys(WRITERS), size: [LARGE] }),
    // Logs on both sides of the limit of a small file. Parts refuse a file that grows.
    ...combinations({
      call: call.filter((name) => name !== 'md5FileParts'),
      writer: ['appends'],
      size: [2 ** 17 - 1, 2 ** 17, 2 ** 20 + 1],
    }),
  ].map((combination) => {
    const { call, writer } = combination;
    // Parts are read by opening the path several times, so any writer can make them fail.
    const mayRefuse = !(writer in HARMLESS_WRITERS) || call === 'md5FileParts';
    return {
      name: nameOf(combination),
      run: () => hashWhileWriting(build, combination),
      isRight: ({ outcome, hasWritten }) => hasWritten && outcome === 'right',
      isTolerable: ({ outcome }) => mayRefuse && /ERR_FILE_CHANGED|ENOENT/.test(outcome),
    };
  });
}
