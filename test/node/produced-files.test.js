// Lists whose producer does something to each file once it has handed over the path.
import { appendFileSync, chmodSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { md5Files } from 'md5-turbo/node';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { ABC, collect, digestsOf, reference, sampleBytes, sleep } from '../support/reference.js';
import { sampleOrAll } from '../support/sample.js';
import { openFilesUnder, run, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const LARGE = 2 ** 17 + 1;
const backdate = (path) => utimesSync(path, 1e9, 1e9);
const outcomesOf = async (results) =>
  (await collect(results)).map(({ digest, error }) => digest ?? error.code);

afterEach(() => expect(openFilesUnder(folder.path)).toBe(0));

test.each([
  ['a generator', (paths) => paths()],
  ["an array's own iterator", (paths) => Object.assign([], { [Symbol.iterator]: paths })],
  ["an array's async iterator", (paths) => Object.assign([], { [Symbol.asyncIterator]: paths })],
  ["a Set's own iterator", (paths) => Object.assign(new Set(), { [Symbol.iterator]: paths })],
])('%s may reuse one temporary file', async (_, listOf) => {
  function* paths() {
    for (const text of ['a', 'abc', '']) yield folder.write('temporary', text);
  }
  expect(await digestsOf(md5Files(listOf(paths)))).toEqual([
    '0cc175b9c0f1b6a831c399e269772661',
    ABC,
    'd41d8cd98f00b204e9800998ecf8427e',
  ]);
});

test.each([1, 2])('also for large files, and on %i threads', async (threads) => {
  const contents = Array.from({ length: 40 }, (_, n) => sampleBytes(LARGE - 2 + (n % 4), n + 1));
  async function* paths() {
    for (const bytes of contents) yield folder.write('temporary', bytes);
  }
  expect(await digestsOf(md5Files(paths(), { threads }))).toEqual(
    contents.map((bytes) => reference(bytes)),
  );
});

test('a log that is in use may grow while a generator waits for it', async () => {
  const bytes = sampleBytes(20 * LARGE);
  const path = folder.write('log', bytes);
  const onProgress = vi.fn().mockImplementationOnce(() => appendFileSync(path, 'more'));
  function* paths() {
    yield path;
  }
  expect(await outcomesOf(md5Files(paths(), { onProgress }))).toEqual([
    reference(Buffer.concat([bytes, Buffer.from('more')])),
  ]);
});

describe('files that were written earlier', () => {
  const ACTIONS = {
    deletes: (name) => rmSync(folder.at(name)),
    replaces: (name) => renameSync(folder.write('new', 'new'), folder.at(name)),
    rewrites: (name, size) => folder.write(name, sampleBytes(size, 999)),
    lengthens: (name, size) => folder.write(name, sampleBytes(size + 100, 999)),
    'appends to': (name) => appendFileSync(folder.at(name), 'more'),
    'changes the mode of': (name) => chmodSync(folder.at(name), 0o600),
    'rewrites and backdates': (name, size) => backdate(folder.write(name, sampleBytes(size, 999))),
  };
  const allCases = Object.keys(ACTIONS).flatMap((action) =>
    [100_000, 20 * LARGE].flatMap((size) => [1, 2].map((threads) => [action, size, threads])),
  );
  const cases = [
    ...sampleOrAll(allCases, 3),
    ...Object.keys(ACTIONS).map((action) => [action, LARGE, 1]),
    // This size ends where a read ends.
    ['appends to', 2 ** 20, 2],
  ];
  const contentsOf = (size) => Array.from({ length: 20 }, (_, n) => sampleBytes(size, n + 1));

  const LOG = sampleBytes(40 * LARGE);

  beforeAll(async () => {
    for (const each of cases)
      for (const [n, bytes] of contentsOf(each[1]).entries())
        backdate(folder.write(`${each}/${n}`, bytes));
    folder.write('quiet.log', LOG);
    await sleep(2100);
  });

  test('a log that was quiet may grow while it is read, and is hashed as it was opened', async () => {
    const path = folder.at('quiet.log');
    const onProgress = () => appendFileSync(path, 'more');
    function* paths() {
      yield path;
    }
    expect(await outcomesOf(md5Files(paths(), { onProgress }))).toEqual([reference(LOG)]);
  });

  test.each(cases)('a generator that %s each of %i bytes, on %i threads', async (...each) => {
    const [action, size, threads] = each.slice(0, 3);
    function* paths() {
      for (let n = 0; n < 20; n++) {
        yield folder.at(`${[action, size, threads]}/${n}`);
        ACTIONS[action](`${[action, size, threads]}/${n}`, size);
      }
    }
    const outcomes = await outcomesOf(md5Files(paths(), { threads }));
    const mayRefuse = /rewrites|lengthens/.test(action) && size >= LARGE;
    contentsOf(size).forEach((bytes, n) => {
      expect([reference(bytes), mayRefuse && 'ERR_FILE_CHANGED']).toContain(outcomes[n]);
    });
  });
});

test('a file that is missing when its path is given stays an error', async () => {
  function* paths() {
    yield folder.at('late');
    folder.write('late', 'abc');
  }
  expect(await outcomesOf(md5Files(paths()))).toEqual(['ENOENT']);
});

test('a generator may write to a pipe after it has given its path', async () => {
  run('mkfifo', [folder.at('pipe')]);
  const { writeFile } = await import('node:fs/promises');
  async function* paths() {
    yield folder.at('pipe');
    await writeFile(folder.at('pipe'), 'abc');
  }
  expect(await digestsOf(md5Files(paths()))).toEqual([ABC]);
});
