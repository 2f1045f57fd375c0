// The docs' examples for a page, as they are written, in real browsers.
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  blocksOf,
  exampleProject,
  examplesUnder,
  readPage,
  startExampleServer,
} from '../docs/pages.js';
import { BROWSERS, launch } from '../support/browsers.ts';
import { MIB, reference, sampleBytes, sleep } from '../support/reference.js';

const folder = exampleProject();
const bytes = sampleBytes(46 * MIB + 5);
const path = folder.write('video', bytes);
const [README_PAGE] = blocksOf(readPage('README.md'), 'html');
const [UPLOAD_SERVER, UPLOADER] = examplesUnder('docs/recipes.md', 'A resumable upload');
const [RESUMER] = examplesUnder('docs/recipes.md', 'Resume hashing');

/** With what the page takes for granted, and what a bundler does to the package's name. */
const asModule = (code) => `
  const [url, progressBar, [file]] = ['/', {}, document.querySelector('input').files];
  const console = { log: (text) => { window.printed = text; } };
  ${code.replace("'md5-turbo'", "'/node_modules/md5-turbo/dist/esm/index.js'")}`;

/** Serves `html` and `example` on loopback, and leaves every other request to `answer`. */
async function openPage(name, html, example, answer) {
  const server = createServer((request, response) => {
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    const [, file] = /^\/node_modules\/md5-turbo\/(dist\/esm\/\w+\.js)$/.exec(request.url) ?? [];
    if (request.url === '/') send('text/html', html);
    else if (file) send('text/javascript', readFileSync(file));
    else if (request.url === '/example.js') send('text/javascript', asModule(example));
    else if (request.url.startsWith('/uploads/'))
      answer(request, response).catch(() => response.destroy());
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const browser = await launch(name);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const loadAndPick = async (picked) => {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await (await page.$('input')).uploadFile(picked);
  };
  return { page, loadAndPick };
}

const INPUT = '<!doctype html><input type="file">';
const START = "void import('/example.js').catch(() => {})";
const FINISH = "import('/example.js').then(() => window.printed)";

describe.each(BROWSERS)('in %s', (name) => {
  test("the README's page hashes a file", async () => {
    const { page, loadAndPick } = await openPage(name, README_PAGE);
    await loadAndPick(path);
    const shown = () => page.evaluate("document.querySelector('output').value");
    await expect.poll(shown, { timeout: 60_000 }).toBe(reference(bytes));
  });

  test('the resumable upload survives a slow server, a failed part and a reload', async () => {
    rmSync(folder.at('uploads'), { recursive: true, force: true });
    const upstream = await startExampleServer(folder, UPLOAD_SERVER);
    let [isStalling, hasFailedOnce, pending, maxPending] = [true, false, 0, 0];
    let [sent, stalled] = [[], []];

    // In front of the recipe's server: it is slow, damages part 1 once, and stalls from part 6 on.
    async function relay(request, response) {
      const { method, url, headers } = request;
      const index = method === 'PUT' ? Number(url.split('/').pop()) : undefined;
      const body = await buffer(request);
      if (isStalling && index >= 6) return stalled.push(response);
      if (index === 1 && !hasFailedOnce) {
        hasFailedOnce = true;
        body[0] ^= 1;
      }
      maxPending = Math.max(maxPending, ++pending);
      await sleep(200);
      const options = method === 'PUT' && {
        body,
        headers: { 'content-md5': headers['content-md5'] },
      };
      const answer = await fetch(upstream + url.slice(1), { method, ...options });
      pending--;
      if (method === 'PUT') sent.push([index, answer.status]);
      response.writeHead(answer.status).end(await answer.text());
    }

    const { page, loadAndPick } = await openPage(name, INPUT, UPLOADER, relay);
    await loadAndPick(path);
    await page.evaluate(START);
    await vi.waitFor(() => expect(stalled).toHaveLength(3), 120_000);
    const accepted = (indexes) => indexes.map((index) => [index, 200]);
    const byIndex = () => sent.sort(([a], [b]) => a - b);
    expect(byIndex()).toEqual([[0, 200], [1, 400], ...accepted([1, 2, 3, 4, 5])]);

    await loadAndPick(path);
    for (const response of stalled) response.destroy();
    [isStalling, sent] = [false, []];
    expect(await page.evaluate(FINISH)).toBe('Uploaded');
    expect(byIndex()).toEqual(accepted([6, 7, 8, 9, 10, 11]));
    expect(maxPending).toBeLessThanOrEqual(3);
    expect(readdirSync(folder.at('uploads'))).toEqual([reference(bytes)]);
    expect(readFileSync(folder.at(`uploads/${reference(bytes)}`)).equals(bytes)).toBe(true);
  });

  test('hashing goes on from its saved state after a reload', async () => {
    const large = folder.write('large', bytes);
    truncateSync(large, 512 * MIB);
    const { page, loadAndPick } = await openPage(name, INPUT, RESUMER);
    await loadAndPick(large);
    // However fast the hash is, the page is then left as it would be in the middle.
    await page.evaluate('void (Storage.prototype.removeItem = () => {})');
    await page.evaluate(START);
    await expect.poll(() => page.evaluate('localStorage.length'), { timeout: 60_000 }).toBe(1);

    await loadAndPick(large);
    await page.evaluate(`((slice) => {
      Blob.prototype.slice = function (...range) { window.firstByte ??= range[0]; return slice.apply(this, range); };
    })(Blob.prototype.slice)`);
    expect(await page.evaluate(FINISH)).toBe(reference(readFileSync(large)));
    expect(await page.evaluate('window.firstByte')).toBeGreaterThanOrEqual(16 * MIB);
    expect(await page.evaluate('localStorage.length')).toBe(0);
  });
});
