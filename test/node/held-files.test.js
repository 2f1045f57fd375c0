// Files that are too large for a batch, scattered through a long list of small ones.
import { rmSync } from 'node:fs';
import { md5Files } from 'md5-turbo/node';
import { afterEach, expect, test, vi } from 'vitest';
import { onAllPaths } from '../support/paths.js';
import { ABC, digestsOf, reference, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const abc = folder.write('abc', 'abc');
const contents = Array.from({ length: 20 }, (_, n) => sampleBytes(2 ** 17 + 1000 * n, n + 1));
const scatter = (large, small) => large.flatMap((each) => [each, ...new Array(800).fill(small)]);
const paths = scatter(
  contents.map((bytes, n) => folder.write(`${n}`, bytes)),
  abc,
);
const digests = scatter(
  contents.map((bytes) => reference(bytes)),
  ABC,
);

afterEach(() => vi.restoreAllMocks());

onAllPaths((api, calls, way) => {
  test('they reach the lanes together, and keep their places', async () => {
    vi.spyOn(Date, 'now').mockReturnValue(0);
    calls.groups.clear();
    expect(await digestsOf(api.md5Files(paths, { threads: 1 }))).toEqual(digests);
    expect([...calls.groups].some((groups) => groups > 1)).toBe(way === 'simd');
  });
});

test('the first result does not wait for the longer files after it', async () => {
  const long = folder.write('long', sampleBytes(2 ** 20));
  let hashed = 0;
  const onProgress = ({ bytes }) => {
    hashed = bytes;
  };
  const results = md5Files([paths[0], ...new Array(60).fill(long)], { threads: 1, onProgress });
  expect((await results.next()).value.digest).toBe(digests[0]);
  expect(hashed).toBeLessThan(20 * 2 ** 20);
  await results.return();
});

test('each is open by the time that the result before it is given', async () => {
  vi.spyOn(Date, 'now').mockReturnValue(0);
  const list = paths.map((path, n) =>
    path === abc ? path : folder.write(`moved/${n}`, contents[n / 801]),
  );
  const found = [];
  for await (const { digest } of md5Files([abc, ...list], { threads: 1 })) {
    const next = list[found.push(digest) - 1];
    if (next && next !== abc) rmSync(next);
  }
  expect(found).toEqual([ABC, ...digests]);
});

/** Hashes the lists around a sidecar and its file, and deletes that file at the sidecar's result. */
async function digestOfDeletedCompanion(before, after) {
  vi.spyOn(Date, 'now').mockReturnValue(0);
  const sidecar = folder.write('sidecar', 'abc');
  const companion = folder.write('companion', contents[0]);
  const list = [...before, sidecar, companion, ...after];
  for await (const { input, digest, error } of md5Files(list, { threads: 1 })) {
    if (input === sidecar) rmSync(companion);
    if (input === companion) return digest ?? error.code;
  }
}

test('later files that are hashed alone do not keep it from being opened', async () => {
  const missing = new Array(200).fill(`${abc}-missing`);
  const longer = paths.filter((path) => path !== abc);
  expect(await digestOfDeletedCompanion([], [...missing, ...longer])).toBe(digests[0]);
});

test('it is opened with the files before it, even if those fill the lanes', async () => {
  const earlier = new Array(8).fill(folder.write('8 MiB', sampleBytes(2 ** 23)));
  const later = new Array(5000).fill(folder.write('small', sampleBytes(100_000)));
  expect(await digestOfDeletedCompanion(earlier, later)).toBe(digests[0]);
});

test('on a slow disk, the first result does not wait for the rest of the list', async () => {
  let [hashed, total] = [0, 0];
  // Hashing a thousand small files takes a second on this clock.
  vi.spyOn(Date, 'now').mockImplementation(() => hashed / 3);
  const onProgress = (progress) => ({ bytes: hashed, total } = progress);
  const results = md5Files(paths, { threads: 1, onProgress });
  expect((await results.next()).value.digest).toBe(digests[0]);
  expect(hashed).toBeLessThan(total / 2);
  await results.return();
});
