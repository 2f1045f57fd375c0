import { appendFileSync, readFileSync, truncateSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { Md5 } from 'md5-turbo';
import { md5File, md5FileSync } from 'md5-turbo/node';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ABC, holds, MIB, onBothEngines, reference, sampleBytes } from '../support/reference.js';
import { openFilesUnder, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const bytes = sampleBytes(5 * MIB + 3);
const path = folder.write('sample', bytes);
const abc = folder.write('é abc', 'abc');

afterEach(() => expect(openFilesUnder(folder.path)).toBe(0));

test('onProgress may call md5FileSync while md5FileSync runs', () => {
  const inner = new Set();
  const onProgress = () => inner.add(md5FileSync(abc));
  expect([md5FileSync(path, { onProgress }), ...inner]).toEqual([reference(bytes), ABC]);
});

describe.each([
  ['md5File', md5File],
  ['md5FileSync', async (...args) => md5FileSync(...args)],
])('%s', (_, hash) => {
  onBothEngines(() => {
    test('any range is hashed, with progress that ends at its size', () => {
      const at = fc.oneof(fc.nat(bytes.length), fc.constantFrom(0, MIB, bytes.length));
      return holds(
        fc.asyncProperty(at, fc.option(at, { nil: undefined }), async (a, b) => {
          const [start, end] = b === undefined ? [a] : [Math.min(a, b), Math.max(a, b)];
          const range = bytes.subarray(start, end);
          const onProgress = vi.fn();
          expect(await hash(path, { start, end, onProgress })).toBe(reference(range));
          expect(onProgress).toHaveBeenLastCalledWith({ bytes: range.length, total: range.length });
        }),
        30,
      );
    });
  });

  test('a path may be a string, a Buffer or a URL', async () => {
    for (const form of [abc, Buffer.from(abc), pathToFileURL(abc)])
      expect(await hash(form)).toBe(ABC);
    await expect(hash(0)).rejects.toThrow(TypeError);
  });

  test('an empty file has a total of 0', async () => {
    const onProgress = vi.fn();
    expect(await hash(folder.write('empty', ''), { onProgress })).toBe(reference(''));
    expect(onProgress.mock.calls).toEqual([[{ bytes: 0, total: 0 }]]);
  });

  test('it continues a hasher, even one from the CommonJS build', async () => {
    const hasher = new (createRequire(import.meta.url)('md5-turbo').Md5)('x');
    expect(await hash(abc, { hasher, format: 'base64' })).toBe(reference('xabc', 'base64'));
    expect(hasher.byteLength).toBe(4);
  });

  test("a missing file or a folder gives Node's error, with the path", async () => {
    const missing = folder.at('missing');
    await expect(hash(missing)).rejects.toMatchObject({
      code: 'ENOENT',
      syscall: 'open',
      path: missing,
    });
    await expect(hash(folder.path)).rejects.toMatchObject({ code: 'EISDIR', path: folder.path });
  });

  test('a range outside the file is refused', async () => {
    for (const range of [{ start: 4 }, { end: 4 }, { start: -1 }, { start: 2, end: 1 }]) {
      await expect(hash(abc, range)).rejects.toThrow(RangeError);
    }
    await expect(hash('/dev/null', { start: 1 })).rejects.toThrow(RangeError);
  });

  test('a file that shrinks midway is an error, and one that grows is read to its end', async () => {
    const changing = folder.write('changing', bytes);
    const shrink = () => truncateSync(changing, 100);
    await expect(hash(changing, { onProgress: shrink })).rejects.toHaveProperty(
      'code',
      'ERR_FILE_CHANGED',
    );
    folder.write('changing', bytes);
    const onProgress = vi.fn().mockImplementationOnce(() => appendFileSync(changing, 'more'));
    expect(await hash(changing, { onProgress })).toBe(reference(readFileSync(changing)));
  });

  test('an onProgress that throws ends it', async () => {
    const onProgress = () => {
      throw new Error('from progress');
    };
    await expect(hash(path, { onProgress })).rejects.toThrow('from progress');
  });
});

test('a timer can abort an endless file', async () => {
  await expect(md5File('/dev/zero', { signal: AbortSignal.timeout(20) })).rejects.toHaveProperty(
    'name',
    'TimeoutError',
  );
});

test('an abort at any moment leaves nothing open, and a hasher that can resume', async () => {
  for (let turns = 0; turns < 12; turns++) {
    const controller = new AbortController();
    const hasher = new Md5();
    const outcome = md5File(path, { hasher, signal: controller.signal }).catch((error) => error);
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    controller.abort('stop');
    expect(['stop', reference(bytes)]).toContain(await outcome);
    expect(openFilesUnder(folder.path)).toBe(0);
    expect(await md5File(path, { hasher, start: hasher.byteLength })).toBe(reference(bytes));
  }
});
