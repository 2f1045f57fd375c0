import fc from 'fast-check';
import { Md5, md5Blob } from 'md5-turbo';
import * as inWorkers from 'md5-turbo/worker';
import { describe, expect, test } from 'vitest';
import { holds, MIB, reference, sampleBytes } from '../support/reference.js';

const bytes = sampleBytes(3 * MIB + 7);
const blob = new Blob([bytes]);

const withStream = (stream) => ({
  size: blob.size,
  slice: (...range) => blob.slice(...range),
  stream,
});

const streamEndingBy = (end) => () =>
  new ReadableStream({
    start: (controller) => controller.enqueue(bytes.slice(0, 1000)),
    pull: end,
  });

// Node has no Web Workers, so the second runs on the calling thread.
describe.each([
  ['md5-turbo', md5Blob],
  ['md5-turbo/worker', inWorkers.md5Blob],
])('%s', (_, hash) => {
  test('any range is hashed, with progress that rises to its size', () => {
    const at = fc.oneof(fc.nat(bytes.length), fc.constantFrom(0, MIB, bytes.length));
    return holds(
      fc.asyncProperty(at, at, async (a, b) => {
        const [start, end] = [Math.min(a, b), Math.max(a, b)];
        const seen = [];
        const digest = await hash(blob, {
          start,
          end,
          onProgress: (progress) => seen.push(progress),
        });
        expect(digest).toBe(reference(bytes.subarray(start, end)));
        expect(seen.at(-1)).toEqual({ bytes: end - start, total: end - start });
        expect(seen.every(({ bytes }, n) => n === 0 || bytes > seen[n - 1].bytes)).toBe(true);
      }),
      40,
    );
  });

  test('empty pieces in a Blob do not end it', async () => {
    const pieces = ['', bytes, '', new Blob([]), 'abc', ''];
    expect(await hash(new Blob(pieces))).toBe(
      reference(Buffer.concat([bytes, Buffer.from('abc')])),
    );
  });

  test('a mock whose arrayBuffer() returns no promise is hashed', async () => {
    const mockOf = (data) => ({
      size: data.length,
      slice: (...range) => mockOf(data.subarray(...range)),
      stream: () => new Blob([data]).stream(),
      arrayBuffer: () => new Uint8Array(data).buffer,
    });
    expect(await hash(mockOf(bytes))).toBe(reference(bytes));
  });

  test('an aborted hash resumes from its saved state', async () => {
    const controller = new AbortController();
    const first = new Md5();
    const options = {
      hasher: first,
      signal: controller.signal,
      onProgress: () => controller.abort('stop'),
    };
    await expect(hash(blob, options)).rejects.toBe('stop');
    const hasher = Md5.restore(first.save());
    expect(hasher.byteLength).toBeGreaterThan(0);
    expect(hasher.byteLength).toBeLessThan(blob.size);
    expect(await hash(blob, { hasher, start: hasher.byteLength })).toBe(reference(bytes));
    expect(hasher.hexdigest()).toBe(reference(bytes));
  });

  test.each([
    ['is missing', undefined],
    [
      'throws',
      () => {
        throw new Error('no stream');
      },
    ],
    ['fails midway', streamEndingBy((controller) => controller.error(new Error('cut')))],
    [
      'is a byte stream that closes on a waiting read',
      () => new ReadableStream({ type: 'bytes', pull: (controller) => controller.close() }),
    ],
    ['ends early', streamEndingBy((controller) => controller.close())],
  ])('a Blob whose stream %s goes on by slices', async (_, stream) => {
    expect(await hash(withStream(stream))).toBe(reference(bytes));
  });

  test('a Blob that comes up short, or whose slices fail, rejects', async () => {
    await expect(hash({ ...withStream(), size: blob.size + 1 })).rejects.toThrow(/The Blob gave/);
    const slice = () => ({ arrayBuffer: () => Promise.reject(new Error('unreadable')) });
    await expect(hash({ size: blob.size, slice })).rejects.toThrow('unreadable');
  });

  test.each([2 * MIB, 2 * MIB + 1])(
    'a Blob that gives more than its %i bytes rejects',
    async (size) => {
      await expect(hash({ ...withStream(() => blob.stream()), size })).rejects.toThrow(
        /more bytes/,
      );
    },
  );

  test('a range outside the Blob, and what is no Blob, are refused', async () => {
    for (const range of [
      { start: -1 },
      { start: 0.5 },
      { start: 2, end: 1 },
      { start: blob.size + 1 },
      { end: blob.size + 1 },
    ]) {
      await expect(hash(blob, range)).rejects.toThrow(RangeError);
    }
    for (const value of ['abc', bytes, undefined])
      await expect(hash(value)).rejects.toThrow(TypeError);
  });
});
