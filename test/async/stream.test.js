import { getEventListeners } from 'node:events';
import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import fc from 'fast-check';
import { Md5, md5, md5Stream, md5Through } from 'md5-turbo';
import { expect, test, vi } from 'vitest';
import {
  ABC,
  anyText,
  collect,
  holds,
  MIB,
  onBothEngines,
  reference,
  sampleBytes,
  sleep,
} from '../support/reference.js';
import { runScript } from '../support/system.js';

const webStream = (chunks, cancel) =>
  new ReadableStream({
    pull: (controller) =>
      chunks.length > 0 ? controller.enqueue(chunks.shift()) : controller.close(),
    cancel,
  });

onBothEngines(() => {
  test.each([
    ['a web stream', () => webStream(['a', Buffer.from('bc')])],
    [
      'a Buffer that has a size, as a Blob has',
      () => [Object.assign(Buffer.from('abc'), { size: 3 })],
    ],
    ['a Response', () => new Response('abc')],
    ['a Node stream', () => Readable.from([Buffer.from('ab'), Buffer.from('c')])],
    ['an array', () => ['a', '', Uint8Array.of(98).buffer, new DataView(Uint8Array.of(99).buffer)]],
    [
      'an async generator',
      async function* generate() {
        yield* 'abc';
      },
    ],
  ])('%s is hashed', async (_, source) => {
    expect(await md5Stream(source())).toBe(ABC);
  });

  test('text may be cut anywhere', () =>
    holds(
      fc.asyncProperty(fc.array(anyText(10)), async (chunks) => {
        expect(await md5Stream(chunks)).toBe(reference(chunks.join('')));
      }),
    ));

  test('a long text chunk keeps its pairs whole', async () => {
    const text = `a${'🐜'.repeat(200_000)}`;
    expect(await md5Stream([text], { format: 'base64' })).toBe(reference(text, 'base64'));
  });
});

test('a Response without a body is empty', async () => {
  expect(await md5Stream(new Response(null, { status: 204 }))).toBe(reference(''));
});

test('a hasher is continued in place, and progress counts this call alone', async () => {
  const hasher = new Md5('a');
  const seen = [];
  expect(
    await md5Stream(['b', 'c'], { hasher, onProgress: (progress) => seen.push(progress) }),
  ).toBe(ABC);
  expect(hasher.hexdigest()).toBe(ABC);
  expect(seen).toEqual([
    { bytes: 1, total: undefined },
    { bytes: 2, total: undefined },
  ]);
});

test('a source may reuse its buffer, and it and onProgress may hash things themselves', async () => {
  const all = sampleBytes(MIB);
  function* reusing() {
    const buffer = new Uint8Array(MIB / 4);
    for (let at = 0; at < MIB; at += buffer.length) {
      buffer.set(all.subarray(at, at + buffer.length));
      md5('x');
      yield buffer;
    }
  }
  expect(await md5Stream(reusing(), { onProgress: () => md5('y') })).toBe(reference(all));
});

test.each([
  [
    'chunks that are always ready',
    function* endless() {
      for (;;) yield 'a';
    },
  ],
  [
    'empty chunks',
    function* endless() {
      for (;;) yield '';
    },
  ],
  ['one huge chunk', () => [new Uint8Array(512 * MIB)]],
])('a timer can abort %s', async (_, source) => {
  const hasher = new Md5();
  await expect(
    md5Stream(source(), { hasher, signal: AbortSignal.timeout(5) }),
  ).rejects.toHaveProperty('name', 'TimeoutError');
  const { byteLength } = hasher;
  await sleep(20);
  expect(hasher.byteLength).toBe(byteLength);
  expect(byteLength).toBeLessThan(512 * MIB);
});

