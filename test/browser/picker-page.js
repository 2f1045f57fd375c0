// A page with a file picker and the built package, for the tests that call the API in a browser.
import { build } from 'esbuild';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { launch } from '../support/browsers.ts';
import { serve } from '../support/server.ts';

const HTML = '<!doctype html><input type="file" multiple><script src="/in-page.js"></script>';

async function pageScript() {
  const entryPoints = ['test/browser/in-page.js'];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false });
  return outputFiles[0].text;
}

/**
 * Starts a browser and a server for the tests of one `describe` block, and closes the page after
 * each test. The server gives `pages` too, and behind them the files under `root`.
 */
export function pickerPage(name, root, pages = {}) {
  let browser;
  let server;
  let page;
  beforeAll(async () => {
    // The object is extended, since a copy would run its getters at once.
    Object.assign(pages, { '/index.html': HTML, '/in-page.js': await pageScript() });
    server = await serve(root, pages);
    browser = await launch(name);
  });
  afterEach(() => page.close());
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  return {
    /** Resolves to a new page in which these files are picked. */
    async open(paths, csp = '') {
      page = await browser.newPage();
      await page.goto(`${server.url}/?${new URLSearchParams({ csp })}`);
      await (await page.$('input')).uploadFile(...paths);
      return page;
    },
    browserPid: () => browser.process().pid,
  };
}
