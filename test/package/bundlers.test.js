import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundleOf, gzippedSize } from '../../bench/bundle-size.ts';
import { launch } from '../support/browsers.ts';
import { ABC } from '../support/reference.js';
import { serve } from '../support/server.ts';
import { run } from '../support/system.js';
import { PROBED } from './expected.js';
import { installedProject, TOOLS, tool } from './install.js';

const project = installedProject();
const cwd = project.path;
const IN_PAGES = { ...PROBED, dropIns: [ABC, ABC, ABC, ABC, 16] };

let browser;
beforeAll(async () => {
  browser = await launch('chromium');
});
afterAll(() => browser?.close());

/** What the page's script found, and whether a worker of its own answered it. */
async function visit(root, html) {
  const server = await serve(root, html && { '/index.html': html });
  const page = await browser.newPage();
  try {
    await page.evaluateOnNewDocument(() => {
      globalThis.Worker = class extends Worker {
        constructor(...args) {
          super(...args);
          this.addEventListener('message', ({ data }) => {
            if (data.updates) globalThis.workerWorked = true;
          });
        }
      };
    });
    await page.goto(server.url);
    return await page.evaluate(async () => [
      await globalThis.found,
      Boolean(globalThis.workerWorked),
    ]);
  } finally {
    await page.close();
    server.close();
  }
}

test('webpack', async () => {
  const webpack = promisify(createRequire(join(TOOLS, 'any.js'))('webpack'));
  const stats = await webpack({
    mode: 'production',
    context: cwd,
    entry: './page.mjs',
    output: { path: project.at('webpack') },
  });
  expect(stats.toJson()).toMatchObject({ errors: [], warnings: [] });
  expect(await visit(project.at('webpack'), '<script src="main.js"></script>')).toEqual([
    IN_PAGES,
    true,
  ]);
});

test('Vite', async () => {
  project.write('index.html', '<!doctype html><script type="module" src="/page.mjs"></script>');
  const command = ['-c', '"$0" "$1" build --logLevel warn 2>&1', process.execPath, tool('vite')];
  expect(run('sh', command, { cwd })).toBe('');
  expect(await visit(project.at('dist'))).toEqual([IN_PAGES, true]);
});

test('esbuild', async () => {
  const { warnings } = await build({
    absWorkingDir: cwd,
    entryPoints: ['page.mjs'],
    bundle: true,
    outfile: 'esbuild/main.js',
  });
  expect(warnings).toEqual([]);
  expect(await visit(project.at('esbuild'), '<script src="main.js"></script>')).toEqual([
    IN_PAGES,
    true,
  ]);
});

test('a plain module import', async () => {
  const html = `<script type="module">
    import * as api from '/node_modules/md5-turbo/dist/esm/index.js';
    import * as workers from '/node_modules/md5-turbo/dist/esm/worker.js';
    import { probe } from '/probe.mjs';
    globalThis.found = probe(api, workers);
  </script>`;
  expect(await visit(cwd, html)).toEqual([PROBED, true]);
});

test('a plain script tag', async () => {
  const html = `<script src="/node_modules/md5-turbo/dist/md5-turbo.min.js"></script>
    <script>found = import('/probe.mjs').then(({ probe }) => probe(md5Turbo, md5Turbo));</script>`;
  expect(await visit(cwd, html)).toEqual([PROBED, false]);
});

test('import { md5 } stays within 5,300 bytes, with one kernel and no drop-in', async () => {
  const bundle = await bundleOf('md5', 'md5-turbo', cwd);
  expect(gzippedSize(bundle)).toBeLessThanOrEqual(5300);
  expect(bundle.match(/0061736d01/g)).toHaveLength(1);
  expect(bundle).not.toContain('Illegal argument');
});

test('import { md5Blob } stays within 16,000 bytes', async () => {
  expect(gzippedSize(await bundleOf('md5Blob', 'md5-turbo', cwd))).toBeLessThanOrEqual(16_000);
});
