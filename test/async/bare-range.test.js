// Two numbers in place of the options, as WebUploader's md5File(file, start, end) takes them.
import Bluebird from 'bluebird';
import { md5Blob } from 'md5-turbo';
import { md5File, md5FileSync } from 'md5-turbo/node';
import { md5Blob as md5BlobInWorker } from 'md5-turbo/worker';
import { describe, expect, test } from 'vitest';
import { reference, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const SIZE = 3 * 2 ** 20;
const bytes = sampleBytes(SIZE);
const digest = reference(bytes);
const path = scratchFolder().write('data', bytes);

describe.each([
  ['md5Blob', md5Blob, new Blob([bytes])],
  ['md5Blob from /worker', md5BlobInWorker, new Blob([bytes])],
  ['md5File', md5File, path],
  ['md5FileSync', md5FileSync, path],
])('%s', (_, hash, source) => {
  test.each([
    [0, 2 ** 20],
    [0, SIZE - 1],
    [1, SIZE],
    [2 ** 20, 2 ** 21],
    [0, 0],
  ])('refuses the range %i to %i, and names the options', async (start, end) => {
    await expect(async () => hash(source, start, end)).rejects.toThrow(
      `{ start: ${start}, end: ${end} }`,
    );
  });

  test.each([SIZE, SIZE + 1, Infinity])(
    'takes the range 0 to %d, which covers all',
    async (end) => {
      expect(await hash(source, 0, end)).toBe(digest);
    },
  );

  test('can be given to map, Array.from and Bluebird', async () => {
    const sources = [source, source];
    expect(await Promise.all(sources.map(hash))).toEqual([digest, digest]);
    expect(await Promise.all(Array.from(sources, hash))).toEqual([digest, digest]);
    expect(await Bluebird.map(sources, hash)).toEqual([digest, digest]);
  });
});
