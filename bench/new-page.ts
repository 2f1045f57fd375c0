// npm run bench:new-page -- [--only PATTERN] [--browser NAME] [--baseline CHECKOUT] [--write]
// What a visitor waits for: a page that has just loaded hashes what has just been picked.
import type { Browser, Page } from 'puppeteer-core';
import { BROWSERS, type BrowserName, launch } from '../test/support/browsers.js';
import { serve } from '../test/support/server.js';
import { bundled, titleOf } from './browser-pages.js';
import type { Timed, Ways } from './new-page-work.js';
import { type Contestants, raceAll, type Workload } from './race.js';
import { baselinePath, flags, report } from './report.js';
import { sampleFiles } from './sample-files.js';
import { sampleSizes } from './samples.js';

interface Row {
  readonly name: string;
  readonly kind: keyof Ways;
  readonly paths: string[];
  readonly rounds: number;
  /** Whether all rounds share one page, which has hashed these files before. */
  readonly isRepeat?: boolean;
  /** The least ratios to hash-wasm, in the order of `BROWSERS`. */
  readonly targets?: number[];
}

/** The other peers are slower than one of these two in every browser. */
const PEERS = ['hash-wasm', '@noble/hashes'];

const ordinary = sampleFiles('ordinary', [8e6]);
const small = sampleFiles('small', sampleSizes(2000, 60_000));
const photos = sampleFiles(
  'photos',
  sampleSizes(120, 3.5e6).map((size) => size + 5e5),
);

const ROWS: Row[] = [
  {
    name: 'First call on a picked file of 8 MB',
    kind: 'one',
    paths: ordinary,
    rounds: 11,
    targets: [1.05, 1.05, 1.05],
  },
  {
    name: 'First call on a picked file of 64 MB',
    kind: 'one',
    paths: sampleFiles('large', [64e6]),
    rounds: 5,
    targets: [1.2, 1.15, 1.15],
  },
  { name: '2,000 files of up to 60 KB, just picked', kind: 'small', paths: small, rounds: 3 },
  {
    name: '2,000 files of up to 60 KB, again',
    kind: 'small',
    paths: small,
    rounds: 5,
    isRepeat: true,
    targets: [1.6, 1, 1.9],
  },
  {
    name: '120 picked photos of 0.5 to 4 MB',
    kind: 'photos',
    paths: photos,
    rounds: 3,
    isRepeat: true,
    targets: [1.7, 1.7, 1.4],
  },
];

const server = await serve('dist', {
  '/index.html': `<!doctype html>
    ${['one', 'small', 'photos'].map((id) => `<input type="file" id="${id}" multiple>`).join('')}
    <script type="module">
      import * as work from '/work.js';
      import * as baseline from '/baseline.js';
      Object.assign(globalThis, { work, baseline });
    </script>`,
  '/work.js': await bundled('bench/new-page-work.ts'),
  '/baseline.js': baselinePath ? await bundled(baselinePath) : '',
});

/** The one page that is open. */
class Tab {
  private page: Page | undefined;

  constructor(private readonly browser: Browser) {}

  async open(picks: Record<string, string[]>): Promise<void> {
    await this.page?.close();
    this.page = await this.browser.newPage();
    await this.page.goto(server.url);
    for (const [id, paths] of Object.entries(picks))
      await (await this.page.$(`input#${id}`))?.uploadFile(...paths);
    // A browser goes on working for a moment after it has opened a page.
    await new Promise((resolve) => setTimeout(resolve, 150));
  }

  call<T>(script: string): Promise<T> {
    return this.page?.evaluate(`work.${script}`) as Promise<T>;
  }
}

/** The longest wait of a timer while md5-turbo ran, for each row in the current browser. */
const pauses = new Map<Row, number>();

function workloadOf(row: Row, name: BrowserName, tab: Tab, ways: Map<string, Ways>): Workload {
  const { kind, isRepeat } = row;
  const warmed = new Set<string>();
  let last: Timed;
  const by = (script: string) => async (): Promise<string> => {
    if (!isRepeat || warmed.size === 0) await tab.open({ [kind]: row.paths });
    if (isRepeat && !warmed.has(script)) await tab.call(script);
    warmed.add(script);
    last = await tab.call<Timed>(script);
    if (script.includes('ENTRIES')) pauses.set(row, Math.max(pauses.get(row) ?? 0, last.pause));
    return last.result;
  };
  const peers: Contestants = {};
  for (const [peer, best] of ways)
    peers[peer] = by(`timePeer('${kind}', '${peer}', ${JSON.stringify(best)})`);
  if (isRepeat) peers['the same in workers'] = by(`timeOurs('${kind}', work.ENTRIES.workers)`);
  if (baselinePath) peers.baseline = by(`timeOurs('${kind}', baseline)`);
  return {
    name: row.name,
    rounds: row.rounds,
    byMedian: true,
    cost: () => last.ms,
    ours: { 'md5-turbo': by(`timeOurs('${kind}', work.ENTRIES.page)`) },
    peers,
    ...(row.targets && { targets: { 'hash-wasm': row.targets[BROWSERS.indexOf(name)] } }),
  };
}

for (const name of BROWSERS.filter((each) => each.includes(flags.browser))) {
  const browser = await launch(name);
  try {
    const tab = new Tab(browser);
    await tab.open({ one: ordinary, small: small.slice(0, 400), photos: photos.slice(0, 16) });
    const ways = new Map<string, Ways>();
    for (const peer of PEERS) ways.set(peer, await tab.call(`findWays('${peer}')`));
    const workloads = ROWS.map((row) => workloadOf(row, name, tab, ways));
    report(
      `${name}-new-page`,
      await titleOf(name, browser),
      await raceAll([workloads], flags.only),
    );
    for (const [peer, best] of ways) console.log(`${peer}: ${Object.values(best).join('; ')}`);
    for (const [row, ms] of pauses)
      console.log(`${row.name}: timers wait up to ${Math.ceil(ms)} ms`);
    pauses.clear();
  } finally {
    await browser.close();
  }
}
server.close();
