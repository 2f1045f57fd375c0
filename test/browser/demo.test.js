import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { dropOn, launch } from '../support/browsers.ts';
import { ABC, MIB, reference, referenceParts } from '../support/reference.js';
import { serve } from '../support/server.ts';
import { ROOT, run, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const MARKUP = '<img src=x onerror=alert(1)>';
const abc = folder.write('tree/abc.txt', 'abc');
const markup = folder.write(`tree/${MARKUP}`, 'other');
folder.write('tree/sub/é menu', 'x');

let browser;
let server;
let page;
let errors;

beforeAll(async () => {
  run('npx', ['tsx', 'demo/build.ts']);
  [browser, server] = await Promise.all([launch('chromium'), serve(join(ROOT, 'demo/dist'))]);
});
beforeEach(async () => {
  page = await browser.newPage();
  errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(server.url);
});
afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});
afterAll(async () => {
  server?.close();
  await browser?.close();
});

const texts = (selector) => page.$$eval(selector, (found) => found.map((node) => node.textContent));
const shows = (selector, expected) =>
  expect.poll(() => texts(selector), { timeout: 120_000 }).toEqual(expected);
const pick = async (...paths) => (await page.$('#files')).uploadFile(...paths);
const view = (value) => page.click(`label:has([value=${value}])`);

const drop = (path) => dropOn(page, path);
const paste = async (text) => {
  await page.focus('#expected');
  await page.keyboard.sendCharacter(text);
};

async function save(name) {
  const downloadPath = folder.at(name);
  mkdirSync(downloadPath);
  const session = await page.createCDPSession();
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath });
  await page.click('#save');
  const list = join(downloadPath, 'checksums.md5');
  await vi.waitUntil(() => existsSync(list), 30_000);
  return list;
}

test('files show their digests in hex, in base64 and as ETags, and their names as text', async () => {
  await pick(abc, markup, folder.zeros('zeros', 12 * MIB));
  const contents = ['other', 'abc', new Uint8Array(12 * MIB)];
  await shows(
    '.row .digest',
    contents.map((data) => reference(data)),
  );
  await shows('.name', [MARKUP, 'abc.txt', 'zeros']);
  expect(await page.$('img')).toBeNull();
  expect((await texts('.detail'))[2]).toMatch(/^12\.6 MB · [\d.]+ [kMG]B\/s$/);
  expect((await texts('.detail'))[1]).toBe('3 B');
  await shows('.row .other', ['', '', `S3 ETag ${referenceParts(contents[2], 8 * MIB).etag}`]);
  await view('base64');
  await shows(
    '.row .digest',
    contents.map((data) => reference(data, 'base64')),
  );
  await view('etag');
  await page.select('#part-size', '5');
  await shows('.row .digest', [reference('other'), ABC, '4e982d58b6c2ce178ae042c23f9bca6e-3']);
  await page.type('#expected', '"4e982d58b6c2ce178ae042c23f9bca6e-3"');
  await shows('#verdict', ['✓ Matches zeros, with parts of 5 MiB (1 of 3 files)']);
});

test('a click copies a digest', async () => {
  await browser
    .defaultBrowserContext()
    .overridePermissions(server.url, ['clipboard-read', 'clipboard-sanitized-write']);
  await pick(abc);
  await page.type('#text', 'text');
  await shows('.digest', [ABC, reference('text')]);
  for (const [selector, digest] of [
    ['.row .digest', ABC],
    ['#text-digest', reference('text')],
  ]) {
    await page.click(selector);
    await expect.poll(() => page.evaluate('navigator.clipboard.readText()')).toBe(digest);
  }
  await shows('#copied', ['Copied']);
});

test('a pasted digest shows match, mismatch, or that it is none', async () => {
  await pick(abc, markup);
  await page.type('#expected', reference('abc', 'base64'));
  await shows('.row .badge', ['', '✓ Match']);
  await page.type('#expected', 'x');
  await shows('#verdict', [expect.stringContaining('not an MD5')]);
  await page.type('#expected', ` ${reference('neither')}`);
  await shows('.row .badge', ['✕ Mismatch', '✕ Mismatch']);
  await shows('.row .expected', new Array(2).fill(`Expected ${reference('neither')}`));
});

test('a pasted multipart ETag is matched with no setting', async () => {
  await pick(abc, folder.zeros('zeros', 12 * MIB));
  await page.type('#expected', 'ETag: "4e982d58b6c2ce178ae042c23f9bca6e-3"');
  await shows('#verdict', ['✓ Matches zeros, with parts of 5 MiB (1 of 2 files)']);
  await shows('.row .badge', ['', '✓ Match']);
});

