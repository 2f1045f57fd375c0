// A content script sees the page's arrays through wrappers that refuse some of their properties.
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { launch } from '../support/browsers.ts';
import { MIB, reference, referenceParts, sampleBytes } from '../support/reference.js';
import { serve } from '../support/server.ts';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();

test('a content script of a Firefox extension hashes what the page gives it', async () => {
  const sizes = [3, 20_000, 3 * MIB + 1];
  const contents = sizes.map((size) => sampleBytes(size));
  for (const bytes of contents) folder.write(`site/${bytes.length}`, bytes);
  const server = await serve(folder.at('site'), {
    '/index.html': `<!doctype html><body data-sizes="${sizes}">`,
  });
  onTestFinished(() => server.close());
  await build({
    entryPoints: ['test/browser/content-script.js'],
    bundle: true,
    outfile: folder.at('extension/content.js'),
  });
  const manifest = {
    manifest_version: 2,
    name: 'test',
    version: '1',
    content_scripts: [{ matches: ['http://127.0.0.1/*'], js: ['content.js'] }],
  };
  folder.write('extension/manifest.json', JSON.stringify(manifest));

  const browser = await launch('firefox');
  onTestFinished(() => browser.close());
  await browser.installExtension(folder.at('extension'));
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.waitForSelector('body[data-found]', { timeout: 120_000 });
  const found = JSON.parse(await page.$eval('body', (body) => body.dataset.found));

  expect(found).toEqual(
    contents.map((bytes, n) => ({
      ...Object.fromEntries(Object.keys(found[n]).map((way) => [way, reference(bytes)])),
      md5Parts: referenceParts(bytes, MIB).etag,
    })),
  );
  expect(Object.keys(found[0]).length).toBeGreaterThan(10);
});
