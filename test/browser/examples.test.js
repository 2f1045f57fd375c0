// The example uploaders, in real browsers and against their real servers, with faults.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from 'vitest';
import { BROWSERS, launch } from '../support/browsers.ts';
import { freePort } from '../support/ports.ts';
import { memoryGrowth } from '../support/process-memory.ts';
import { ABC, MIB, reference, sampleBytes, sleep } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { controlsOf, PATIENCE_MS } from './upload-page.js';
import {
  EXAMPLES,
  exampleArgs,
  MINIO,
  NO_AWS_ACCOUNT,
  PAGE_ROUTE,
  post,
  startExample,
} from './upload-servers.js';

const folder = scratchFolder();
const PARTS = 6;
vi.setConfig({ testTimeout: 2 * PATIENCE_MS });

describe.each(Object.keys(EXAMPLES))('%s', (example) => {
  const faults = { parts: [], before() {} };
  let server;
  let bytes;
  let path;
  beforeAll(async () => {
    server = await EXAMPLES[example](folder.at(example), faults);
    bytes = sampleBytes((PARTS - 1) * server.partSize + 5);
    path = folder.write('first/é video.bin', bytes);
  });
  beforeEach(() => {
    faults.before = () => {};
    faults.after = () => {};
    faults.parts.length = 0;
    server.empty();
  });
  afterAll(() => server?.close());

  const accepted = () =>
    faults.parts
      .filter(([, status]) => status === 200)
      .map(([index]) => index)
      .sort();

  async function expectStored(tab, content) {
    expect(reference(await buffer(await server.read(await tab.place())))).toBe(reference(content));
  }

  /** Lets the first two parts through. The others hang until the returned function drops them. */
  async function uploadHalfway(tab, file = path) {
    const hanging = [];
    faults.before = ({ index }) => index >= 2 && new Promise((resolve) => hanging.push(resolve));
    await tab.pick(file);
    await vi.waitFor(() => expect([accepted(), hanging.length]).toEqual([[0, 1], 4]), 60_000);
    expect(await server.leftovers()).toHaveLength(1);
    return () => {
      faults.before = () => {};
      faults.parts.length = 0;
      for (const resolve of hanging) resolve('request');
    };
  }

  /** Holds up the requests that match, `before` or `after` the server gets them. */
  function hold(when, matches) {
    const held = [];
    faults[when] = (request) => matches(request) && new Promise((resolve) => held.push(resolve));
    return {
      reaches: (count) => vi.waitFor(() => expect(held).toHaveLength(count), PATIENCE_MS),
      release(drop) {
        faults[when] = () => {};
        for (const resolve of held) resolve(drop);
      },
    };
  }
  const isPart = ({ index }) => index !== undefined;
  const isComplete = ({ url }) => url === '/complete';

  describe.each(BROWSERS)('in %s', (name) => {
    let browser;
    let page;
    let tab;
    beforeAll(async () => {
      browser = await launch(name);
    });
    beforeEach(async () => {
      page = await browser.newPage();
      tab = controlsOf(page, server.url + PAGE_ROUTE);
      await tab.load();
    });
    afterEach(async () => {
      await page.close();
      expect(await server.leftovers()).toEqual([]);
    });
    afterAll(() => browser?.close());

    test('dropped connections, lost answers, a damaged part and an expired URL are overcome', async () => {
      const once = new Map([
        ['/start', () => 'answer'],
        ['/complete', () => 'answer'],
        [0, () => 'request'],
        [1, () => 'answer'],
        [2, (body) => void body.fill(0, 0, 9)],
        [3, () => example === 's3-upload' && sleep(5500)],
      ]);
      faults.before = ({ url, index = url, body }) => {
        const fault = once.get(index);
        once.delete(index);
        return fault?.(body);
      };
      await tab.pick(path);
      await expectStored(tab, bytes);
      expect(once.size).toBe(0);
      expect(faults.parts).toContainEqual([2, 400]);
      if (example === 's3-upload') expect(faults.parts).toContainEqual([3, 403]);
    });

    test.each(['a pause', 'a reload'])(
      'after %s, only the missing parts are sent',
      async (kind) => {
        const mend = await uploadHalfway(tab);
        await (kind === 'a pause'
          ? tab.click('pause').then(() => tab.shows(/^Paused/))
          : tab.load());
        mend();
        await (kind === 'a pause' ? tab.click('resume') : tab.pick(path));
        await expectStored(tab, bytes);
        expect(accepted()).toEqual([2, 3, 4, 5]);
      },
    );

    test.each(['é video.bin', 'another.bin'])(
      'a different file called %s after a reload is stored as it is',
      async (file) => {
        const other = bytes.slice().fill(7, 0, 10);
        const otherPath = folder.write(`second/${file}`, other);
        for (const each of [path, otherPath]) utimesSync(each, 1e9, 1e9);
        const mend = await uploadHalfway(tab);
        await tab.load();
        mend();
        await tab.pick(otherPath);
        await expectStored(tab, other);
      },
    );

    test('a cancel leaves nothing behind, and an empty file can follow', async () => {
      const mend = await uploadHalfway(tab);
      await tab.click('cancel');
      await tab.shows(/^Cancelled/);
      mend();
      expect(await server.leftovers()).toEqual([]);
      await tab.pick(folder.write('empty', ''));
      await expectStored(tab, '');
    });

    test('two tabs upload the same file, and the cancel of one does not harm the other', async () => {
      // WebKit's driver has only one tab.
      const second = name === 'webkit' ? await launch(name) : browser;
      const otherPage = await second.newPage();
      onTestFinished(() => (second === browser ? otherPage.close() : second.close()));
      const other = controlsOf(otherPage, server.url);
      await other.load();
      const mend = await uploadHalfway(other);
      await tab.pick(path);
      await vi.waitFor(() => expect(accepted()).toEqual([0, 0, 1, 1]), 60_000);
      await tab.click('cancel');
      await tab.shows(/^Cancelled/);
      mend();
      await tab.pick(path);
      await Promise.all([tab, other].map((each) => expectStored(each, bytes)));
    });

    test('the bar and the name show before any part is answered', async () => {
      const parts = hold('before', isPart);
      await tab.pick(path);
      await parts.reaches(4);
      await tab.shows(/^Uploading/);
      await expect.poll(tab.progress, { timeout: PATIENCE_MS }).toBeGreaterThan(0);
      expect(await tab.text('name')).toMatch(/^é video\.bin: [\d.]+ of [\d.]+ MB$/);
      parts.release();
      await expectStored(tab, bytes);
      expect(await tab.progress()).toBe(1);
    });

    test.each([
      ['shortened', (file) => folder.write(file, 'abc')],
      ['deleted', (file) => rmSync(folder.at(file))],
    ])('a file that is %s during a pause has to be picked again', async (_, change) => {
      const file = `${name}/changing`;
      utimesSync(folder.write(file, bytes), 1e9, 1e9);
      const mend = await uploadHalfway(tab, folder.at(file));
      await tab.click('pause');
      await tab.shows(/^Paused/);
      mend();
      change(file);
      await tab.click('resume');
      expect(await tab.outcome()).toBe('Failed: The file has changed or is gone. Pick it again.');
      await tab.pick(folder.write(file, 'abcd'));
      await tab.shows(/^Uploaded/);
      await expectStored(tab, 'abcd');
    });

    // What follows does not depend on the browser.
    if (name === 'chromium') {
      test('on a slow connection the bar moves within the first parts', async () => {
        const session = await page.createCDPSession();
        await session.send('Network.enable');
        const conditions = { offline: false, latency: 0, downloadThroughput: -1 };
        await session.send('Network.emulateNetworkConditions', {
          ...conditions,
          uploadThroughput: 1.25e6,
        });
        await page.evaluate(`window.shown = new Set(), new MutationObserver(() => {
          if (document.querySelector('#status').textContent === 'Uploading…') shown.add(document.querySelector('#progress').value);
        }).observe(document.body, { subtree: true, attributes: true })`);
        await tab.pick(path);
        await page.waitForFunction('shown.size > 3', { timeout: PATIENCE_MS });
        const [, , , fourth] = await page.evaluate('[...shown]');
        expect(fourth * bytes.length).toBeLessThan(server.partSize);
        await tab.click('cancel');
        await tab.shows(/^Cancelled/);
      });

      test('a file that is edited while its parts are being sent has to be picked again', async () => {
        const file = folder.write('edited', bytes);
        utimesSync(file, 1e9, 1e9);
        const mend = await uploadHalfway(tab, file);
        const edited = bytes.slice().fill(7, 0, 10);
        writeFileSync(file, edited);
        mend();
        expect(await tab.outcome()).toBe('Failed: The file has changed or is gone. Pick it again.');
        await tab.pick(file);
        await tab.shows(/^Uploaded/);
        await expectStored(tab, edited);
      });

      test.each([
        ['a long name', () => folder.write('n'.repeat(201), 'abc'), /1 to 200 characters/],
        ['a backslash', () => folder.write('a\\b', 'abc'), /backslash/],
        ['51 GiB', () => folder.zeros('huge', 51 * 1024 * MIB), /at most 50 GiB/],
      ])('%s is refused with the limit, and the next file uploads', async (_, create, limit) => {
        await tab.pick(create());
        expect(await tab.outcome()).toMatch(limit);
        await tab.pick(folder.write('abc', 'abc'));
        await tab.shows(/^Uploaded/);
        await expectStored(tab, 'abc');
      });

      test('a saved upload that the server will not cancel does not block the next', async () => {
        await page.evaluate(`sessionStorage.upload = '{ "id": "x", "name": "a", "size": 1 }'`);
        await tab.load();
        await tab.pick(folder.write('abc', 'abc'));
        await expectStored(tab, 'abc');
      });

      test.each(['語'.repeat(88), '🎬'.repeat(150), 'a+b &c%20#?<é>'])(
        'a file called %s.mp4 is stored',
        async (stem) => {
          // This disk may not take so long a name, so the page makes the file.
          await page.evaluate((fileName) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File(['abc'], fileName));
            const input = Object.assign(document.querySelector('#file'), { files: transfer.files });
            input.dispatchEvent(new Event('change'));
          }, `${stem}.mp4`);
          await expectStored(tab, 'abc');
          if (example === 's3-upload') expect(await tab.place()).toMatch(/\.mp4$/);
        },
      );

      test('a cancel waits for the parts that are under way', async () => {
        await tab.setTimers('(ms) => ms * 100');
        const parts = hold('before', isPart);
        await tab.pick(path);
        await parts.reaches(4);
        await tab.click('cancel');
        await sleep(300);
        expect(await tab.text('status')).toBe('Stopping…');
        parts.release();
        await tab.shows(/^Cancelled/);
        expect(faults.parts).toHaveLength(4);
      });

      test.each([
        ['before', /^Cancelled$/, 0],
        ['after', /^Too late to cancel\. The file is stored: /, 1],
      ])(
        'a reload %s the server has finished, then a cancel, tells which',
        async (when, says, count) => {
          const completion = hold(when, isComplete);
          await tab.pick(folder.write('abc', 'abc'));
          await completion.reaches(1);
          await tab.load();
          await tab.click('cancel');
          expect(await tab.outcome()).toMatch(says);
          completion.release();
          await sleep(300);
          expect(await server.stored()).toHaveLength(count);
        },
      );

      test('a file is not called stored because its earlier version is', async () => {
        const completion = hold('after', isComplete);
        utimesSync(folder.write('versions', 'abc'), 1e9, 1e9);
        await tab.pick(folder.at('versions'));
        await completion.reaches(1);
        await tab.load();
        completion.release();
        const parts = hold('before', isPart);
        await tab.pick(folder.write('versions', 'xyz'));
        await parts.reaches(1);
        await tab.click('cancel');
        expect(await tab.outcome()).toBe('Cancelled');
        parts.release('request');
      });

      test.each(['/start', 'a part', '/complete', '/cancel'])(
        'a server that hangs on %s is given up, and the user can go on',
        async (step) => {
          const isStep = step === 'a part' ? isPart : ({ url }) => url === step;
          const hanging = hold(
            'before',
            (request) => isStep(request) || (step === '/cancel' && isPart(request)),
          );
          await tab.pick(folder.write('abc', 'abc'));
          await hanging.reaches(1);
          if (step === '/cancel') await tab.click('cancel').then(() => hanging.reaches(2));
          await tab.setTimers('() => 50');
          await tab.fireTimers();
          expect(await tab.outcome()).toMatch(/The server does not answer.* Press (Resume|Cancel)/);
          await tab.setTimers('(ms) => ms');
          hanging.release('request');
          await tab.click(step === '/cancel' ? 'cancel' : 'resume');
          await tab.shows(step === '/cancel' ? /^Cancelled/ : /^Uploaded/);
        },
      );

      test('a server that is down is tried five times for a part, and not during a pause', async () => {
        const tried = [];
        const step = example === 's3-upload' ? '/sign' : '/part';
        // Chromium itself repeats a request whose connection breaks, so the page's are counted.
        await page.exposeFunction('onOpen', (url) => url.startsWith(step) && tried.push(url));
        await page.evaluate(`((open) => {
          XMLHttpRequest.prototype.open = function (method, url) { onOpen(url); open.call(this, method, url); };
        })(XMLHttpRequest.prototype.open)`);
        faults.before = ({ url }) => url.startsWith(step) && 'request';
        await tab.pick(folder.write('abc', 'abc'));
        expect(await tab.outcome()).toMatch(/cannot be reached.* Press Resume/);
        expect(tried).toHaveLength(5);

        await tab.setTimers('(ms) => ms * 1000');
        await tab.click('resume');
        await vi.waitFor(() => expect(tried).toHaveLength(6), PATIENCE_MS);
        await tab.click('pause');
        await tab.shows(/^Paused/);
        await tab.fireTimers();
        await sleep(300);
        expect(tried).toHaveLength(6);
        faults.before = () => {};
        await tab.click('resume');
        await expectStored(tab, 'abc');
      });

      test('on a phone, the page fits and its buttons are large enough to tap', async () => {
        await page.setViewport({ width: 320, height: 640 });
        await tab.pick(folder.write('n'.repeat(200), 'abc'));
        await tab.place();
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
        const heights = await page.$$eval('button, input', (all) =>
          all.map((each) => each.offsetHeight),
        );
        expect(Math.min(...heights)).toBeGreaterThanOrEqual(44);
      });

      test('a part that is always damaged ends in a clear error, and can be resumed', async () => {
        faults.before = ({ index, body }) => void (index === 1 && body.fill(0, 0, 9));
        await tab.pick(path);
        await tab.shows(/^Failed: HTTP 400: .*(digest|MD5).* Press Resume/i);
        faults.before = () => {};
        await tab.click('resume');
        await expectStored(tab, bytes);
      });
    }

    // The two pages share the code that reads and sends the parts.
    if (example !== 'chunked-upload') return;

    test('a file that the server has is not sent again', async () => {
      const small = folder.write('abc', 'abc');
      for (const place of [ABC, `${ABC}, which the server had already`]) {
        await tab.load();
        await tab.pick(small);
        expect(await tab.place()).toBe(place);
      }
      expect(accepted()).toEqual([0]);
    });

    if (name === 'chromium') {
      test('a stored file of the same MD5 and another size is replaced', async () => {
        folder.write(`${example}/files/${ABC}`, 'ab');
        await tab.pick(folder.write('abc', 'abc'));
        await expectStored(tab, 'abc');
      });
    }

    test('memory does not grow with the size of the file', async () => {
      const growth = await memoryGrowth(browser.process().pid, async () => {
        await tab.pick(folder.zeros('large', 1024 * MIB));
        expect(await tab.place()).toBe('cd573cfaace07e7949bc0c46028904ff');
      });
      expect(growth).toBeLessThan(600 * MIB);
    });
  });

  test('the server refuses names, sizes and indexes that are out of range', async () => {
    const good = {
      id: randomUUID(),
      name: 'a',
      size: 3,
      md5: ABC,
      uploadId: 'u',
      index: 0,
      digest: reference('abc', 'base64'),
    };
    const status = async (action, fields) =>
      (await post(server.url + action, { ...good, ...fields })).status;
    const sendPart = async ({ body = 'abc', ...fields }) => {
      if (example === 's3-upload') return status('sign', fields);
      const query = new URLSearchParams({ ...good, ...fields });
      const headers = { 'content-md5': query.get('digest') };
      return (await fetch(`${server.url}part?${query}`, { method: 'PUT', headers, body })).status;
    };
    expect([await status('start'), await sendPart({})]).toEqual([200, 200]);
    const names = ['', '..', '../a', 'a\\b', 'a\n', 'a'.repeat(300), 5].map((name) => ({ name }));
    const sizes = [-1, 0.5, 2 ** 50, '3', null].map((size) => ({ size }));
    for (const fields of [...names, ...sizes, { id: '../files' }])
      for (const action of ['start', 'cancel']) expect(await status(action, fields)).toBe(400);
    for (const fields of [{ index: 1 }, { index: -1 }, { index: '' }, { digest: 'x' }])
      expect(await sendPart(fields)).toBe(400);
    if (example === 'chunked-upload')
      expect(await sendPart({ body: 'abcd', digest: reference('abcd', 'base64') })).toBe(400);
    for (const digests of [[], [good.digest, good.digest], ['../x'], 'x'])
      expect(await status('complete', { digests })).toBe(400);
    expect((await fetch(`${server.url}cancel`, { method: 'HEAD' })).status).toBe(404);
    expect(await server.leftovers()).toHaveLength(1);
    expect([await status('cancel'), await server.leftovers()]).toEqual([200, []]);
  });
});

test('with no bucket, the S3 example starts MinIO, or says how to get it', async () => {
  const env = { ...NO_AWS_ACCOUNT, UPLOADS: folder.at('local'), MINIO_PORT: await freePort() };
  const options = {
    env: { ...env, PATH: process.env.PATH, MINIO: folder.at('none') },
    encoding: 'utf8',
  };
  expect(spawnSync(process.execPath, exampleArgs('s3-upload'), options)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('conda-forge minio-server'),
  });
  const server = await startExample('s3-upload', { ...env, MINIO });
  onTestFinished(server.close);
  const upload = {
    id: randomUUID(),
    name: 'a',
    size: 3,
    index: 0,
    digest: reference('abc', 'base64'),
  };
  const { uploadId } = await (await post(`${server.url}start`, upload)).json();
  const { url } = await (await post(`${server.url}sign`, { ...upload, uploadId })).json();
  const put = async (body) =>
    (
      await fetch(url, {
        method: 'PUT',
        body,
        headers: { 'content-md5': reference(body, 'base64') },
      })
    ).status;
  // The URL is good for the signed bytes only.
  expect([await put('abcd'), await put('abc')]).toEqual([403, 200]);
});
