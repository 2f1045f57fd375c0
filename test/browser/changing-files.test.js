// Picked files that change on the disk, before or while they are read.
import {
  appendFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BROWSERS } from '../support/browsers.ts';
import { MIB, reference, referenceParts, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { pickerPage } from './picker-page.js';

const folder = scratchFolder();
const bytes = sampleBytes(64 * MIB + 11);
const DIGEST = reference(bytes);
const { etag: ETAG } = referenceParts(bytes, 8 * MIB + 2);

/** WebKit compares times in whole seconds, so a change shows only on a file that is older. */
function oldFile(name, content) {
  const path = folder.write(name, content);
  utimesSync(path, 1e9, 1e9);
  return path;
}

const CHANGES = {
  removed: (path) => rmSync(path),
  moved: (path) => renameSync(path, `${path}.moved`),
  touched: (path) => utimesSync(path, 1.5e9, 1.5e9),
  'cut short': (path) => truncateSync(path, 5),
  'added to': (path) => appendFileSync(path, 'more'),
  rewritten: (path) => writeFileSync(path, new Uint8Array(bytes.length), { flag: 'r+' }),
};

/** A page or a worker runs this with a synchronous request for /change, and so waits for it. */
let onChangeRequest;
const PAGES = {
  get '/change'() {
    onChangeRequest();
    onChangeRequest = () => {};
    return '';
  },
};

/**
 * Runs in the page. It has the file changed as soon as the page or a worker has had its first chunk
 * from each of `count` streams. A callback of the API would come too late to stop a worker.
 */
function changeOnceStreaming(count) {
  function watchStreams(url, count) {
    const { read } = ReadableStreamBYOBReader.prototype;
    const begun = new Set();
    ReadableStreamBYOBReader.prototype.read = async function (view) {
      const step = await read.call(this, view);
      if (!begun.has(this) && begun.add(this).size === count) {
        const request = new XMLHttpRequest();
        request.open('GET', url, false);
        request.send();
      }
      return step;
    };
  }
  const url = `${location.origin}/change`;
  watchStreams(url, count);
  const { createObjectURL } = URL;
  URL.createObjectURL = (script) =>
    createObjectURL(new Blob([`(${watchStreams})('${url}', ${count});`, script], script));
  Object.defineProperty(navigator, 'hardwareConcurrency', { value: 1 });
}

describe.each(BROWSERS)('in %s', (name) => {
  const picker = pickerPage(name, folder.path, PAGES);
  let page;

  /** Reading the sizes makes Chromium keep them, as the other browsers do when a file is picked. */
  async function pick(...paths) {
    page = await picker.open(paths);
    await page.evaluate(() => Array.from(allPicked(), ({ size }) => size));
  }

  const outcomeOf = (call) =>
    page.evaluate(`${call}.catch((error) => error instanceof Error && 'rejected')`);

  test('a file that is rewritten while its worker dies rejects', async () => {
    const path = oldFile('changing', bytes);
    await pick(path);
    onChangeRequest = () => CHANGES.rewritten(path);
    await page.evaluate(() => {
      const started = [];
      globalThis.Worker = class extends Worker {
        constructor(...args) {
          started.push(super(...args));
        }
      };
      async function onPart(_, index) {
        if (index > 0) return;
        await fetch('/change');
        for (const worker of started) worker.dispatchEvent(new Event('error'));
      }
      globalThis.hashing = workers.md5Parts(picked(), { partSize: 2 ** 21, onPart });
      hashing.catch(() => {});
    });
    expect(await outcomeOf('hashing.then(({ etag }) => etag)')).toBe('rejected');
  });

  describe.each(['api', 'workers'])('through %s', (entry) => {
    test.each(['removed', 'cut short', 'added to'])(
      'a file that is %s after it was picked rejects',
      async (change) => {
        const path = oldFile('changing', bytes.subarray(0, 3 * MIB));
        await pick(path);
        CHANGES[change](path);
        expect(await outcomeOf(`${entry}.md5Blob(picked())`)).toBe('rejected');
      },
    );

    test('a file that ends in zeros is hashed, and rejects once it is cut short at the same time stamp', async () => {
      const content = Buffer.concat([bytes.subarray(0, 2 * MIB), Buffer.alloc(MIB)]);
      const path = oldFile('changing', content);
      await pick(path);
      expect(await outcomeOf(`${entry}.md5Blob(picked())`)).toBe(reference(content));
      truncateSync(path, MIB + 5);
      utimesSync(path, 1e9, 1e9);
      expect(await outcomeOf(`${entry}.md5Blob(picked())`)).toBe('rejected');
    });

    // WebKit reads by slices, and can open no further slice of a file that is gone.
    test.each([
      ['removed', name === 'webkit' ? 'rejected' : DIGEST],
      ['touched', name === 'firefox' ? DIGEST : 'rejected'],
      ['cut short', 'rejected'],
      ['added to', 'rejected'],
      ['rewritten', 'rejected'],
    ])('a file that is %s while onPart is pending: %s', async (change, expected) => {
      const path = oldFile('changing', bytes);
      await pick(path);
      await page.evaluate((from) => {
        const resumed = new Promise((resolve) => Object.assign(globalThis, { resume: resolve }));
        return new Promise((paused) => {
          const options = { partSize: 2 ** 21, whole: true, onPart: () => paused() ?? resumed };
          globalThis.hashing = globalThis[from].md5Parts(picked(), options);
        });
      }, entry);
      CHANGES[change](path);
      expect(await outcomeOf('(resume(), hashing).then(({ digest }) => digest)')).toBe(expected);
    });

    if (name === 'webkit') return;

    test('a rewritten file does not leave the hasher looking finished', async () => {
      const path = oldFile('changing', bytes);
      await pick(path);
      onChangeRequest = () => CHANGES.rewritten(path);
      await page.evaluate(changeOnceStreaming, 1);
      const call = `(async (hasher) => {
        return ${entry}.md5Blob(picked(), { hasher }).catch(() => hasher.byteLength < picked().size && 'unfinished');
      })(new api.Md5())`;
      // In Firefox the page repeats what a worker has failed at, and gets the new content.
      const isRepeated = name === 'firefox' && entry === 'workers';
      const expected = isRepeated ? reference(new Uint8Array(bytes.length)) : 'unfinished';
      expect(await outcomeOf(call)).toBe(expected);
    });

    const LIST = `digestsOf(${entry}.md5Blobs(allPicked())).then(String)`;
    const PARTS = `${entry}.md5Parts(picked(), { partSize: 2 ** 23 + 2 }).then(({ etag }) => etag)`;
    test.each([
      ['moved', 'md5Blob', `${entry}.md5Blob(picked())`, 1, DIGEST],
      ['removed', 'md5Blobs', LIST, 1, DIGEST],
      ['removed', 'md5Parts', PARTS, 8, ETAG],
      ['rewritten', 'md5Parts', PARTS, 8, 'rejected'],
    ])('a file that is %s while %s streams it', async (change, _, call, streams, expected) => {
      const path = oldFile('changing', bytes);
      await pick(path);
      let isChanged = false;
      onChangeRequest = () => {
        CHANGES[change](path);
        isChanged = true;
      };
      await page.evaluate(changeOnceStreaming, streams);
      expect([await outcomeOf(call), isChanged]).toEqual([expected, true]);
    });
  });
});
