// What the first call of a process makes Node load. A module that it does not need can take longer
// to load than the file takes to hash.
import { expect, test } from 'vitest';
import { MIB, reference, sampleBytes } from '../support/reference.js';
import { ROOT, run, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const bytes = sampleBytes(9 * MIB);
const path = folder.write('sample', bytes);

/** Returns the digest that `call` gives in a new process, and the modules of Node that it loads. */
function firstCall(call, preparation = '') {
  const program = `const [, , root, path] = process.argv;
    const load = require('node:module').createRequire(root);
    ${preparation};
    const before = process.moduleLoadList.length;
    (async () => ${call})().then((digest) => {
      const loaded = process.moduleLoadList.slice(before).map((name) => name.split(' ').pop());
      console.log(JSON.stringify({ digest, loaded }));
    });`;
  return JSON.parse(run(process.execPath, [folder.write('program.cjs', program), ROOT, path]));
}

test.each([
  "load('md5-turbo/node').md5File(path)",
  "load('md5-turbo/node').md5FileSync(path)",
  "load('md5-turbo/compat/md5-file')(path)",
  "(await load('md5-turbo/node').md5Files([path], { threads: 1 }).next()).value.digest",
  "load('md5-turbo').md5Stream([require('node:fs').readFileSync(path)])",
])('%s loads no streams, threads or HTTP client', (call) => {
  const { digest, loaded } = firstCall(call);
  expect(digest).toBe(reference(bytes));
  expect(loaded.filter((name) => /undici|stream|worker|^(net|os)$/.test(name))).toEqual([]);
});

test('yielding through a channel, as under fake timers, does not load the HTTP client', () => {
  // Node 20 loads it for no kind of listener, so the one that makes Node 24 load it is refused too.
  const preparation = `delete globalThis.setImmediate;
    Object.defineProperty(MessagePort.prototype, 'onmessage', { set: () => process.exit(1) })`;
  const { digest, loaded } = firstCall("load('md5-turbo/node').md5File(path)", preparation);
  expect(digest).toBe(reference(bytes));
  expect(loaded.filter((name) => name.includes('undici'))).toEqual([]);
});
