// md5Blobs reads small files together, which must not show in its results.
import { appendFileSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BROWSERS } from '../support/browsers.ts';
import { ABC, reference, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { pickerPage } from './picker-page.js';

const folder = scratchFolder();
const sample = sampleBytes(2 ** 18);
const ODD_SIZES = { 20: 0, 21: 1, 22: 2 ** 17 - 1, 23: 2 ** 17, 24: 0 };
const CONTENTS = Array.from({ length: 150 }, (_, n) =>
  sample.subarray(n, n + (ODD_SIZES[n] ?? 100 + 37 * n)),
);
const DIGESTS = CONTENTS.map((bytes) => reference(bytes));

const grow = (path) => appendFileSync(path, 'sixteen bytes...');
const shrink = (path, n) => truncateSync(path, CONTENTS[n].length - 16);
const remove = (path) => rmSync(path);
const rewrite = (path, n) => writeFileSync(path, new Uint8Array(CONTENTS[n].length));
const keepingTime = (change) => (path, n) => {
  change(path, n);
  utimesSync(path, 1e9, 1e9);
};
const growUnnoticed = keepingTime(grow);

describe.each(BROWSERS)('in %s', (name) => {
  const picker = pickerPage(name, folder.path);
  let page;

  /** The files are old, since WebKit compares times in whole seconds. */
  async function pick(csp = '') {
    const paths = CONTENTS.map((bytes, n) => folder.write(`${n}`.padStart(3, '0'), bytes));
    for (const path of paths) utimesSync(path, 1e9, 1e9);
    page = await picker.open(paths, csp);
    await page.evaluate(() => Array.from(allPicked(), ({ size }) => size));
    return paths;
  }

  test('files take a few reads, on the page or in a worker, and a generator one each', async () => {
    await pick();
    const [onPage, withWorker, generated] = await page.evaluate(async () => {
      const { arrayBuffer } = Blob.prototype;
      let reads = 0;
      Blob.prototype.arrayBuffer = function () {
        reads++;
        return arrayBuffer.call(this);
      };
      const files = [...allPicked()].slice(25);
      const readsOf = async (results) => {
        reads = 0;
        await digestsOf(results);
        return reads;
      };
      function* generate() {
        yield* files;
      }
      return [
        await readsOf(api.md5Blobs(files)),
        await readsOf(workers.md5Blobs(files)),
        await readsOf(api.md5Blobs(generate())),
      ];
    });
    // A slow machine ends its turns sooner, which makes the batches smaller.
    if (name !== 'firefox') expect(onPage).toBeLessThan(60);
    expect(withWorker).toBeLessThan(60);
    expect(generated).toBe(125);
  });

  test('the page reads the files where workers are forbidden', async () => {
    await pick("script-src 'self'");
    expect(await page.evaluate(() => digestsOf(workers.md5Blobs(allPicked())))).toEqual(DIGESTS);
  });

  test.each([
    ['one grows and the next shrinks as much', { 3: grow, 4: shrink }],
    ['one shrinks and a later one grows as much', { 70: shrink, 75: grow }],
    ['the first is removed and the last grows', { 0: remove, 149: grow }],
    ['empty ones are removed or grow', { 20: remove, 24: grow }],
    ['one is rewritten', { 100: rewrite }],
    [
      'one grows and one shrinks at the same time stamp',
      { 3: growUnnoticed, 4: keepingTime(shrink) },
    ],
    ['one shrinks at the same time stamp', { 90: keepingTime(shrink) }],
  ])('each file gives what it gives alone when %s', async (_, changes) => {
    const paths = await pick();
    for (const [n, change] of Object.entries(changes)) change(paths[n], n);
    const [alone, ...together] = await page.evaluate(async () => [
      await Promise.all(
        Array.from(allPicked(), (file) => api.md5Blob(file).catch((error) => error.name)),
      ),
      await digestsOf(api.md5Blobs(allPicked())),
      await digestsOf(workers.md5Blobs(allPicked())),
    ]);
    expect(together).toEqual([alone, alone]);
    const expected = DIGESTS.map((digest, n) => {
      if (!changes[n]) return digest;
      // WebKit reads a file that has grown unnoticed as it was when it was picked.
      if (changes[n] === growUnnoticed && name === 'webkit') return digest;
      // Firefox cannot see a rewrite, and a browser need not open a file that it knows as empty.
      const mayPass = (changes[n] === rewrite && name === 'firefox') || CONTENTS[n].length === 0;
      return mayPass ? alone[n] : expect.stringMatching(/Error$/);
    });
    expect(alone).toEqual(expected);
  });

  describe.each(['api', 'workers'])('through %s', (entry) => {
    test('each file gets its digest in the chosen format, with progress', async () => {
      await pick();
      const found = await page.evaluate(async (from) => {
        const { md5Blobs } = globalThis[from];
        let last;
        const onProgress = (progress) => (last = progress);
        const raw = await digestsOf(md5Blobs(allPicked(), { format: 'bytes', onProgress }));
        return [await digestsOf(md5Blobs(allPicked())), raw.map((bytes) => [...bytes]), last];
      }, entry);
      const total = CONTENTS.reduce((sum, { length }) => sum + length, 0);
      const raw = DIGESTS.map((digest) => [...Buffer.from(digest, 'hex')]);
      expect(found).toEqual([DIGESTS, raw, { bytes: total, total }]);
    });

    test('an abort, an error of onProgress and leaving the loop all end the call', async () => {
      await pick();
      const outcomes = await page.evaluate(async (from) => {
        const { md5Blobs } = globalThis[from];
        const files = [...allPicked()].slice(25);
        const controller = new AbortController();
        const aborting = { signal: controller.signal, onProgress: () => controller.abort('stop') };
        const throwing = { onProgress: () => JSON.parse('') };
        const outcomes = [
          await digestsOf(md5Blobs(files, aborting)).catch(String),
          await digestsOf(md5Blobs(files, throwing)).catch(({ name }) => name),
        ];
        for await (const { digest } of md5Blobs(files)) return [...outcomes, digest];
      }, entry);
      expect(outcomes).toEqual(['stop', 'SyntaxError', DIGESTS[25]]);
    });

    test("a library's Blobs are read by their own methods", async () => {
      await pick();
      const digests = await page.evaluate((from) => {
        const abc = new Blob(['abc']);
        const plain = { size: 3, slice: () => abc, arrayBuffer: () => abc.arrayBuffer() };
        // Inside another Blob this would be the text "[object Blob]", which has the same size.
        const real = new Blob(['thirteen byte']);
        const proxy = new Proxy(real, { get: (_, key) => real[key]?.bind?.(real) ?? real[key] });
        class Decrypting extends Blob {
          arrayBuffer() {
            return abc.arrayBuffer();
          }
        }
        return Promise.all([
          digestsOf(globalThis[from].md5Blobs([abc, plain, proxy, abc])),
          digestsOf(api.md5Blobs([abc, new Decrypting(['xyz']), abc])),
        ]);
      }, entry);
      expect(digests).toEqual([
        [ABC, ABC, reference('thirteen byte'), ABC],
        [ABC, ABC, ABC],
      ]);
    });

    test('a producer that waits for each result gets it', async () => {
      await pick();
      const digests = await page.evaluate(async (from) => {
        let goOn;
        async function* produce() {
          for (const file of [...allPicked()].slice(0, 3)) {
            const answered = new Promise((resolve) => (goOn = resolve));
            yield file;
            await answered;
          }
        }
        const digests = [];
        for await (const { digest } of globalThis[from].md5Blobs(produce()))
          goOn(digests.push(digest));
        return digests;
      }, entry);
      expect(digests).toEqual(DIGESTS.slice(0, 3));
    });
  });

  test('the event loop runs while the sizes of a list are read', async () => {
    await pick();
    const mostInOneTask = await page.evaluate(async () => {
      let [inThisTask, most] = [0, 0];
      const slowToAsk = (file) => ({
        slice: () => file,
        arrayBuffer: () => file.arrayBuffer(),
        get size() {
          if (this.wasAsked) return file.size;
          this.wasAsked = true;
          if (inThisTask++ === 0) queueMicrotask(() => (inThisTask = 0));
          most = Math.max(most, inThisTask);
          for (const end = Date.now() + 2; Date.now() < end; );
          return file.size;
        },
      });
      await digestsOf(api.md5Blobs(Array.from(allPicked(), slowToAsk)));
      return most;
    });
    expect(mostInOneTask).toBeLessThan(25);
  });
});
