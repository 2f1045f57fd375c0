// Hosts that lack or fake what a hash uses to yield to the event loop, or that change under it.
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { md5, md5Blob, md5Stream } from 'md5-turbo';
import { expect, test } from 'vitest';
import { ABC, MIB, reference, referenceParts } from '../support/reference.js';
import { runScript, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const zeros = new Uint8Array(12 * MIB);

test.each([
  ['has no close()', 'class { port1 = {}; port2 = { postMessage: () => this.port1.onmessage() } }'],
  ['delivers nothing', 'class { port1 = { close() {} }; port2 = { postMessage() {} } }'],
  ['has no ports', 'class {}'],
  ['throws', "class { constructor() { throw new Error('no'); } }"],
])('a MessageChannel that %s is done without', (_, stub) => {
  const digests = runScript(`
    import { md5Stream } from 'md5-turbo';
    const hash = () => md5Stream([new Uint8Array(${zeros.length})]);
    const real = MessageChannel;
    delete globalThis.setImmediate;
    const digests = [await hash()];
    globalThis.MessageChannel = ${stub};
    digests.push(await hash());
    globalThis.MessageChannel = real;
    console.log(JSON.stringify([...digests, await hash()]));`);
  expect(digests).toEqual(new Array(3).fill(reference(zeros)));
});

test.each([
  ['is mocked by node:test', "(await import('node:test')).mock.timers.enable()"],
  ['runs its callback at once', 'globalThis.setImmediate = (run) => run()'],
  ['does nothing', 'globalThis.setImmediate = () => {}'],
])('a setImmediate that %s is done without', (_, replace) => {
  const script = `import { md5Stream } from 'md5-turbo';
    let hasYielded = false;
    setTimeout(() => { hasYielded = true; });
    ${replace};
    const digest = await md5Stream([new Uint8Array(${zeros.length})]);
    console.log(JSON.stringify([digest, hasYielded]));`;
  expect(runScript(script, { timeout: 60_000 })).toEqual([reference(zeros), true]);
});

test('an engine without globalThis hashes', async () => {
  const script = readFileSync('dist/md5-turbo.min.js', 'utf8');
  const api = runInNewContext(`(function (globalThis) { ${script}; return md5Turbo; })()`, {
    setTimeout,
  });
  expect(api.md5Many(new Array(8).fill('abc'))[7]).toBe(ABC);
  expect(await api.md5Stream([zeros])).toBe(reference(zeros));
  expect(await api.md5Blob(new Blob([zeros]))).toBe(reference(zeros));
});

test('threads keep the process running while timers are faked', () => {
  const { etag } = runScript(
    `
    import { mock } from 'node:test';
    import { md5FileParts } from 'md5-turbo/node';
    mock.timers.enable({ apis: ['setTimeout'] });
    console.log(JSON.stringify(await md5FileParts(process.argv[1], { partSize: ${MIB}, threads: 3 })));`,
    { args: [folder.write('zeros', zeros)], timeout: 60_000 },
  );
  expect(etag).toBe(referenceParts(zeros, MIB).etag);
});

test('a relative path means what it meant at the call', () => {
  for (const [name, content] of Object.entries({ small: 'abc', large: zeros })) {
    folder.write(`here/${name}`, content);
    folder.write(`there/${name}`, 'other');
  }
  const found = runScript(
    `
    import { md5File, md5FileParts, md5Files, verifyFile } from 'md5-turbo/node';
    process.chdir(process.argv[1]);
    const list = md5Files(['small', Buffer.from('large'), 'missing'], { threads: 2 });
    const others = Promise.all([
      md5File('small'),
      md5FileParts('small').then(({ etag }) => etag),
      verifyFile('small', '${ABC}'),
    ]);
    process.chdir('../there');
    const found = [];
    for await (const { digest, error } of list) found.push(digest ?? [error.path, error.message]);
    console.log(JSON.stringify([...found, ...(await others)]));`,
    { args: [folder.at('here')] },
  );
  const missing = ['missing', "ENOENT: no such file or directory, open 'missing'"];
  expect(found).toEqual([ABC, reference(zeros), missing, ABC, ABC, true]);
});

test('a file handle is answered with getFile()', async () => {
  const handle = { [Symbol.toStringTag]: 'FileSystemFileHandle' };
  for (const hash of [md5Blob, md5Stream, async (input) => md5(input)]) {
    await expect(hash(handle)).rejects.toThrow(/getFile\(\)/);
  }
});

test("a page's shim that gives every EventTarget an on() is not taken for Node", () => {
  const digest = runScript(`
    import { md5Stream } from 'md5-turbo';
    const { setImmediate } = globalThis;
    globalThis.setImmediate = globalThis.setTimeout = undefined;
    // As in a browser, only onmessage starts this port.
    globalThis.MessageChannel = class {
      port1 = { on() {}, close() {} };
      port2 = { postMessage: () => setImmediate(() => this.port1.onmessage?.()) };
    };
    console.log(JSON.stringify(await md5Stream([new Uint8Array(${zeros.length})])));`);
  expect(digest).toBe(reference(zeros));
});