test('a dropped folder is verified against its list, failures first', async () => {
  for (const name of ['a-good.txt', 'sub/é.txt', 'extra.txt'])
    folder.write(`delivery/${name}`, 'abc');
  folder.write('delivery/z-damaged.txt', 'abd');
  folder.zeros('delivery/video.mp4', 12 * MIB);
  const names = ['./a-good.txt', 'sub\\é.txt', 'z-damaged.txt', 'sub/a-good.txt'];
  const lines = [
    ...names.map((name) => `${name}=${ABC}`),
    'video.mp4=4e982d58b6c2ce178ae042c23f9bca6e-3',
  ];
  folder.write('delivery/MD5.txt', Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le'));
  await drop(folder.at('delivery'));
  await shows('#list-verdict', [
    '✕ The files do not match. Checked against delivery/MD5.txt, covering 4 of 5 files: 1 damaged, 1 missing, 3 OK, 1 unlisted.',
  ]);
  await shows('.row .expected:not(:empty)', [
    `Expected ${ABC}`,
    'The ETag matches with parts of 5 MiB',
  ]);
  await shows('#unlisted', ['Not in the list, and so not checked: delivery/extra.txt.']);
  await shows('.row .badge', [
    '✕ Damaged',
    '✕ Missing',
    'Unlisted',
    '✓ OK',
    '✓ OK',
    '✓ OK',
    'List',
  ]);
  expect((await texts('.name')).slice(0, 3)).toEqual([
    'delivery/z-damaged.txt',
    'delivery/sub/a-good.txt',
    'delivery/extra.txt',
  ]);
  await page.click('#clear');
  await shows('.row', []);
});

test('a list may come before its files', async () => {
  await pick(folder.write('abc.txt.md5', `${ABC}  /build/abc.txt\n`));
  await shows('.row .badge', ['Not picked', 'List']);
  await pick(abc);
  await shows('#list-verdict', [
    '✓ abc.txt is intact. Checked against abc.txt.md5, covering 1 of 1 file: 1 OK.',
  ]);
  await shows('.row .badge', ['✓ OK', 'List']);
});

test('a dropped folder is saved as a list that md5sum accepts, without an earlier list', async () => {
  folder.write('tree/checksums.md5', `${ABC}  tree/abc.txt\n`);
  await drop(folder.at('tree'));
  await shows('#announcement', ['Hashed 4 files.']);
  const list = await save('downloads');
  await shows('#save-note', [
    expect.stringMatching(/leaves out tree.checksums.md5.*the folder that holds tree,.*md5sum -c/),
  ]);
  expect(run('md5sum', ['-c', '--strict', list], { cwd: folder.path })).toBe(
    `tree/${MARKUP}: OK\ntree/abc.txt: OK\ntree/sub/é menu: OK\n`,
  );
});

test('typed text is hashed, with a hint when it ends in a line break', async () => {
  await page.type('#text', 'abc');
  await shows('#text-digest', [ABC]);
  await shows('#line-break:not([hidden])', []);
  await page.keyboard.press('Enter');
  await shows('#text-digest', [reference('abc\n')]);
  await shows('#line-break:not([hidden])', [expect.stringContaining('line break')]);
});

test('by keyboard alone: change the view, pick a 2 GiB file, and cancel it', async () => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'ArrowRight');
  await shows('#text-digest', [reference('', 'base64')]);
  const choosing = page.waitForFileChooser();
  await press('Tab', 'Tab', 'Enter');
  await (await choosing).accept([folder.zeros('huge', 2 ** 31)]);
  await page.waitForFunction(() => document.querySelector('.row progress')?.value > 0);
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  await shows('.note', ['Cancelled']);
  await shows('.row .digest', ['']);
});

