// Files that are picked in a real browser, and are then changed before or during the call.
import {
  appendFileSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { sampleBytes } from '../../../bench/samples.ts';
import { BROWSERS, launch } from '../../support/browsers.ts';
import { serve } from '../../support/server.ts';
import { combinations, digestOf, folderWith, nameOf } from '../scenario.js';

/** A small file is read in one go, and a huge one is more than any browser reads ahead. */
const CONTENTS = {
  small: sampleBytes(50_000),
  large: sampleBytes(3 * 2 ** 20),
  huge: sampleBytes(24 * 2 ** 20),
};
const DIGESTS = new Map(Object.values(CONTENTS).map((content) => [content, digestOf(content)]));
/** WebKit compares times in whole seconds, so each file starts with a time that is long past. */
const LONG_AGO = new Date('2020-01-01');

const CHANGES = {
  nothing() {},
  moved: (path) => renameSync(path, `${path}.moved`),
  deleted: (path) => rmSync(path),
  touched: (path) => utimesSync(path, new Date(), new Date()),
  rewritten: (path, size) => writeFileSync(path, new Uint8Array(size), { flag: 'r+' }),
  lengthened: (path) => appendFileSync(path, 'more'),
  shortened: (path, size) => truncateSync(path, size - 1000),
};

const WAYS = { call: ['md5Blob', 'md5Blobs', 'md5Parts'], thread: ['page', 'worker'] };
const CASES = [
  ...combinations({
    change: Object.keys(CHANGES),
    moment: ['before'],
    size: ['small', 'large'],
    ...WAYS,
  }),
  ...combinations({ change: Object.keys(CHANGES), moment: ['during'], size: ['huge'], ...WAYS }),
];

/** The change that is to be made when the page reports its next read. */
let pendingChange;

function servePage(build) {
  const contents = readFileSync(new URL('../picked-files-page.js', import.meta.url), 'utf8');
  const stdin = { contents, resolveDir: build.project };
  return serve(build.newFolder(), {
    '/index.html': '<!doctype html><input type="file" multiple><script src="/page.js"></script>',
    '/page.js': buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text,
    get '/read'() {
      pendingChange?.();
      pendingChange = undefined;
      return '';
    },
  });
}

function nameOfDigest(digest, content, path) {
  if (digest === DIGESTS.get(content)) return 'the picked content';
  return existsSync(path) && digest === digestOf(readFileSync(path)) ? 'the new content' : 'wrong';
}

async function pickAndHash(build, page, { change, moment, size, call, thread }) {
  const content = CONTENTS[size];
  const folder = folderWith(build, { a: 'a', b: content, c: 'c' });
  const paths = ['a', 'b', 'c'].map((name) => join(folder, name));
  utimesSync(paths[1], LONG_AGO, LONG_AGO);
  await (await page.$('input')).uploadFile(...paths);
  const sizes = await page.evaluate(() => takeFiles());
  if (sizes[1] !== content.length) throw new Error(`The page got files of the sizes ${sizes}.`);

  const makeChange = () => CHANGES[change](paths[1], content.length);
  if (moment === 'before') makeChange();
  else pendingChange = makeChange;
  const { digest, error, neighbours } = await page.evaluate(
    (...args) => hashFiles(...args),
    call,
    thread,
  );
  if (pendingChange) throw new Error('The file was read in a way that reportReads() does not see.');

  const outcome = error ? `rejects with ${error}` : nameOfDigest(digest, content, paths[1]);
  rmSync(folder, { recursive: true });
  const hasBadNeighbour = neighbours?.some((each, n) => each !== digestOf('ac'[n]));
  return { outcome: hasBadNeighbour ? 'wrong' : outcome };
}

function scenarioFor(build, page, combination) {
  // A file with a new time may have been rewritten, so rejecting it is as right as a true digest.
  const hasNewTime = !['nothing', 'moved', 'deleted'].includes(combination.change);
  return {
    name: nameOf(combination),
    run: () => pickAndHash(build, page, combination),
    isRight: ({ outcome }) => (hasNewTime ? outcome !== 'wrong' : outcome === 'the picked content'),
    isTolerable: ({ outcome }) => combination.change !== 'nothing' && outcome !== 'wrong',
  };
}

export async function* scenarios(build) {
  const server = await servePage(build);
  for (const name of BROWSERS) {
    const browser = await launch(name);
    try {
      const page = await browser.newPage();
      await page.goto(server.url);
      for (const each of CASES) yield scenarioFor(build, page, { browser: name, ...each });
    } finally {
      await browser.close();
    }
  }
  server.close();
}
