import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EVERY_LENGTH, TABLE } from '../core/table.js';
import { BROWSERS } from '../support/browsers.ts';
import { expectNoMismatch, HOT_DIGESTS } from '../support/hot.js';
import { memoryGrowth } from '../support/process-memory.ts';
import { ABC, MIB, reference, referenceParts, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { pickerPage } from './picker-page.js';

const folder = scratchFolder();
const bytes = sampleBytes(96 * MIB + 11);
const path = folder.write('upload', bytes);
const DIGEST = reference(bytes);
const PARTS = referenceParts(bytes, 8 * MIB);

const PAGES = {
  '/worker.js': `importScripts('/in-page.js');
    onmessage = async ({ data }) => postMessage([engineAtLoad, api.md5('abc'), await api.md5Blob(data)]);`,
};

describe.each(BROWSERS)('in %s', (name) => {
  const picker = pickerPage(name, folder.path, PAGES);
  let page;

  const pick = async (file) => (await page.$('input')).uploadFile(file);

  async function open({ csp = '', file = path } = {}) {
    page = await picker.open([file], csp);
  }

  test.each(['wasm', 'js'])('the known answers hold on %s', async (engine) => {
    await open();
    await page.evaluate((chosen) => api.setEngine(chosen), engine);
    expect(await page.evaluate(() => runTable())).toEqual(
      TABLE.map(([title, , answer]) => [title, answer]),
    );
    const expected = EVERY_LENGTH.map((data) => reference(data));
    expect(await page.evaluate(() => everyLength())).toEqual([expected, expected]);
  });

  test.each(['wasm', 'js'])('digests stay the same in optimised code on %s', async (engine) => {
    await open();
    expectNoMismatch(await page.evaluate((...args) => runHot(...args), engine, HOT_DIGESTS));
  });

  test.each([
    ["script-src 'self'", 'js'],
    ["script-src 'self' 'wasm-unsafe-eval'", 'wasm'],
    ["script-src 'self'; worker-src blob:", 'js'],
  ])('under %s everything works, on %s', async (csp, engine) => {
    await open({ csp });
    const found = await page.evaluate(async () => [
      engineAtLoad,
      api.md5('abc'),
      await workers.md5Blob(picked()),
    ]);
    expect(found).toEqual([engine, ABC, DIGEST]);
  });

  test('bytes and Blobs from an iframe are hashed', async () => {
    await open();
    const digests = await page.evaluate(async () => {
      const other = document.body.appendChild(document.createElement('iframe')).contentWindow;
      const abc = other.Uint8Array.of(97, 98, 99);
      return [api.md5(abc), api.md5(abc.buffer), await api.md5Blob(new other.Blob([abc]))];
    });
    expect(digests).toEqual([ABC, ABC, ABC]);
  });

  test('it works inside a worker', async () => {
    await open();
    const answer = await page.evaluate(
      () =>
        new Promise((resolve) => {
          const worker = new Worker('/worker.js');
          worker.onmessage = ({ data }) => resolve(data);
          worker.postMessage(picked());
        }),
    );
    expect(answer).toEqual(['wasm', ABC, DIGEST]);
  });

  test('a download is hashed as it arrives, or as it passes through', async () => {
    await open();
    const digests = await page.evaluate(async () => {
      const hasher = new api.Md5();
      await (await fetch('/upload')).body
        .pipeThrough(api.md5Through(hasher))
        .pipeTo(new WritableStream());
      return [await api.md5Stream(await fetch('/upload')), hasher.hexdigest()];
    });
    expect(digests).toEqual([DIGEST, DIGEST]);
  });

  test('a timer can abort ready chunks and one huge chunk', async () => {
    await open();
    const names = await page.evaluate(() => {
      const endless = new ReadableStream({ pull: (controller) => controller.enqueue('a') });
      const abort = (source) =>
        api.md5Stream(source, { signal: AbortSignal.timeout(20) }).catch(({ name }) => name);
      return Promise.all([endless, [new Uint8Array(2 ** 29)]].map(abort));
    });
    expect(names).toEqual(['TimeoutError', 'TimeoutError']);
  });

  test('a Blob with neither stream nor arrayBuffer is read by FileReader', async () => {
    await open();
    const digest = await page.evaluate(() => {
      delete Blob.prototype.stream;
      delete Blob.prototype.arrayBuffer;
      return api.md5Blob(picked());
    });
    expect(digest).toBe(DIGEST);
  });

  test("a widget's wrapper around a File is refused, and the error names the property", async () => {
    await open();
    const error = await page.evaluate(() => {
      const wrap = (source) => ({
        size: source.size,
        slice: (...range) => wrap(source.slice(...range)),
        source,
      });
      return api.md5Blob(wrap(picked())).catch(String);
    });
    expect(error).toMatch(/^TypeError: .*Use its source property/);
  });

  describe.each(['api', 'workers'])('through %s', (entry) => {
    test('a picked file is hashed, with progress', async () => {
      await open();
      const { digest, seen } = await page.evaluate(async (from) => {
        const seen = [];
        return {
          digest: await globalThis[from].md5Blob(picked(), {
            onProgress: (step) => seen.push(step),
          }),
          seen,
        };
      }, entry);
      expect(digest).toBe(DIGEST);
      expect(seen.length).toBeGreaterThan(1);
      expect(seen.at(-1)).toEqual({ bytes: bytes.length, total: bytes.length });
      expect(seen.every((step, n) => n === 0 || step.bytes > seen[n - 1].bytes)).toBe(true);
    });

    test('an aborted hash resumes after a reload', async () => {
      await open();
      const reached = await page.evaluate(async (from) => {
        const hasher = new api.Md5();
        const controller = new AbortController();
        const options = { hasher, signal: controller.signal, onProgress: () => controller.abort() };
        const outcome = await globalThis[from].md5Blob(picked(), options).catch(({ name }) => name);
        sessionStorage.saved = JSON.stringify([...hasher.save()]);
        return [outcome, hasher.byteLength > 0 && hasher.byteLength < picked().size];
      }, entry);
      expect(reached).toEqual(['AbortError', true]);
      await page.reload();
      await pick(path);
      const digest = await page.evaluate((from) => {
        const hasher = api.Md5.restore(Uint8Array.from(JSON.parse(sessionStorage.saved)));
        return globalThis[from].md5Blob(picked(), { hasher, start: hasher.byteLength });
      }, entry);
      expect(digest).toBe(DIGEST);
    });

    test.each(['wasm', 'js'])('one read gives the whole and each part, on %s', async (engine) => {
      const small = sampleBytes(3 * MIB + 1);
      await open({ file: folder.write('small', small) });
      const sizes = [2 ** 16 - 1, MIB, MIB + 63, 3 * MIB + 1];
      const found = await page.evaluate(
        async (from, chosen, sizes) => {
          api.setEngine(chosen);
          const results = [];
          for (const partSize of sizes) {
            for (const source of [picked(), picked().stream()]) {
              const seen = [];
              const onPart = (part) => new Promise((done) => setTimeout(done, 0, seen.push(part)));
              const options = { partSize, whole: true, onPart };
              results.push({ ...(await globalThis[from].md5Parts(source, options)), seen });
            }
          }
          return results;
        },
        entry,
        engine,
        sizes,
      );
      const expected = sizes.map((size) => referenceParts(small, size));
      expect(found).toEqual(
        expected.flatMap((each) =>
          new Array(2).fill({ ...each, digest: reference(small), seen: each.parts }),
        ),
      );
    });

    test('parts and many Blobs are hashed at once', async () => {
      await open();
      const found = await page.evaluate((from) => {
        const { md5Parts, md5Blobs } = globalThis[from];
        const blobs = [picked(), 'no Blob', ...new Array(40).fill(new Blob(['abc']))];
        return Promise.all([md5Parts(picked()), digestsOf(md5Blobs(blobs))]);
      }, entry);
      expect(found).toEqual([PARTS, [DIGEST, 'TypeError', ...new Array(40).fill(ABC)]]);
    });
  });

  test('the worker entry reads nothing on the page', async () => {
    await open();
    const digest = await page.evaluate(() => {
      Blob.prototype.stream = Blob.prototype.slice = () => {
        throw new Error('Read on the page.');
      };
      return workers.md5Blob(picked());
    });
    expect(digest).toBe(DIGEST);
  });

  test('the work of a worker that dies midway is done on the page', async () => {
    await open();
    const found = await page.evaluate(async () => {
      let killed = 0;
      globalThis.Worker = class extends Worker {
        constructor(...args) {
          super(...args);
          this.addEventListener('message', ({ data }) => {
            if (!data.updates) return;
            killed++;
            this.terminate();
          });
        }
      };
      return [
        await Promise.all([workers.md5Blob(picked()), workers.md5Parts(picked())]),
        killed > 0,
      ];
    });
    expect(found).toEqual([[DIGEST, PARTS], true]);
  });

  test('many calls at once give their digests', async () => {
    await open();
    const digests = await page.evaluate(() =>
      Promise.all(
        Array.from({ length: 96 }, (_, n) =>
          api.md5Blob(picked(), { start: (n % 12) * 2 ** 23, end: ((n % 12) + 1) * 2 ** 23 }),
        ),
      ),
    );
    expect(digests).toEqual(digests.map((_, n) => PARTS.parts[n % 12].digest));
  });

  if (name === 'webkit') {
    // Its streams would hold the whole file, so the bound is far from both outcomes.
    test('a picked 2 GB file is not held in memory', async () => {
      const file = folder.write('sparse', '');
      truncateSync(file, 2e9);
      await open({ file });
      let digest;
      const growth = await memoryGrowth(picker.browserPid(), async () => {
        digest = await page.evaluate(() => api.md5Blob(picked()));
      });
      expect(digest).toBe(reference(new Uint8Array(2e9)));
      expect(growth).toBeLessThan(1e9);
    });
  }

  if (name !== 'chromium') return;

  test('garbage collection does not strand a read', async () => {
    await open();
    const digests = await page.evaluate(async () => {
      const found = [];
      for (let n = 0; n < 20; n++) {
        const stranded = new Promise((resolve) => setTimeout(resolve, 20_000, 'stranded'));
        const collector = setInterval(gc, 1);
        found.push(await Promise.race([api.md5Blob(picked(), { end: 2 ** 23 }), stranded]));
        clearInterval(collector);
        if (found.includes('stranded')) break;
      }
      return found;
    });
    expect(digests).toEqual(new Array(20).fill(PARTS.parts[0].digest));
  });
});
