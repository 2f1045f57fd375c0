// A file that does not hold still.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  appendFileSync,
  chmodSync,
  openAsBlob,
  readFileSync,
  renameSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { Md5, md5Blob, md5Parts } from 'md5-turbo';
import { md5File, md5FileParts, md5FileSync, md5Files, verifyFile } from 'md5-turbo/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ABC, collect, MIB, reference, referenceParts, sampleBytes } from '../support/reference.js';
import { runScript, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const bytes = sampleBytes(6 * MIB);
const other = sampleBytes(6 * MIB, 2);
const overwrite = (path) => writeFileSync(path, other, { flag: 'r+' });
const backdate = (path) => utimesSync(path, 1e9, 1e9);

async function inList(path, options) {
  const [{ digest, error }] = await collect(md5Files([path], options));
  if (error) throw error;
  return digest;
}

describe.each([
  ['md5File', md5File],
  ['md5FileSync', async (...args) => md5FileSync(...args)],
  ['md5Files', inList],
])('%s', (_, hash) => {
  function hashWhile(change) {
    const path = folder.write('changing', bytes);
    backdate(path);
    return hash(path, { onProgress: vi.fn().mockImplementationOnce(() => change(path)) });
  }

  test.each([
    ['overwritten at the same size', overwrite],
    ['overwritten with its time put back', (path) => [overwrite(path), backdate(path)]],
    ['overwritten and longer', (path) => [overwrite(path), appendFileSync(path, 'more')]],
  ])('a file that is %s is an error', async (_, change) => {
    await expect(hashWhile(change)).rejects.toHaveProperty('code', 'ERR_FILE_CHANGED');
  });

  test('a log that another process appends to always gives the digest of a start of it', async () => {
    const path = folder.write('log', '.');
    const append = `const fd = fs.openSync(process.argv[1], 'a'); console.log(); for (;;) fs.writeSync(fd, '.')`;
    const writer = spawn(process.execPath, ['-e', append, path]);
    onTestFinished(() => writer.kill());
    await once(writer.stdout, 'data');
    const digests = [];
    for (let n = 0; n < 100; n++) digests.push(await hash(path));
    writer.kill();
    await once(writer, 'exit');
    // The digests are of ever longer starts, so one pass over the log meets them all in order.
    const start = createHash('md5');
    for (let size = statSync(path).size; size > 0 && digests.length > 0; size--) {
      const digest = start.update('.').copy().digest('hex');
      while (digests[0] === digest) digests.shift();
    }
    expect(digests).toEqual([]);
  });

  test('a file that only grows gives a digest', async () => {
    const digest = await hashWhile((path) => appendFileSync(path, 'more'));
    expect(digest).toBe(reference(readFileSync(folder.at('changing'))));
  });
});

test.each([md5File, md5FileSync])(
  'a second read starts where the hasher stood, in %o',
  async (hash) => {
    const path = folder.write('resumed', bytes);
    const onProgress = vi.fn().mockImplementationOnce(() => appendFileSync(path, 'more'));
    expect(await hash(path, { hasher: new Md5().update('abc'), onProgress })).toBe(
      reference(Buffer.concat([Buffer.from('abc'), bytes, Buffer.from('more')])),
    );
  },
);

describe('a small file', () => {
  /** Hashes 'abcdef' in a process in which the first read of it is `firstRead`. */
  function outcomeWith(firstRead, hash, { isOld = true } = {}) {
    const path = folder.write('small', 'abcdef');
    return runScript(
      `import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      const path = process.argv[1];
      const { readSync, fstatSync } = fs;
      const { ino } = fs.statSync(path);
      let reads = 0;
      fs.readSync = (fd, buffer, at, length, position) => {
        const read = (count) => readSync(fd, buffer, at, count, position);
        if (fstatSync(fd).ino !== ino || reads++ > 0) return read(length);
        ${firstRead}
      };
      syncBuiltinESMExports();
      const { md5Files, md5FileSync } = await import('md5-turbo/node');
      const first = async (paths) => {
        for await (const { digest, error } of md5Files(paths)) return digest ?? error.code;
      };
      const inArray = () => first([path]);
      const inGenerator = () => first((function* () { yield path; })());
      const sync = () => { try { return md5FileSync(path); } catch (error) { return error.code; } };
      const { ctimeMs } = fs.statSync(path);
      Date.now = () => ctimeMs + ${isOld ? 60_000 : 1};
      console.log(JSON.stringify(await ${hash}()));`,
      { args: [path] },
    );
  }
  const WAYS = ['inArray', 'inGenerator', 'sync'];
  const TORN_READ = `read(3); fs.writeFileSync(path, 'ABCDEF', { flag: 'r+' });
    return 3 + readSync(fd, buffer, at + 3, length - 3, 3);`;
  const SOUND = [reference('ABCDEF'), 'ERR_FILE_CHANGED'];

  test.each(WAYS)('that comes in a short read is read to its end, %s', (hash) => {
    expect(outcomeWith('return read(3);', hash)).toBe('e80b5017098950fc58aad83c8c14978e');
  });

  test.each(WAYS)('that is rewritten during the read gives no digest of a mixture, %s', (hash) => {
    expect(SOUND).toContain(outcomeWith(TORN_READ, hash));
  });

  test.each(WAYS)('nor if a write in the same tick of the clock hides that, %s', (hash) => {
    const withSameTimes = `const stats = fstatSync(fd);
      fs.fstatSync = () => stats; syncBuiltinESMExports(); ${TORN_READ}`;
    expect(SOUND).toContain(outcomeWith(withSameTimes, hash, { isOld: false }));
  });

  test('that is emptied, and longer again by the end of the read, is an error', () => {
    const emptied = `fs.writeFileSync(path, ''); const count = read(length);
      fs.writeFileSync(path, 'a longer text'); return count;`;
    expect(outcomeWith(emptied, 'sync')).toBe('ERR_FILE_CHANGED');
  });
});

test("a Blob whose size Node has wrapped is refused, and a file's true one is not", async () => {
  const path = folder.write('sparse', bytes);
  expect(await md5Blob(await openAsBlob(path))).toBe(reference(bytes));
  truncateSync(path, 2 ** 32 + 20 * MIB);
  const blob = await openAsBlob(path);
  expect(blob.size).toBe(20 * MIB);
  for (const hash of [md5Parts, md5Blob]) await expect(hash(blob)).rejects.toThrow(/md5FileParts/);
});

test('waiting to see whether a touched file grows does not block the event loop', async () => {
  const path = folder.write('touched', bytes);
  backdate(path);
  const wait = vi.spyOn(Atomics, 'wait');
  onTestFinished(() => wait.mockRestore());
  const onProgress = vi.fn().mockImplementationOnce(() => utimesSync(path, 2e9, 2e9));
  await expect(md5File(path, { onProgress })).rejects.toHaveProperty('code', 'ERR_FILE_CHANGED');
  expect(wait).not.toHaveBeenCalled();
});

const PARTS = referenceParts(bytes, MIB);
const etagWith = (more) => async (path, options) =>
  (await md5FileParts(path, { partSize: MIB, ...more, ...options })).etag === PARTS.etag;

describe.each([
  ['md5FileParts', etagWith({})],
  ['md5FileParts with whole', etagWith({ whole: true })],
  ['md5FileParts with onPart', etagWith({ onPart() {} })],
  ['verifyFile', (path, options) => verifyFile(path, reference(bytes), options)],
  [
    'verifyFile of an ETag',
    (path, options) => verifyFile(path, PARTS.etag, { partSize: MIB, ...options }),
  ],
])('%s', (name, matches) => {
  function matchesWhile(change) {
    const path = folder.write('in-parts', bytes);
    backdate(path);
    return matches(path, { onProgress: vi.fn().mockImplementationOnce(() => change(path)) });
  }

  test('a file that is overwritten with its time put back is an error', async () => {
    const change = (path) => [overwrite(path), backdate(path)];
    // A check may also say truly that the file, as it is now, does not match.
    const outcome = await matchesWhile(change).catch(({ code }) => code);
    expect(name.includes('ETag') ? ['ERR_FILE_CHANGED', false] : ['ERR_FILE_CHANGED']).toContain(
      outcome,
    );
  });

  test('a file that only gets other permissions gives its result', async () => {
    expect(await matchesWhile((path) => chmodSync(path, 0o600))).toBe(true);
  });
});

test('another file at the same path is a change, even with the same size and time', async () => {
  const [path, next] = [folder.write('replaced', bytes), folder.write('next', other)];
  [path, next].forEach(backdate);
  const onPart = vi.fn().mockImplementationOnce(() => renameSync(next, path));
  await expect(md5FileParts(path, { partSize: MIB, onPart })).rejects.toHaveProperty(
    'code',
    'ERR_FILE_CHANGED',
  );
});

describe('a file that gets its own bytes and time again, as from cp -p', () => {
  /** The file is emptied at the first progress, and is whole again right after a read finds its end. */
  const script = (call) => `import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const [path, hidesChange] = process.argv.slice(1);
    const content = fs.readFileSync(path);
    const { read, readSync, fstatSync } = fs;
    const first = fs.statSync(path);
    let stage = 'whole';
    const onProgress = () => {
      if (stage === 'whole') fs.truncateSync(path), (stage = 'empty');
    };
    const refill = (count) => {
      if (count > 0 || stage !== 'empty') return count;
      stage = 'refilled';
      fs.writeFileSync(path, content);
      fs.utimesSync(path, 1e9, 1e9);
      return count;
    };
    fs.readSync = (...args) => refill(readSync(...args));
    fs.read = (...args) => read(...args.slice(0, -1), (error, count) => args.at(-1)(error, refill(count)));
    if (hidesChange) {
      fs.fstatSync = (fd) => Object.assign(fstatSync(fd), { ctimeMs: first.ctimeMs });
      Date.now = () => first.ctimeMs;
    }
    syncBuiltinESMExports();
    const { md5File, md5FileSync, md5Files, md5FileParts } = await import('md5-turbo/node');
    const outcome = await (async () => ${call})().catch((error) => error);
    console.log(JSON.stringify([stage, outcome.code ?? outcome]));`;

  test.each([
    ['md5File(path, { onProgress })', ''],
    ['md5File(path, { onProgress })', 'within one tick of the clock'],
    [`md5File(path, { onProgress, end: ${5 * MIB} })`, ''],
    ['md5FileSync(path, { onProgress })', ''],
    ['(await md5Files([path], { onProgress }).next()).value.error', ''],
    [`md5FileParts(path, { onProgress, partSize: ${MIB}, whole: true })`, ''],
  ])('is an error for %s %s', (call, hidesChange) => {
    const path = folder.write('copied-over', bytes);
    backdate(path);
    expect(runScript(script(call), { args: [path, hidesChange] })).toEqual([
      'refilled',
      'ERR_FILE_CHANGED',
    ]);
  });
});

test('a file that grows while its parts are hashed is an error', async () => {
  const path = folder.write('growing-parts', bytes);
  const onProgress = vi.fn().mockImplementationOnce(() => appendFileSync(path, 'more'));
  await expect(md5FileParts(path, { partSize: MIB, onProgress })).rejects.toHaveProperty(
    'code',
    'ERR_FILE_CHANGED',
  );
});

test('the Buffer of a path may be reused as soon as the call has returned', async () => {
  const path = Buffer.from(folder.write('path-1', 'abc'));
  const nextPath = folder.write('path-2', 'other');
  const parts = md5FileParts(path);
  path.write(nextPath);
  expect((await parts).etag).toBe(ABC);
});

test('the second read of a doubtful file does not report its progress again', async () => {
  const path = folder.write('read-twice', bytes);
  const onProgress = vi.fn().mockImplementationOnce(() => chmodSync(path, 0o600));
  expect(await verifyFile(path, PARTS.etag, { partSize: MIB, onProgress })).toBe(true);
  const counts = onProgress.mock.calls.map(([progress]) => progress.bytes);
  expect(counts).toEqual([...counts].sort((a, b) => a - b));
});
