// The docs' examples for a page, as they are written, in real browsers.
import { once } from 'node:events';
import { readFileSync, truncateSync, utimesSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { blocksOf, exampleProject, examplesUnder, readPage } from '../docs/pages.js';
import { BROWSERS, dropOn, launch } from '../support/browsers.ts';
import { ABC, MIB, reference, sampleBytes } from '../support/reference.js';

const folder = exampleProject();
const bytes = sampleBytes(46 * MIB + 5);
const path = folder.write('video', bytes);
const [README_PAGE] = blocksOf(readPage('README.md'), 'html');
const [BY_HANDLE, BY_DROP] = examplesUnder('docs/recipes.md', 'Hash a picked or dropped folder');
const [RESUMER] = examplesUnder('docs/recipes.md', 'Resume hashing');

/** With what the page takes for granted, and what a bundler does to the package's name. */
const asModule = (code) => `
  const [url, progressBar, [file]] = ['/', {}, document.querySelector('input').files];
  const console = { log: (...text) => { window.printed = text.join(' '); (window.lines ??= []).push(window.printed); } };
  ${code.replace("'md5-turbo'", "'/node_modules/md5-turbo/dist/esm/index.js'")}`;

/** Serves `html` and `example` on loopback. */
async function openPage(name, html, example) {
  const server = createServer((request, response) => {
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    const [, file] = /^\/node_modules\/md5-turbo\/(dist\/esm\/\w+\.js)$/.exec(request.url) ?? [];
    if (request.url === '/') send('text/html', html);
    else if (file) send('text/javascript', readFileSync(file));
    else if (request.url === '/example.js') send('text/javascript', asModule(example));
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

  test('hashing goes on from its saved state after a reload', async () => {
    const large = folder.write('large', bytes);
    truncateSync(large, 512 * MIB);
    utimesSync(large, 1e9, 1e9);
    const { page, loadAndPick } = await openPage(name, INPUT, RESUMER);
    await loadAndPick(large);
    // However fast the hash is, the page is then left as it would be in the middle.
    await page.evaluate('void (Storage.prototype.removeItem = () => {})');
    await page.evaluate(START);
    await expect.poll(() => page.evaluate('localStorage.length'), { timeout: 60_000 }).toBe(1);

    // Another file with the same name, size and time must not go on from that state.
    const other = folder.write('other/large', 'other');
    truncateSync(other, 512 * MIB);
    utimesSync(other, 1e9, 1e9);
    await loadAndPick(other);
    expect(await page.evaluate(FINISH)).toBe(reference(readFileSync(other)));

    await loadAndPick(large);
    // Slices that start within a MiB come from hashing the two ends for the key.
    await page.evaluate(`((slice) => {
      Blob.prototype.slice = function (...range) { if (range[0] >= 2 ** 20) window.firstByte ??= range[0]; return slice.apply(this, range); };
    })(Blob.prototype.slice)`);
    expect(await page.evaluate(FINISH)).toBe(reference(readFileSync(large)));
    expect(await page.evaluate('window.firstByte')).toBeGreaterThanOrEqual(16 * MIB);
    expect(await page.evaluate('localStorage.length')).toBe(0);
  });
});

describe('a folder in Chromium', () => {
  test('is hashed through its handle, and the handle itself is refused with the way out', async () => {
    const { page, loadAndPick } = await openPage('chromium', INPUT, BY_HANDLE);
    await loadAndPick(path);
    const messages = await page.evaluate(`(async () => {
      const create = true;
      window.folderHandle = await (await navigator.storage.getDirectory()).getDirectoryHandle('photos', { create });
      const inner = await folderHandle.getDirectoryHandle('2026', { create });
      await new Blob(['abc']).stream().pipeTo(await (await inner.getFileHandle('cat.jpg', { create })).createWritable());
      const api = await import('/node_modules/md5-turbo/dist/esm/index.js');
      const first = async (input) => { for await (const { error } of api.md5Blobs(input)) throw error; };
      const calls = [api.md5Blob, api.md5Stream, api.md5Parts, api.md5, first, (handle) => first([handle]), (handle) => first(handle.values())];
      return Promise.all(calls.map((call) => (async () => call(folderHandle))().catch((error) => error.message)));
    })()`);
    expect(messages).toEqual(
      new Array(7).fill(expect.stringMatching(/getFile\(\) on each file.*recipe for a folder/)),
    );
    expect(await page.evaluate(FINISH)).toBe(`${ABC} photos/2026/cat.jpg`);
  });

  test('is hashed when it is dropped', async () => {
    const [imports, ...body] = BY_DROP.split('\n');
    const handler = `${imports}
      document.ondragover = (event) => event.preventDefault();
      document.ondrop = async (event) => { event.preventDefault(); const { dataTransfer } = event; ${body.join('\n')} };`;
    const { page, loadAndPick } = await openPage('chromium', INPUT, handler);
    await loadAndPick(path);
    await page.evaluate(FINISH);
    // Chromium lists a folder a hundred entries at a time.
    const names = ['dropped/top', ...Array.from({ length: 250 }, (_, n) => `dropped/sub/${n}`)];
    for (const name of names) folder.write(name, name);
    await dropOn(page, folder.at('dropped'));
    await expect
      .poll(() => page.evaluate('window.lines?.sort()'), { timeout: 60_000 })
      .toEqual(names.map((name) => `${reference(name)} /${name}`).sort());
  });
});
