// npm run bench:browser -- [--only PATTERN] [--browser NAME] [--baseline CHECKOUT] [--write]
import { build } from 'esbuild';
import { BROWSERS, launch } from '../test/support/browsers.js';
import { serve } from '../test/support/server.js';
import type { run } from './page.js';
import { baselinePath, flags, report } from './report.js';
import { sampleFiles } from './sample-files.js';
import { MIB, sampleSizes } from './samples.js';

const NAMES = { chromium: 'Chromium', firefox: 'Firefox', webkit: 'WebKitGTK' };

async function bundled(entry: string): Promise<string> {
  const options = { entryPoints: [entry], bundle: true, format: 'esm' as const };
  return (await build({ ...options, write: false })).outputFiles[0].text;
}

const server = await serve('dist', {
  '/index.html':
    '<!doctype html><input type="file" id="one"><input type="file" id="many" multiple>' +
    '<input type="file" id="small" multiple>',
  '/page.js': await bundled('bench/page.ts'),
  '/baseline.js': baselinePath ? await bundled(baselinePath) : '',
});

for (const name of BROWSERS.filter((each) => each.includes(flags.browser))) {
  const browser = await launch(name);
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await (await page.$('input#one'))?.uploadFile(...sampleFiles('picked', [256 * MIB]));
    const many = sampleFiles('many', new Array(64).fill(4 * MIB));
    await (await page.$('input#many'))?.uploadFile(...many);
    await (await page.$('input#small'))?.uploadFile(
      ...sampleFiles('few', sampleSizes(1000, 60_000)),
    );
    // As text, since WebDriver would reorder the contestants.
    const text = await page.evaluate(
      `Promise.all([import('/page.js'), import('/baseline.js')]).then(([{ run }, baseline]) =>
        run(${JSON.stringify(flags.only)}, baseline.md5 && baseline)).then(JSON.stringify)`,
    );
    const { outcomes, pause }: Awaited<ReturnType<typeof run>> = JSON.parse(text as string);
    const version = /\d+(\.[1-9]\d)?/.exec(await browser.version())?.[0];
    const note = `While the picked file was hashed, a timer waited ${Math.ceil(pause)} ms at most.`;
    report(name, `${NAMES[name]} ${version}`, outcomes, note);
  } finally {
    await browser.close();
  }
}
server.close();
