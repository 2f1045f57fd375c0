// What happens at a Node stream's end, and afterwards.
import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { md5Parts, md5Stream } from 'md5-turbo';
import stream2 from 'readable-stream2';
import stream3 from 'readable-stream3';
import { afterEach, expect, test, vi } from 'vitest';
import yauzl from 'yauzl2';
import yazl from 'yazl';
import { ABC, sleep } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
afterEach(() => vi.useRealTimers());

/** Runs a call with a fake clock, and returns its outcome and the fake time that it took. */
async function onFakeClock(call) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: 0 });
  let outcome;
  call().then(
    (digest) => (outcome = { digest, ms: Date.now() }),
    (error) => (outcome = { error: error.message, ms: Date.now() }),
  );
  while (!outcome) {
    await new Promise(setImmediate);
    if (!outcome) vi.advanceTimersToNextTimer();
  }
  return outcome;
}

function streamOfAbc(options) {
  const stream = new Readable({ read() {}, ...options });
  stream.push('abc');
  stream.push(null);
  return stream;
}

test('a stored entry of yauzl 2 gives its digest without waiting', async () => {
  const zip = new yazl.ZipFile();
  zip.addBuffer(Buffer.from('abc'), 'entry', { compress: false });
  zip.end();
  const path = folder.write('a.zip', await buffer(zip.outputStream));
  const archive = await promisify(yauzl.open)(path, { autoClose: false });
  const [entry] = await once(archive, 'entry');
  const stream = await promisify(archive.openReadStream.bind(archive))(entry);
  expect(await onFakeClock(() => md5Stream(stream))).toEqual({ digest: ABC, ms: 0 });
  archive.close();
});

test.each([
  ['never calls back', 2000, () => streamOfAbc({ destroy() {} })],
  ['is replaced', 0, () => Object.assign(streamOfAbc(), { destroy() {} })],
  ['is slow', 400, () => streamOfAbc({ destroy: (_, done) => setTimeout(done, 400) })],
])('a stream whose destroy %s gives its digest after %i ms', async (_, ms, open) => {
  expect(await onFakeClock(() => md5Stream(open()))).toEqual({ digest: ABC, ms });
});

test.each([10, 400, 1900])('a stream whose destroy fails after %i ms rejects', async (ms) => {
  const destroy = (_, done) => setTimeout(done, ms, new Error('exit code 1'));
  for (const hash of [md5Stream, md5Parts]) {
    const outcome = await onFakeClock(() => hash(streamOfAbc({ destroy })));
    expect(outcome).toEqual({ error: 'exit code 1', ms });
  }
});

test('a stream that is still closing keeps a listener, so that a late error ends no process', async () => {
  const stream = streamOfAbc({ destroy() {} });
  expect((await onFakeClock(() => md5Stream(stream))).digest).toBe(ABC);
  expect(stream.listenerCount('error')).toBe(1);
});

test.each([
  ['Node', PassThrough],
  ['readable-stream 2', stream2.PassThrough],
  ['readable-stream 3', stream3.PassThrough],
])('after a header and the digest, read() of %s gives null', async (_, Class) => {
  const stream = new Class();
  pipeline(Readable.from(['headabc']), stream).catch(() => {});
  await sleep(5);
  expect(`${stream.read(4)}`).toBe('head');
  expect(await md5Stream(stream)).toBe(ABC);
  expect(stream.read()).toBe(null);
});

test.each([[[undefined]], [['a', undefined, 'b']]])('the chunks %j are refused', async (chunks) => {
  for (const hash of [md5Stream, md5Parts])
    await expect(hash(Readable.from(chunks))).rejects.toThrow(/string or bytes, but got undefined/);
});

test('a stream whose class is frozen is hashed', async () => {
  class Frozen extends Readable {
    read(size) {
      return super.read(size);
    }
  }
  Object.freeze(Frozen.prototype);
  const stream = new Frozen({ read() {} });
  stream.push('abc');
  stream.push(null);
  expect(await md5Stream(stream)).toBe('900150983cd24fb0d6963f7d28e17f72');
});