test('a folder of 5,000 files and one of 2 GiB is hashed, and fits a phone', async () => {
  await page.setViewport({ width: 340, height: 700 });
  const names = Array.from({ length: 5000 }, (_, n) => `${n}`.padStart(60, '0'));
  for (const name of names) folder.write(`many/${name}`, name);
  folder.zeros('many/huge', 2 ** 31);
  await (await page.$('#folder')).uploadFile(folder.at('many'));
  await shows('#announcement', ['Hashed 5,001 files.']);
  await shows('.row .digest', [
    ...names.map((name) => reference(name)),
    'a981130cf2b7e09f4686dc273cf7187e',
  ]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  expect(await page.$eval('.name', (name) => name.scrollWidth - name.clientWidth)).toBe(0);
});

test.each(['hash.txt', 'delivery note.txt'])(
  'a list called %s is found among many files',
  async (name) => {
    for (let n = 0; n < 80; n++) folder.write(`${name}.d/${n}.bin`, 'abc');
    folder.write(`${name}.d/${name}`, `${ABC}  7.bin\n`);
    await drop(folder.at(`${name}.d`));
    await shows('#list-verdict', [
      expect.stringContaining(`${name}, covering 1 of 80 files: 1 OK, 79 unlisted`),
    ]);
  },
);

test('the menu shows which list is used, and offers another or none', async () => {
  const readme = folder.write('README', `${reference('old')}  abc.txt\n`);
  await pick(abc, readme);
  await shows('#list :checked', ['Automatic: README']);
  await page.select('#list', 'None');
  await shows('#list-verdict, .row .badge', ['', '', '']);
  await page.select('#list', 'Automatic');
  await pick(folder.write('MD5SUMS', `${ABC}  abc.txt\n`));
  await shows('#list :checked', ['Automatic: MD5SUMS']);
  await page.select('#list', 'README');
  await shows('#list-verdict', [
    expect.stringContaining('Checked against README, covering 1 of 2 files: 1 damaged'),
  ]);
});

test.each([
  ['SHA256SUMS', `${ABC}${ABC}  abc.txt\n`, 'SHA-256 digests'],
  ['empty.md5', '', 'it is empty'],
  ['hashes.txt', 'hello\n', 'no MD5'],
])('%s is not used as a list, and the page says why', async (name, content, cause) => {
  await pick(abc, folder.write(name, content));
  await shows('#list-notes', [expect.stringMatching(`^${name} is not used as a list: .*${cause}`)]);
});

test('a file that is picked again replaces its earlier result', async () => {
  await paste(`MD5:\u00a0${ABC}\u00a0\u200b`);
  await pick(folder.write('changing', 'abc'));
  await shows('#verdict', ['✓ Matches changing']);
  await pick(folder.write('changing', 'changed'));
  await shows('#verdict', ['✕ Nothing here matches that digest.']);
  await shows('.row .digest, .row .note', [reference('changed'), 'Replaces an earlier result']);
  expect(readFileSync(await save('again'), 'utf8')).toBe(`${reference('changed')}  changing\n`);
});

test('one file can be cancelled alone, and is then not checked', async () => {
  await paste(ABC);
  await pick(folder.zeros('a huge', 2 ** 36), folder.zeros('b large', 12 * MIB));
  await page.waitForFunction(() => document.querySelector('.row progress')?.value > 0);
  await page.click('.row .cancel');
  await shows('#verdict:not(.mismatch)', [
    'Not checked: a huge (Cancelled). Nothing else matches.',
  ]);
  await shows('.row .badge', ['Not checked', '✕ Mismatch']);
});

test('a file that cannot be read is not checked', async () => {
  await paste(ABC);
  await pick(folder.zeros('first', 2 ** 36), folder.zeros('gone', 12 * MIB));
  await page.waitForFunction(() => document.querySelector('.row progress')?.value > 0);
  rmSync(folder.at('gone'));
  await page.click('.row .cancel');
  await shows('#verdict:not(.mismatch)', [
    expect.stringMatching(/^Not checked: .*, gone \(The file has changed. Pick it again.\)\.$/),
  ]);
});

test('several pasted lines are read as a list', async () => {
  await pick(abc, markup);
  await paste(`${ABC}\u00a0 abc.txt\n${ABC}  ${MARKUP}\n${ABC}  gone.txt\n`);
  await shows('#list-verdict', [
    '✕ The files do not match. Checked against the pasted list, covering 2 of 2 files: 1 damaged, 1 OK, 1 not picked.',
  ]);
});

test('a row that is OK by its list does not show a pasted digest as the expected one', async () => {
  await pick(abc, folder.write('sums.md5', `${ABC}  abc.txt\n`));
  await paste('0'.repeat(32));
  await shows('#verdict', ['✕ Nothing here matches that digest.']);
  await shows('.row .badge', ['✓ OK', 'List']);
  expect(await texts('.row .expected')).toEqual(['', '']);
});

test('an unusual part size is named too', async () => {
  await pick(folder.zeros('zeros', 20 * MIB));
  await paste(referenceParts(new Uint8Array(20 * MIB), 9 * MIB).etag);
  await shows('#verdict', ['✓ Matches zeros, with parts of 9 MiB']);
});

test('an empty folder is mentioned', async () => {
  mkdirSync(folder.at('nothing'));
  await drop(folder.at('nothing'));
  await shows('#pick-note', ['There are no files in that.']);
});

const pickFolder = async (name) => (await page.$('#folder')).uploadFile(folder.at(name));
/** Each file holds its own name, so this line is right for it. */
const lineOf = (name, prefix = '') => `${reference(name)}  ${prefix}${name}\n`;
const linesOf = (names, prefix) => names.map((name) => lineOf(name, prefix)).join('');
const writeAll = (at, names) => names.map((name) => folder.write(`${at}/${name}`, name));
const numbered = (count) => Array.from({ length: count }, (_, n) => `${n}.txt`);
const verdictIs = (colour, text) => {
  const selector = { green: '.match', red: '.mismatch', grey: '[class=""]' }[colour];
  return shows(`#list-verdict${selector}`, [expect.stringContaining(text)]);
};
async function chooseList(path) {
  const choosing = page.waitForFileChooser();
  await page.locator('#pick-list').click();
  await (await choosing).accept([path]);
}
const THREE = ['a.iso', 'b.iso', 'c.iso'];

describe('the verdict is about the files that were picked last', () => {
  async function checkIntact(at) {
    writeAll(at, ['a', 'sub/b']);
    folder.write(`${at}/MD5SUMS`, linesOf(['a', 'sub/b']));
    await pickFolder(at);
    await verdictIs('green', 'covering 2 of 2 files: 2 OK.');
  }

  test.each([
    ['picked', pickFolder],
    ['dropped', (name) => drop(folder.at(name))],
  ])('a file is missing from a folder that is %s again without it', async (at, again) => {
    await checkIntact(at);
    rmSync(folder.at(`${at}/sub`), { recursive: true });
    await again(at);
    await verdictIs('red', '1 missing, 1 OK.');
    await shows('.name', [`${at}/sub/b`, `${at}/a`, `${at}/MD5SUMS`]);
    expect(readFileSync(await save(`${at}-saved`), 'utf8')).not.toContain('sub/b');
  });

  test.each([
    ['has the same name', 'one/data', 'two/data', true],
    ['has another name', 'three/data', 'three/backup', true],
    ['lacks the list too', 'four/data', 'five/data', false],
  ])('a file is missing from a backup that %s', async (_, original, backup, hasList) => {
    await checkIntact(original);
    writeAll(backup, ['a']);
    if (hasList) folder.write(`${backup}/MD5SUMS`, linesOf(['a', 'sub/b']));
    await pickFolder(backup);
    await verdictIs('red', 'covering 1 of 1 file: 1 missing, 1 OK.');
    await shows('#list-notes', [hasList ? '' : 'data/MD5SUMS is from an earlier pick.']);
  });

  test('a folder with no list, or with no files, does not inherit a verdict', async () => {
    await checkIntact('first-folder');
    writeAll('second-folder', ['a']);
    await pickFolder('second-folder');
    await shows('.row .badge', ['', 'Picked earlier', 'Picked earlier', 'Picked earlier']);
    await shows('#list-verdict', ['']);
    await checkIntact('first-folder');
    mkdirSync(folder.at('emptied/first-folder'), { recursive: true });
    await drop(folder.at('emptied/first-folder'));
    await shows('#pick-note, #list-verdict', ['There are no files in that.', '']);
  });

  test('files that are picked again without one of them are not green', async () => {
    const paths = [folder.write('loose/MD5SUMS', linesOf(THREE)), ...writeAll('loose', THREE)];
    await pick(...paths);
    await verdictIs('green', '3 of 3 files');
    await pick(...paths.slice(0, 3));
    await verdictIs('grey', '2 OK, 1 not picked.');
    await shows('#not-picked', ['In the list, but not picked: c.iso.']);
    await shows('.row .badge', ['✓ OK', '✓ OK', 'List', 'Picked earlier']);
  });

  test('an earlier file does not answer for a pasted digest, and is still saved', async () => {
    await paste(ABC);
    await pick(abc);
    await shows('#verdict.match', ['✓ Matches abc.txt']);
    await pick(...writeAll('later', ['z']));
    await shows('#verdict.mismatch', [expect.stringContaining('An earlier pick does: abc.txt')]);
    expect(readFileSync(await save('both'), 'utf8')).toBe(`${ABC}  abc.txt\n${lineOf('z')}`);
  });

  test.each(['MD5SUMS', 'notes.csv'])('%s may come before or after its files', async (name) => {
    const rows = THREE.map((file) => `${file},${reference(file)}\n`);
    const list = folder.write(`apart/${name}`, `file,md5\n${rows.join('')}`);
    const files = writeAll('apart/files', THREE);
    for (const [first, second] of [
      [() => pick(list), () => pick(...files)],
      [() => pick(...files), () => pick(list)],
      [() => pick(list), () => pickFolder('apart/files')],
      [() => pickFolder('apart/files'), () => pick(list)],
    ]) {
      await first();
      await shows('#announcement', [expect.stringContaining('Hashed')]);
      await second();
      await verdictIs('green', `${name}, covering 3 of 3 files`);
      await page.click('#clear');
      await shows('#announcement, #list-verdict', ['', '']);
    }
  });
});

describe('the list in use', () => {
  test('a sidecar does not make its folder green, and the real list can be chosen', async () => {
    const names = [...numbered(10), 'tools/setup.exe'];
    writeAll('kit', names);
    folder.write('kit/tools/setup.exe.md5', reference('tools/setup.exe'));
    folder.write('kit/contents.txt', linesOf(names));
    await pickFolder('kit');
    await verdictIs('grey', 'kit/tools/setup.exe.md5, covering 1 of 12 files');
    await page.select('#list', 'kit/contents.txt');
    await verdictIs('grey', 'kit/contents.txt, covering 11 of 12 files');
  });

  test.each(['list.txt', 'photos.lst'])('%s is found beside 300 files', async (name) => {
    const list = folder.write(`beside/${name}`, linesOf(numbered(300)));
    await pick(...writeAll('beside', numbered(300)), list);
    await verdictIs('green', `${name}, covering 300 of 300 files`);
  });

  test('any file can be chosen, from among the picked ones or from elsewhere', async () => {
    writeAll('chosen/deep', THREE);
    // The page does not look into a file of this name and size.
    const inside = folder.write('chosen/deep/z.dat', '# comment\n'.repeat(7000) + linesOf(THREE));
    await pickFolder('chosen');
    await shows('#list :checked', ['Automatic: none found']);
    await chooseList(inside);
    await verdictIs('green', 'chosen/deep/z.dat, covering 3 of 3 files');
    await chooseList(folder.write('elsewhere.dat', linesOf([...THREE, 'd.iso'], 'deep/')));
    await verdictIs('red', '1 missing, 3 OK, 1 unlisted');
    await shows('#list :checked', ['elsewhere.dat']);
    await chooseList(abc);
    await shows('#list-verdict, #list-notes', [
      '',
      'abc.txt is not used as a list: it holds no MD5 digests.',
    ]);
  });

  test('a saved list verifies its folder under a new name, and still finds faults', async () => {
    writeAll('old name', ['a', 'old name/a', 'sub/b']);
    await pickFolder('old name');
    await shows('#announcement', ['Hashed 3 files.']);
    renameSync(await save('renaming'), folder.at('old name/checksums.md5'));
    mkdirSync(folder.at('outer'));
    renameSync(folder.at('old name'), folder.at('outer/new'));
    for (const picked of ['outer/new', 'outer']) {
      await pickFolder(picked);
      const path = picked === 'outer' ? 'outer/new' : 'new';
      await verdictIs('green', `against ${path}/checksums.md5, covering 3 of 3 files`);
      await shows('#list-notes', [expect.stringContaining(`old name/ is taken to mean ${path}/`)]);
    }
    rmSync(folder.at('outer/new/sub/b'));
    folder.write('outer/new/a', 'damaged');
    await pickFolder('outer/new');
    await verdictIs('red', '1 damaged, 1 missing, 1 OK.');
    expect((await texts('.name')).slice(0, 2)).toEqual(['new/a', 'new/sub/b']);
  });

  test.each([
    [`${lineOf('a')}${ABC}\n`, 'Line 2 of MD5SUMS is not understood'],
    [
      `file,md5,owner,other_md5\na,${reference('a')},j.doe,${ABC}\n`,
      'no file was found for other_md5',
    ],
  ])('the page says what it passes over in %j', async (content, note) => {
    await pick(...writeAll('passed over', ['a']), folder.write('passed over/MD5SUMS', content));
    await shows('#list-notes', [expect.stringContaining(note)]);
  });

  test('a lost subfolder is not made up for by a namesake', async () => {
    writeAll('namesake', ['a']);
    folder.write('namesake/MD5SUMS', lineOf('a') + lineOf('a', 'sub/'));
    await pickFolder('namesake');
    await verdictIs('red', '1 missing, 1 OK.');
  });

  test.each([
    ['picked', () => pick(folder.write('three.md5', linesOf(THREE)))],
    ['pasted', () => paste(linesOf(THREE))],
  ])('one download comes first, against a %s list of three', async (how, giveList) => {
    await giveList();
    await pick(...writeAll(how, ['c.iso']));
    await verdictIs('green', '✓ c.iso is intact.');
    expect((await texts('.row .badge')).slice(0, 3)).toEqual(['✓ OK', 'Not picked', 'Not picked']);
    // The content is that of another listed file, so its digest is in the list.
    await pick(folder.write(`${how}/b.iso`, 'a.iso'));
    await verdictIs('red', '✕ b.iso is damaged.');
    expect((await texts('.name'))[0]).toBe('b.iso');
  });
});

describe('pasted text', () => {
  const [other, third] = [reference('other'), reference('third')];
  test.each([
    [`HTTP/2 200\r\netag: "${ABC}"\r\nx-request-id: ${other}\r\n`],
    [`HTTP/1.1 200 OK\nETag: "${other}"\nContent-MD5: ${reference('abc', 'base64')}\n`],
    [`etag: "${other}-2"\nx-goog-hash: crc32c=Nks/tw==,md5=${reference('abc', 'base64')}\n`],
    [
      `Downloads\nWindows\nMD5: ${other}\nLinux\nMD5: ${ABC.toUpperCase()}\nSHA-256: ${other}${third}`,
    ],
    [`${other}  setup.exe\n${ABC}  renamed.txt\n`],
    [`abc.txt\nBuild: ${other}\nMD5：${ABC}。`],
    [`abc.txt ${other} ${ABC} ${third}`],
    [`Get it at https://example.org/${ABC}/abc.txt?id=${other}&v=1`],
  ])('matches the file whose digest is in %j, and no other', async (text) => {
    await paste(text);
    await pick(abc);
    await shows('#verdict.match, #list-verdict.match', [expect.stringContaining('abc.txt')]);
    await shows('.mismatch', []);
    await pick(folder.write('spoilt/abc.txt', 'abd'));
    await shows('.row .digest:not(:empty)', [reference('abd')]);
    await shows('#verdict.mismatch, #list-verdict:not(:empty)', [expect.stringMatching(/^(✕|No)/)]);
    await shows('.match', []);
  });

  test('bare digests are not green for files that lack one of them', async () => {
    await paste(THREE.map((name) => reference(name)).join('\n'));
    await pick(...writeAll('bare', THREE.slice(0, 2)));
    await shows('#verdict[class=""]', [
      'Matches a.iso, b.iso (2 of 2 files). No file has 1 of the pasted digests.',
    ]);
  });

  test('each file of a pasted list has one row while it is hashed', async () => {
    await paste(`${ABC}  huge\n${ABC}  abc.txt\n`);
    await pick(abc, folder.zeros('waiting/huge', 2 ** 36));
    await verdictIs('grey', 'Checking against the pasted list');
    await page.waitForFunction(() => document.querySelector('.row progress:not([hidden])')?.value);
    expect((await texts('.name')).sort()).toEqual(['abc.txt', 'huge']);
  });
});

test('a file that changes after it was hashed loses its match when it is read again', async () => {
  await paste(reference(new Uint8Array(6 * MIB)));
  await pick(folder.zeros('edited', 6 * MIB));
  await shows('#verdict', ['✓ Matches edited']);
  folder.zeros('edited', 7 * MIB);
  await view('etag');
  await page.select('#part-size', '5');
  await shows('.note', ['The file has changed. Pick it again.']);
  await shows('.match', []);
});

test('on a phone, every control is large enough to tap, and a digest offers to be copied', async () => {
  await page.setViewport({ width: 340, height: 700 });
  await pick(abc, folder.zeros('tapping/huge', 2 ** 36));
  await shows('.row .digest', [ABC, '']);
  const tooSmall = await page.$$eval('button, select, .segments label', (controls) =>
    controls
      .filter(
        ({ offsetWidth, offsetHeight }) => offsetWidth && Math.min(offsetWidth, offsetHeight) < 44,
      )
      .map(({ outerHTML }) => outerHTML),
  );
  expect(tooSmall).toEqual([]);
  const label = await page.$eval(
    '.row .digest',
    (digest) => getComputedStyle(digest, '::after').content,
  );
  expect(label).toBe('"Copy"');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});
