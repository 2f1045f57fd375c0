// Makes one call on the file `large`, and prints what it used once the process is ready to exit.
// A process that something keeps alive prints nothing. It reads Linux's /proc.
const { readdirSync, readFileSync, readlinkSync, statSync } = require('node:fs');
const { createRequire } = require('node:module');

const [project, combination, expected] = process.argv.slice(2);
const { call, callback, partSize, copies = 1 } = JSON.parse(combination);
const api = createRequire(`${project}/package.json`)('md5-turbo/node');
const controller = new AbortController();
const { signal } = controller;
const stop = new Error('The callback has had enough.');
const observed = { outcome: 'never settles', unhandledRejections: 0 };

function onStep(...args) {
  observed.callbackArguments = args.length;
  if (callback === 'throws') throw stop;
  if (callback === 'aborts') controller.abort(stop);
  return callback === 'slow' ? new Promise((resolve) => setTimeout(resolve, 10)) : undefined;
}

function* generated(count) {
  for (let n = 0; n < count; n++) yield 'large';
}

/** Returns the one digest that all the results have. */
async function digestOfAll(paths) {
  const digests = new Set();
  for await (const { digest } of api.md5Files(paths, { signal, onProgress: onStep }))
    digests.add(digest);
  return [...digests].join();
}

async function digestOfFirst(paths) {
  for await (const { digest } of api.md5Files(paths, { signal, onProgress: onStep })) return digest;
}

const CALLS = {
  md5File: () => api.md5File('large', { signal, onProgress: onStep }),
  md5Files: () => digestOfFirst(['large']),
  'md5Files of a generator': () => digestOfAll(generated(copies)),
  'md5Files of a generator, left early': () => digestOfFirst(generated(copies)),
  verifyFile: async () =>
    (await api.verifyFile('large', expected, { signal, onProgress: onStep })) && expected,
  md5FileParts: async () =>
    (await api.md5FileParts('large', { signal, partSize, whole: true, onPart: onStep })).digest,
};

const bytesRead = () => Number(/rchar: (\d+)/.exec(readFileSync('/proc/self/io', 'latin1'))[1]);

function isOpenOnFile(fd) {
  try {
    return readlinkSync(`/proc/self/fd/${fd}`).endsWith('/large');
  } catch {
    return false;
  }
}

const readBefore = bytesRead();
process.on('unhandledRejection', () => observed.unhandledRejections++);
CALLS[call]().then(
  (digest) => Object.assign(observed, { outcome: digest === expected ? 'right' : 'wrong' }),
  (error) => Object.assign(observed, { outcome: error === stop ? 'stopped' : error.code }),
);
process.once('beforeExit', () => {
  const timesRead = (bytesRead() - readBefore) / (copies * statSync('large').size);
  // How far a call has read when it is stopped depends on timing, so less than once counts as once.
  observed.timesRead = Math.max(1, Math.round(timesRead));
  observed.openFiles = readdirSync('/proc/self/fd').filter(isOpenOnFile).length;
  console.log(JSON.stringify(observed));
});
