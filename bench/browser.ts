// npm run bench:browser -- [--only PATTERN] [--write]
import { build } from 'esbuild';
import { BROWSERS, launch } from '../test/support/browsers.js';
import { serve } from '../test/support/server.js';
import type { run } from './page.js';
import { flags, report } from './report.js';
import { sampleFiles } from './sample-files.js';
import { MIB } from './samples.js';

const { outputFiles } = await build({
  entryPoints: ['bench/page.ts'],
  bundle: true,
  format: 'esm',
  write: false,
});
const server = await serve('dist', {
  '/index.html': '<!doctype html><input type="file">',
  '/page.js': outputFiles[0].text,
});

for (const name of BROWSERS) {
  const browser = await launch(name);
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await (await page.$('input'))?.uploadFile(...sampleFiles('picked', [400 * MIB]));
    const { outcomes, pause } = (await page.evaluate(
      `import('/page.js').then(({ run }) => run(${JSON.stringify(flags.only)}))`,
    )) as Awaited<ReturnType<typeof run>>;
    const version = /\d+/.exec(await browser.version())?.[0];
    report(name, `${name === 'chromium' ? 'Chromium' : 'Firefox'} ${version}, headless`, outcomes, [
      `While \`md5Blob\` hashed that file, a timer waited ${Math.ceil(pause)} ms at most (target 50).`,
    ]);
  } finally {
    await browser.close();
  }
}
server.close();
