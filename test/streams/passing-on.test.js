// md5Transform and md5Through, and where their hasher stands when a pipe has ended.
import { PassThrough, Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Md5, md5Blob, md5Stream, md5Through } from 'md5-turbo';
import { md5Transform } from 'md5-turbo/node';
import { expect, test } from 'vitest';
import { ABC, MIB, onBothEngines, reference, sampleBytes, sleep } from '../support/reference.js';

const bytes = sampleBytes(12 * MIB);

function* chunksOf(size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

onBothEngines(() => {
  test('transforms that run at once pass their chunks on and feed their hashers', async () => {
    const copies = [999, 2 ** 16, 70_001, 5 * MIB].map(async (size) => {
      const hasher = new Md5();
      const copy = await buffer(Readable.from(chunksOf(size)).pipe(md5Transform(hasher)));
      return [hasher.hexdigest(), reference(copy)];
    });
    expect((await Promise.all(copies)).flat()).toEqual(new Array(8).fill(reference(bytes)));
  });
});

test('md5Transform takes only a hasher, and one that is free', async () => {
  expect(() => md5Transform()).toThrow(/must be an Md5/);
  const [hasher, source] = [new Md5(), new PassThrough()];
  const first = buffer(source.pipe(md5Transform(hasher)));
  source.write('a');
  await sleep(1);
  await expect(buffer(md5Transform(hasher).end('x'))).rejects.toThrow(/still feeding/);
  await expect(md5Stream(['x'], { hasher })).rejects.toThrow(/still feeding/);
  source.end('bc');
  await first;
  expect(hasher.hexdigest()).toBe(ABC);
});

test('a hasher is free again when the source of its pipe has failed', async () => {
  const [hasher, source] = [new Md5(), new PassThrough()];
  source.pipe(md5Transform(hasher)).resume();
  source.write('a');
  await sleep(1);
  source.destroy();
  expect(await md5Stream(['bc'], { hasher })).toBe(ABC);
});

const throughWeb = (options) => (chunks, hasher, onChunk, signal) =>
  ReadableStream.from(chunks)
    .pipeThrough(md5Through(hasher))
    .pipeTo(new WritableStream({ write: onChunk }), { signal, ...options });

function throughNode(chunks, hasher, onChunk, signal) {
  const sink = new Writable({ write: (chunk, _, done) => done(onChunk(chunk)) });
  return pipeline(Readable.from(chunks), md5Transform(hasher), sink, { signal });
}

test.each([
  ['md5Through', throughWeb()],
  ['md5Through, without cancelling', throughWeb({ preventCancel: true })],
  ['md5Transform', throughNode],
])('after an aborted pipe through %s, hashing resumes at byteLength', async (_, pipe) => {
  const resumed = [2 ** 16, 300_000, MIB, 4 * MIB].map(async (size) => {
    const [hasher, controller] = [new Md5(), new AbortController()];
    let passed = 0;
    function onChunk(chunk) {
      passed += chunk.length;
      if (passed >= 2 * MIB) controller.abort();
    }
    await expect(pipe(chunksOf(size), hasher, onChunk, controller.signal)).rejects.toThrow();
    const start = hasher.byteLength;
    expect(start).toBeGreaterThanOrEqual(2 * MIB);
    expect(start).toBeLessThan(bytes.length);
    await sleep(30);
    return md5Blob(new Blob([bytes]), { hasher, start });
  });
  expect(await Promise.all(resumed)).toEqual(new Array(4).fill(reference(bytes)));
});
