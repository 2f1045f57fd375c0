// The four ways in which the drop-ins differ from their originals on purpose.
import { runInNewContext } from 'node:vm';
import blueimp from 'md5-turbo/compat/blueimp-md5';
import jsMd5 from 'md5-turbo/compat/js-md5';
import md5 from 'md5-turbo/compat/md5';
import MD5 from 'md5-turbo/compat/md5.js';
import { Md5 as Smithy } from 'md5-turbo/compat/smithy';
import Spark from 'md5-turbo/compat/spark-md5';
import { describe, expect, test } from 'vitest';
import { ABC, reference } from '../support/reference.js';

const HASHES = {
  md5,
  blueimp,
  jsMd5,
  'md5.js': (data) => new MD5().update(data).digest('hex'),
  'Spark.hash': (data) => Spark.hash(data),
  'Spark append': (data) => new Spark().append(data).end(),
  'Spark.ArrayBuffer.hash': (data) => Spark.ArrayBuffer.hash(data),
  'Spark.ArrayBuffer append': (data) => new Spark.ArrayBuffer().append(data).end(),
  smithy: async (data) => {
    const hasher = new Smithy();
    hasher.update(data);
    return Buffer.from(await hasher.digest()).toString('hex');
  },
};

describe.each(Object.entries(HASHES))('%s', (name, hash) => {
  test('binary data gets its true MD5', async () => {
    const bytes = Uint8Array.of(255, 1, 200, 0);
    const shared = new SharedArrayBuffer(4);
    new Uint8Array(shared).set(bytes);
    const foreign = runInNewContext('Uint8Array.of(255, 1, 200, 0)');
    const views = [Int8Array, Uint16Array, DataView].map((View) => new View(bytes.buffer));
    for (const data of [
      bytes,
      Buffer.from(bytes),
      bytes.buffer,
      shared,
      foreign,
      foreign.buffer,
      ...views,
    ]) {
      expect(await hash(data)).toBe(reference(bytes));
    }
  });

  test('a value whose content would be ignored is refused', async () => {
    const refusal = name === 'jsMd5' ? 'input is invalid type' : TypeError;
    for (const value of [{ a: 1 }, new Blob(['a']), Promise.resolve('a'), new Map()]) {
      await expect(async () => hash(value)).rejects.toThrow(refusal);
    }
  });

  test('a string is UTF-8, with U+FFFD for a lone surrogate', async () => {
    expect(await hash('é\ud800b\ud83d')).toBe(reference('é\ufffdb\ufffd'));
  });
});

test('what an original hashes as empty, as zero bytes or as junk is refused', async () => {
  for (const name of ['smithy', 'Spark.ArrayBuffer.hash', 'Spark append']) {
    for (const value of [123, null, undefined])
      await expect(async () => HASHES[name](value)).rejects.toThrow(TypeError);
  }
});

describe.each(['md5', 'jsMd5', 'smithy', 'Spark.ArrayBuffer.hash'])('%s', (name) => {
  test.each([
    ['Blobs', [new Blob(['a']), new Blob(['bc'])]],
    ['Buffers', [Buffer.from('a'), Buffer.from('bc')]],
    ['Buffers of digits', [Buffer.from('1'), Buffer.from('2')]],
    ['ArrayBuffers', [new ArrayBuffer(3)]],
    ['records', [{ id: 1 }, { id: 2 }]],
    ['text and then a Buffer', ['header', Buffer.from('abc')]],
  ])('an array of %s is refused', async (_, list) => {
    await expect(async () => HASHES[name](list)).rejects.toThrow(TypeError);
  });

  test('an array that starts with a number is hashed as in the original', async () => {
    const list = [1, '2', true, null, Object(5), new Date(6), { page: 1 }];
    expect(await HASHES[name](list)).toBe(reference(Uint8Array.of(1, 2, 1, 0, 5, 6, 0)));
  });
});

test('blueimp-md5 refuses an array of Blobs, which it would hash as the same text each time', () => {
  expect(() => blueimp([new Blob(['a']), new Blob(['bc'])])).toThrow(TypeError);
});

test('setState neither keeps nor changes its argument', () => {
  const state = new Spark().append('abc').getState();
  const before = structuredClone(state);
  expect([Spark, Spark.ArrayBuffer, Spark].map((Kind) => new Kind().setState(state).end())).toEqual(
    [ABC, ABC, ABC],
  );
  expect(state).toEqual(before);
  const hasher = new Spark().setState(state);
  state.hash.fill(0);
  expect(hasher.end()).toBe(ABC);
});

test('a damaged state is refused', () => {
  const state = new Spark().append('abc').getState();
  for (const damage of [{ length: 4 }, { buff: { 0: 97 } }, { hash: ['90', '01', '50', '98'] }]) {
    expect(() => new Spark().setState({ ...state, ...damage })).toThrow(TypeError);
  }
});