test('an abort releases a stalled source, whenever it comes', async () => {
  for (const signalOf of [() => AbortSignal.abort(), () => AbortSignal.timeout(5)]) {
    const cancel = vi.fn(() => new Promise(() => {}));
    const web = new ReadableStream({ cancel });
    const node = new PassThrough();
    for (const source of [web, node]) {
      const signal = signalOf();
      expect(await md5Stream(source, { signal }).catch((error) => error)).toBe(signal.reason);
    }
    expect([cancel.mock.calls.length, web.locked, node.destroyed]).toEqual([1, false, true]);
  }
});

test('a finished job leaves no lock and no listener', async () => {
  const { signal } = new AbortController();
  const stream = webStream(['abc']);
  await md5Stream(stream, { signal });
  expect([stream.locked, getEventListeners(signal, 'abort')]).toEqual([false, []]);
});

test('a bad chunk, or an onProgress that throws, rejects and cancels the source', async () => {
  const cancel = vi.fn();
  const onProgress = () => {
    throw new Error('from progress');
  };
  await expect(md5Stream(webStream(['a', 1, 'b', 'c'], cancel))).rejects.toThrow(TypeError);
  await expect(md5Stream(webStream([...'abcd'], cancel), { onProgress })).rejects.toThrow(
    'from progress',
  );
  expect(cancel).toHaveBeenCalledTimes(2);
});

test('a source that fails gives its error', async () => {
  const failing = new ReadableStream({
    start: (c) => c.enqueue('a'),
    pull: (c) => c.error(new Error('cut')),
  });
  await expect(md5Stream(failing)).rejects.toThrow('cut');
  await expect(md5Stream(createReadStream('no such file'))).rejects.toHaveProperty(
    'code',
    'ENOENT',
  );
  const destroyed = new PassThrough();
  destroyed.write('a');
  setTimeout(() => destroyed.destroy(), 5);
  await expect(md5Stream(destroyed)).rejects.toThrow(/Premature/);
});

test('a chunk that is detached halfway is not taken as ended', async () => {
  const chunk = new Uint8Array(MIB);
  const onProgress = () =>
    chunk.length && structuredClone(chunk.buffer, { transfer: [chunk.buffer] });
  await expect(md5Stream([chunk], { onProgress })).rejects.toThrow(/detached/);
});

test('what cannot be read from its start is refused', async () => {
  const locked = webStream(['a']);
  locked.getReader();
  const used = new Response('a');
  await used.text();
  const ended = Readable.from(['a']);
  await collect(ended);
  for (const source of [
    locked,
    used,
    ended,
    Response.error(),
    'abc',
    new Uint8Array(0),
    new Blob([]),
    {},
    null,
  ]) {
    await expect(md5Stream(source)).rejects.toThrow(TypeError);
  }
});

test('bad options are refused', async () => {
  for (const options of [
    'hex',
    { format: 'x' },
    { hasher: {} },
    { signal: new AbortController() },
    { onProgress: 1 },
  ]) {
    await expect(md5Stream(['a'], options)).rejects.toThrow(TypeError);
  }
});

test('md5Through passes the same chunks on and feeds the hasher', async () => {
  const chunks = ['a', Buffer.from('bc')];
  const hasher = new Md5();
  const passed = await collect(webStream([...chunks]).pipeThrough(md5Through(hasher)));
  expect(passed.map((chunk, n) => chunk === chunks[n])).toEqual([true, true]);
  expect(hasher.hexdigest()).toBe(ABC);
  await expect(collect(webStream([{}]).pipeThrough(md5Through(hasher)))).rejects.toThrow(TypeError);
  expect(() => md5Through()).toThrow(TypeError);
});

test('without setImmediate it gives way by no timer, and lets the process end', () => {
  const digest = runScript(
    `
    delete globalThis.setImmediate;
    globalThis.setTimeout = () => {};
    const { md5Stream } = await import('md5-turbo');
    console.log(JSON.stringify(await md5Stream([new Uint8Array(2 ** 25)])));`,
    { timeout: 30_000 },
  );
  expect(digest).toBe(reference(new Uint8Array(2 ** 25)));
});
