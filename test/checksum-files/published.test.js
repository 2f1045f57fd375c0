// Lists that md5sum cannot read, each with its files intact, damaged and missing.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ABC, reference } from '../support/reference.js';
import { sampleOrAll } from '../support/sample.js';
import { CLI, scratchFolder } from '../support/system.js';
import { LAYOUTS } from './writers.js';

const folder = scratchFolder();
let made = 0;

/** Runs the command in a new folder that holds `files`. */
function check(files, args, { cwd = '.', ...options } = {}) {
  const base = `${made++}`;
  for (const [name, content] of Object.entries(files)) folder.write(join(base, name), content);
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, '-c', ...args], {
    cwd: folder.at(join(base, cwd)),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options,
  });
  return { status, lines: stdout.split('\n').slice(0, -1), stderr };
}

const OTHER = reference('other');
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each(sampleOrAll(Object.keys(LAYOUTS), 5))(
  'the layout %s tells intact from damaged and missing',
  (layout) => {
    const listOf = (...names) =>
      LAYOUTS[layout](names.map((name) => ({ name, content: `${name}!` })));
    const files = {
      'first.txt': 'first.txt!',
      'sub/à la carte.pdf': 'sub/à la carte.pdf!',
      'cut.bin': 'cut',
      intact: listOf('first.txt', 'sub/à la carte.pdf'),
      damaged: listOf('cut.bin', 'first.txt'),
      missing: listOf('gone.txt', 'first.txt', 'lost.txt'),
    };
    const OK = 'first.txt: OK';
    expect(check(files, ['intact'])).toMatchObject({
      status: 0,
      lines: [OK, 'sub/à la carte.pdf: OK'],
    });
    expect(check(files, ['--ignore-missing', 'damaged'])).toMatchObject({
      status: 1,
      lines: ['cut.bin: FAILED', OK],
    });
    expect(check(files, ['missing'])).toMatchObject({
      status: 1,
      lines: ['gone.txt: FAILED open or read', OK, 'lost.txt: FAILED open or read'],
    });
  },
);

describe.each(
  sampleOrAll(
    [
      ['one space among two', `${OTHER} b.txt`, 'b.txt'],
      ['three spaces', `${OTHER}   b.txt`, 'b.txt'],
      ['a space after the name', `${OTHER}  b.txt `, 'b.txt'],
      ['percent-encoding', `${OTHER}  b%20%C3%A9%25.txt`, 'b é%.txt'],
      ['another letter case', `${OTHER} *docs\\ÉB.TXT`, 'Docs/éb.txt'],
      ['code page 437', latin1(`${OTHER}  gr\x81n`), 'grün'],
      ['code page 866', latin1(`${OTHER}  \x8c\xa8\xe0`), 'Мир'],
      ['Windows-1251', latin1(`${OTHER}  \xcc\xe8\xf0`), 'Мир'],
      ['GBK', latin1(`${OTHER}  \xd6\xd0\xce\xc4`), '中文'],
      ['Shift JIS, with a backslash inside a letter', latin1(`${OTHER}  \x95\x5c`), '表'],
      ['UTF-16 appended', Buffer.from(`${OTHER}  b.txt\r\n`, 'utf16le'), 'b.txt'],
    ],
    2,
  ),
)('a line of a GNU list with %s', (_, line, name) => {
  test('tells intact from damaged and missing, and fails under --strict', () => {
    const files = {
      'a.txt': 'abc',
      list: Buffer.concat([Buffer.from(`${ABC}  a.txt\n`), Buffer.from(line)]),
    };
    const OK = expect.stringMatching(/: OK$/);
    expect(check({ ...files, [name]: 'other' }, ['list'])).toMatchObject({
      status: 0,
      lines: [OK, OK],
    });
    expect(check({ ...files, [name]: 'otter' }, ['--ignore-missing', 'list'])).toMatchObject({
      status: 1,
      lines: [OK, expect.stringMatching(/: FAILED$/)],
    });
    expect(check(files, ['list']).status).toBe(1);
    expect(check({ ...files, [name]: 'other' }, ['--strict', 'list']).status).toBe(1);
  });
});

test.each([
  ['above', `a.txt\n${ABC}\n\nREADME\n${OTHER}\n`],
  ['below', `${ABC}\na.txt\n\n${OTHER}\nREADME\n`],
])('a name with no extension %s its digest is checked', (_, list) => {
  expect(check({ 'a.txt': 'abc', README: 'otter', list }, ['list'])).toMatchObject({
    status: 1,
    lines: ['a.txt: OK', 'README: FAILED'],
  });
});

test('remarks that hold a digest leave a good list passing', () => {
  const list = `Build: ${OTHER}\n${ABC}  a.txt\n${OTHER} was the digest of old.txt\nPrevious a.txt: ${OTHER}\n${OTHER}\ndocs ${OTHER}\n`;
  expect(check({ 'a.txt': 'abc', 'docs/x': '', list }, ['list'])).toEqual({
    status: 0,
    lines: ['a.txt: OK'],
    stderr: 'md5-turbo: WARNING: 5 lines are improperly formatted\n',
  });
});

test.each([
  ['2024 a.txt', { 'a.txt': 'abc' }],
  ['b,a.txt', { 'a.txt': 'abc' }],
  ['old/a.txt', { 'a.txt': 'abc' }],
  ['/srv/old/a.txt', { 'a.txt': 'abc' }],
  ['a.txt', { 'A.txt': 'abc', 'a.TXT': 'abc' }],
])('%s is not taken for another file', (name, files) => {
  const { status, lines } = check({ ...files, list: `${ABC}  ${name}\n` }, ['list']);
  expect([status, lines.filter((line) => line.endsWith('OK'))]).toEqual([1, []]);
});

