import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { inherits } from 'node:util';
import md5, * as named from 'md5-turbo';
import MD5 from 'md5-turbo/compat/md5.js';
import Spark from 'md5-turbo/compat/spark-md5';
import { expect, test } from 'vitest';
import { ABC, reference } from '../support/reference.js';
import { runScript, scratchFolder } from '../support/system.js';

const require = createRequire(import.meta.url);
const scratch = scratchFolder();

test.each(['md5', 'spark-md5', 'js-md5', 'blueimp-md5', 'md5.js', 'md5-file'])(
  '%s has the shape of its original',
  (name) => {
    const [ours, original] = [`md5-turbo/compat/${name}`, name];
    // Version 1 had this property, and version 2 has not.
    if (name === 'blueimp-md5') require(original).md5 = require(original);
    const shapeOf = (value) => [
      typeof value,
      Object.getOwnPropertyNames(value)
        .filter((key) => !/^(prototype|arguments|caller)$/.test(key))
        .sort(),
    ];
    expect(shapeOf(require(ours))).toEqual(shapeOf(require(original)));
    const names = (entry) =>
      runScript(`console.log(JSON.stringify(Object.keys(await import('${entry}'))))`);
    // What a bundler finds on the original by name.
    const bundled = Object.keys(require(original)).filter((key) => key !== 'super_');
    expect(names(ours)).toEqual(['default', ...bundled].sort());
    expect(Object.keys(require(ours)).sort()).toEqual(Object.keys(require(original)).sort());
  },
);

test("the root is the md5 package's function, with the named exports on it when required", () => {
  const required = require('md5-turbo');
  expect([md5(123), required(123)]).toEqual([require('md5')(123), require('md5')(123)]);
  expect(required('abc', { format: 'base64' })).toBe(reference('abc', 'base64'));
  expect(Object.keys(required).sort()).toEqual(Object.keys(named).sort());
  expect(require('md5-turbo/md5.js')('abc')).toBe(ABC);
});

test('md5-file calls back as its versions 3 and 4 did, and still serves map', async () => {
  const md5File = require('md5-turbo/compat/md5-file');
  const path = scratch.write('abc', 'abc');
  const calledBack = (file) => new Promise((resolve) => md5File(file, (...args) => resolve(args)));
  expect(await calledBack(path)).toEqual([null, ABC]);
  expect(await calledBack(`${path}.gone`)).toMatchObject([{ code: 'ENOENT' }]);
  expect(await Promise.all([path, path].map(md5File))).toEqual([ABC, ABC]);
});

test('a state that spark-md5 stored opens', () => {
  const stored = '{"buff":"bÿ","length":66,"hash":[-1982529706,308074850,1774902835,3400485]}';
  expect(new Spark().setState(JSON.parse(stored)).end()).toBe(
    reference(Buffer.from(`${'a'.repeat(64)}bÿ`, 'latin1')),
  );
});

test('md5.js can be piped to, and inherited from the old way', async () => {
  function Child() {
    MD5.call(this);
  }
  inherits(Child, MD5);
  const [digest] = await once(Readable.from(['a', 'bc']).pipe(new Child()), 'data');
  expect(digest.toString('hex')).toBe(ABC);
});

test('md5.js reports a write after its digest as an error event', async () => {
  const stream = new MD5();
  stream.digest();
  const failed = once(stream, 'error');
  stream.write('a');
  expect((await failed)[0].message).toBe('Digest already called');
});
