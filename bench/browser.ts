// npm run bench:browser -- [--only PATTERN] [--browser NAME] [--baseline CHECKOUT] [--write]
import { truncateSync } from 'node:fs';
import { BROWSERS, launch } from '../test/support/browsers.js';
import { memoryGrowth } from '../test/support/process-memory.js';
import { serve } from '../test/support/server.js';
import { bundled, NAMES, titleOf } from './browser-pages.js';
import type { run } from './page.js';
import { baselinePath, flags, publish, report } from './report.js';
import type { Waits } from './responsiveness.js';
import { sampleFiles } from './sample-files.js';
import { MIB, sampleSizes } from './samples.js';

const [hugeFile] = sampleFiles('sparse', [0]);
truncateSync(hugeFile, 2e9);
const PICKED = {
  one: sampleFiles('picked', [192 * MIB]),
  trial: sampleFiles('trial', [48 * MIB]),
  many: sampleFiles('many', new Array(64).fill(4 * MIB)),
  small: sampleFiles('few', sampleSizes(1000, 60_000)),
  huge: [hugeFile],
};

const inputs = Object.keys(PICKED).map((id) => `<input type="file" id="${id}" multiple>`);
const server = await serve('dist', {
  '/index.html': `<!doctype html>${inputs.join('')}`,
  '/page.js': await bundled('bench/page.ts'),
  '/baseline.js': baselinePath ? await bundled(baselinePath) : '',
});

type InPage = <T>(call: string) => Promise<T>;

/** The cells of one browser's row in the table of waits and memory. */
async function measureLoad(inPage: InPage, pid: number): Promise<string[]> {
  const growth = async (call: string): Promise<string> =>
    `${Math.round((await memoryGrowth(pid, () => inPage(call))) / MIB)} MiB`;
  const memory = [await growth('hashHugeFile()'), await growth('hashThousandAtOnce()')];
  const usual = await inPage<Waits>('measureWaits(false)');
  const slow = await inPage<Waits>('measureWaits(true)');
  const kinds = ['timer', 'progress', 'abort'] as const;
  return [
    ...kinds.map((kind) => `${Math.ceil(usual[kind])} (${Math.ceil(slow[kind])}) ms`),
    ...memory,
  ];
}

const loadRows = [
  '| Browser | Timer | Progress | Abort | A file of 2 GB | 1,000 files of 4 MiB at once |',
  '|---|---|---|---|---|---|',
];
for (const name of BROWSERS.filter((each) => each.includes(flags.browser))) {
  const browser = await launch(name);
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    for (const [id, paths] of Object.entries(PICKED))
      await (await page.$(`input#${id}`))?.uploadFile(...paths);
    // The result comes back as text, since WebDriver would reorder the contestants.
    const inPage: InPage = async (call) => {
      const script = `Promise.all([import('/page.js'), import('/baseline.js')])
        .then(([page, baseline]) => page.${call}).then(JSON.stringify)`;
      return JSON.parse((await page.evaluate(script)) as string);
    };
    // Memory is measured first, since a browser that has already grown would hide the growth.
    if (/^(load)?$/.test(flags.only)) {
      const cells = await measureLoad(inPage, browser.process()?.pid as number);
      loadRows.push(`| ${[NAMES[name], ...cells].join(' | ')} |`);
    }
    const { outcomes, loops } = await inPage<Awaited<ReturnType<typeof run>>>(
      `run(${JSON.stringify(flags.only)}, baseline.md5 && baseline)`,
    );
    report(name, await titleOf(name, browser), outcomes);
    console.log(loops.join('\n'));
  } finally {
    await browser.close();
  }
}
// The page has one table for all the browsers, which a run of one browser must not replace.
if (flags.browser) console.log(loadRows.join('\n'));
else if (loadRows.length > 2) publish('load', loadRows.join('\n'));
server.close();
