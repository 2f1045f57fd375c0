import { closeSync, ftruncateSync, openAsBlob, openSync } from 'node:fs';
import { Md5, md5, md5Blob, md5Many } from 'md5-turbo';
import { md5File, md5FileParts, md5FileSync } from 'md5-turbo/node';
import { expect, test } from 'vitest';
import vectors from '../fixtures/vectors.json' with { type: 'json' };
import { MIB, onBothEngines, reference } from '../support/reference.js';
import { CLI, run, runScript, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const largest = vectors.zeros.at(-1);

function zeroFile(size) {
  const fd = openSync(folder.at(`${size}`), 'w');
  ftruncateSync(fd, size);
  closeSync(fd);
  return folder.at(`${size}`);
}

onBothEngines((engine) => {
  test('zeros past 2^28 to 2^32 bytes, and the state there is the one Go saves', () => {
    const hasher = new Md5();
    const piece = new Uint8Array(16 * MIB);
    for (const { bytes, md5: digest } of vectors.zeros) {
      while (hasher.byteLength < bytes) hasher.update(piece.subarray(0, bytes - hasher.byteLength));
      expect(hasher.hexdigest()).toBe(digest);
    }
    expect(Buffer.from(hasher.save()).toString('hex')).toBe(vectors.savedStates.at(-1).stateHex);
  });

  test('one buffer of 2^31 bytes', () => {
    expect(md5(new Uint8Array(2 ** 31))).toBe(vectors.zeros[2].md5);
  });

  test.each([
    ['Buffer.alloc(400e6, 97)', 400e6],
    ['Buffer.alloc(100e6, 97).latin1Slice()', 100e6],
  ])('%s is hashed without a second copy', (input, size) => {
    const { digest, growth } = runScript(
      `import { md5, setEngine } from 'md5-turbo';
      setEngine('${engine}');
      const input = ${input};
      const before = process.resourceUsage().maxRSS;
      const digest = md5(input);
      console.log(JSON.stringify({ digest, growth: 1024 * (process.resourceUsage().maxRSS - before) }));`,
      { flags: ['--max-old-space-size=32'] },
    );
    expect(digest).toBe(reference(Buffer.alloc(size, 97)));
    expect(growth).toBeLessThan(size / 2);
  });
});

test('the lanes count past 2^29 bytes', () => {
  const { bytes, md5: digest } = vectors.zeros[1];
  expect(md5Many(new Array(4).fill(new Uint8Array(bytes)))).toEqual(new Array(4).fill(digest));
});

test('a file of 2^32 + 1 bytes, by the library and by the command', async () => {
  const path = zeroFile(largest.bytes);
  expect(await md5File(path)).toBe(largest.md5);
  expect(md5FileSync(path, { start: 2 ** 32 })).toBe(reference('\0'));
  expect(run(CLI, [path, path, path, path, '--threads=1'])).toBe(
    `${largest.md5}  ${path}\n`.repeat(4),
  );
  const { parts } = await md5FileParts(path, { partSize: 2 ** 28 });
  expect(parts.map(({ digest }) => digest)).toEqual([
    ...new Array(16).fill(vectors.zeros[0].md5),
    reference('\0'),
  ]);
});

test('a Blob of 2^29 bytes', async () => {
  expect(await md5Blob(await openAsBlob(zeroFile(2 ** 29)))).toBe(vectors.zeros[1].md5);
});

test('100,000 files need few descriptors and a small heap', () => {
  for (let n = 0; n < 100_000; n++) folder.write(`many/${n}`, `${n}`);
  const right = runScript(
    `import { hash } from 'node:crypto';
    import { md5Files } from 'md5-turbo/node';
    function* paths() { for (let n = 0; n < 100000; n++) yield process.argv[1] + '/' + n; }
    const right = [];
    for (const threads of [1, 8]) {
      let n = 0;
      for await (const { digest } of md5Files(paths(), { threads })) if (digest === hash('md5', '' + n)) n++;
      right.push(n);
    }
    console.log(JSON.stringify(right));`,
    { before: 'ulimit -n 256', flags: ['--max-old-space-size=32'], args: [folder.at('many')] },
  );
  expect(right).toEqual([100_000, 100_000]);
});
