// The docs' examples for a page, as they are written, in real browsers.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { answerUploads } from '../docs/upload-server.js';
import { BROWSERS, launch } from '../support/browsers.ts';
import { MIB, reference, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const bytes = sampleBytes(14 * MIB + 5);
const path = scratchFolder().write('video', bytes);
const [, README_PAGE] = /^```html\n(.*?)^```/ms.exec(readFileSync('README.md', 'utf8'));
const [, UPLOADER] = /^## A chunked upload.*?^```js\n(.*?)^```/ms.exec(
  readFileSync('docs/recipes.md', 'utf8'),
);

/** What a bundler does to the package's name. */
const asBundled = (code) =>
  code.replace("'md5-turbo'", "'/node_modules/md5-turbo/dist/esm/index.js'");

test.each(BROWSERS)(
  "in %s the README's page hashes a file, and the chunked uploader sends it",
  async (name) => {
    const parts = [];
    const answer = answerUploads(parts);
    const server = createServer((request, response) => {
      const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
      const [, file] = /^\/node_modules\/md5-turbo\/(dist\/esm\/\w+\.js)$/.exec(request.url) ?? [];
      if (request.url === '/') send('text/html', README_PAGE);
      else if (file) send('text/javascript', readFileSync(file));
      else if (request.url !== '/upload.js') answer(request, response);
      else
        send(
          'text/javascript',
          `const url = '/', [file] = document.querySelector('input').files;\n${asBundled(UPLOADER)}`,
        );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const browser = await launch(name);
    onTestFinished(() => browser.close());

    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await (await page.$('input')).uploadFile(path);
    await vi.waitFor(async () => {
      expect(await page.evaluate("document.querySelector('output').value")).toBe(reference(bytes));
    }, 30_000);

    expect(await page.evaluate("import('/upload.js').then(() => 'sent')")).toBe('sent');
    expect([parts.length, reference(Buffer.concat(parts))]).toEqual([4, reference(bytes)]);
  },
);