test('a file called by one space is checked, not the one that the list is called after', () => {
  const files = { a: 'abc', ' ': 'abc', l: 'other', 'l.md5': `${ABC} a\n${ABC}  \n` };
  expect(check(files, ['l.md5'])).toMatchObject({ status: 0, lines: ['a: OK', ' : OK'] });
});

test('control characters in the name of a missing file are quoted', () => {
  const { lines, stderr } = check({ list: `${ABC}  \x1b[2J\n` }, ['list']);
  expect(lines).toEqual(["''$'\\033''[2J': FAILED open or read"]);
  expect(stderr).not.toContain('\x1b');
});

describe('a list that is called after its file', () => {
  const FORMS = [
    ['a.iso.md5sum', ABC],
    ['a.iso.md5.txt', `MD5: ${ABC}`],
    ['a.iso.md5', `${ABC}  /home/builder/out/a.iso`],
    ['a.iso.md5', `MD5 hash of C:\\out\\a.iso:\r\n${ABC}\r\n`],
    ['a.iso.md5', `${ABC}  -`],
    ['a.iso.md5', `MD5(stdin)= ${ABC}`],
  ];

  test.each(sampleOrAll(FORMS, 3))('%s with %j checks it', (list, text) => {
    expect(check({ 'a.iso': 'abc', [list]: text }, [list])).toMatchObject({
      status: 0,
      lines: ['a.iso: OK'],
    });
    expect(check({ 'a.iso': 'abd', [list]: text }, [list])).toMatchObject({
      status: 1,
      lines: ['a.iso: FAILED'],
    });
    expect(check({ [list]: text }, [list]).status).toBe(1);
  });

  test.each(FORMS.filter(([, text]) => !text.includes('\r')))(
    '%s with %j vouches for no copy in another folder',
    (list, text) => {
      const files = {
        'original/a.iso': 'abc',
        [`original/${list}`]: text,
        'restored/a.iso': 'abd',
      };
      expect(check(files, [`../original/${list}`], { cwd: 'restored' }).status).toBe(1);
    },
  );

  test('a dash is standard input while something comes in', () => {
    const files = { 'a.iso': 'abc', 'a.iso.md5': `${ABC}  -` };
    const given = (input) => check(files, ['a.iso.md5'], { stdio: 'pipe', input }).lines;
    expect([given('abc'), given('abd'), given('')]).toEqual([
      ['-: OK'],
      ['-: FAILED'],
      ['a.iso: OK'],
    ]);
    const empty = openSync(folder.write('empty', ''));
    expect(check(files, ['a.iso.md5'], { stdio: [empty, 'pipe', 'pipe'] }).lines).toEqual([
      '-: FAILED',
    ]);
    closeSync(empty);
  });

  test('with two entries it is a list like any other', () => {
    const files = { 'a.iso': 'abc', b: 'abc', 'a.iso.md5': `${ABC}  /out/a.iso\n${ABC}  b\n` };
    expect(check(files, ['a.iso.md5']).status).toBe(1);
  });
});

describe('--root', () => {
  test.each([
    ['beside the list', 'run/', (n) => `${n}`, '--root run'],
    ["another machine's", '', (n) => `E:\\out\\${n}`, '--root .'],
    ['at a URL', '', (n) => `s3://bucket/out/${n}`, '--root .'],
  ])('files %s get one message, whose advice works', (_, at, nameOf, advice) => {
    const numbers = Array.from({ length: 200 }, (_, n) => n);
    const files = Object.fromEntries(numbers.map((n) => [`${at}${n}`, 'abc']));
    files[`${at}list`] = numbers.map((n) => `${ABC}  ${nameOf(n)}\n`).join('');
    const { status, lines, stderr } = check(files, [`${at}list`]);
    expect([status, lines, stderr.split('\n').length]).toEqual([1, [], 3]);
    expect(stderr).toContain(`add ${advice}\n`);
    expect(check(files, ['--quiet', ...advice.split(' '), `${at}list`])).toEqual({
      status: 0,
      lines: [],
      stderr: '',
    });
  });

  test('a file that was not restored is named, though it lies beside the list', () => {
    const files = {
      'original/a': 'abc',
      'original/b': 'abc',
      'restored/b': 'abc',
      'original/list': `${ABC}  a\n${ABC}  b\n`,
    };
    expect(check(files, ['../original/list'], { cwd: 'restored' })).toMatchObject({
      status: 1,
      lines: ['a: FAILED open or read', 'b: OK'],
    });
  });

  test('the longest tail counts, and a namesake higher up does not', () => {
    const list = ['/out/x/a', '/out/y/a', '/out/a'].map((name) => `${ABC}  ${name}\n`).join('');
    expect(check({ 'r/a': 'abc', 'r/y/a': 'abd', list }, ['--root', 'r', 'list']).lines).toEqual([
      '/out/x/a: FAILED open or read',
      '/out/y/a: FAILED',
      '/out/a: OK',
    ]);
  });

  test('a file outside the root is not looked at', () => {
    const list = `${ABC}  ${folder.write('outside', 'abc')}\n${ABC}  a\n${ABC}  sub/b\n`;
    const { status, lines } = check({ a: 'abc', 'r/b': 'abc', list }, ['--root', 'r', 'list']);
    expect([status, lines.filter((line) => line.endsWith('FAILED open or read')).length]).toEqual([
      1, 3,
    ]);
  });

  test('a root that does not exist is said once', () => {
    expect(check({ list: `${ABC}  a\n` }, ['--root', 'nowhere', 'list'])).toEqual({
      status: 1,
      lines: [],
      stderr: 'md5-turbo: nowhere: No such file or directory\n',
    });
  });
});
