// Every function that takes a list gives one result for each item that the list's iterator yields.
import { runInNewContext } from 'node:vm';
import { md5Blobs, md5Many } from 'md5-turbo';
import { md5Files } from 'md5-turbo/node';
import { describe, expect, test } from 'vitest';
import { ABC, digestsOf } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const TEXTS = ['a', 'abc'];
const DIGESTS = ['0cc175b9c0f1b6a831c399e269772661', ABC];

class Queue extends Array {
  *[Symbol.iterator]() {
    while (this.length > 0) yield this.shift();
  }
}

/** Vue's reactive arrays are proxies that replace the iterator in this way. */
const reactive = (items) =>
  new Proxy(items, {
    get: (target, key) => (key === Symbol.iterator ? () => target.values() : target[key]),
  });

const LISTS = {
  'an array': (items) => items,
  'an array from another realm': (items) => runInNewContext('[...items]', { items }),
  'an array whose iterator empties it': (items) => Queue.from(items),
  'a reactive array': reactive,
};

describe.each(Object.entries(LISTS))('%s', (_, listOf) => {
  test.each([
    ['md5Files', md5Files, (text) => folder.write(text, text)],
    ['md5Blobs', md5Blobs, (text) => new Blob([text])],
  ])('gives %s its results and the total of its progress', async (_, hash, itemOf) => {
    let last;
    const onProgress = (progress) => {
      last = progress;
    };
    expect(await digestsOf(hash(listOf(TEXTS.map(itemOf)), { onProgress }))).toEqual(DIGESTS);
    expect(last).toEqual({ bytes: 4, total: 4 });
  });

  test('gives md5Many its digests', () => {
    expect(md5Many(listOf([...TEXTS]))).toEqual(DIGESTS);
  });
});

test("md5Many hashes what an array's own iterator yields, in every encoding", () => {
  class Names extends Array {
    *[Symbol.iterator]() {
      for (const { name } of this.values()) yield name;
    }
  }
  expect(md5Many(Names.of({ name: 'abc' }))).toEqual([ABC]);
  expect(md5Many(Names.of({ name: '616263' }), { encoding: 'hex' })).toEqual([ABC]);
});
