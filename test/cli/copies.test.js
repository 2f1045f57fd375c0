// Checking a copy of what was listed: --root and --strip-components.
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonLines, treeIn } from '../support/command.js';
import { ABC, reference } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const listOf = (...names) => names.map((name) => `${ABC}  ${name}\n`).join('');
const OTHER = reference('other');

test.each([
  ['md5sum lines', listOf('top/a', 'top/sub/b'), 1],
  ['a leading dot', listOf('./top/a', './top//sub/b'), 2],
  ['absolute paths', listOf('/srv/top/a', '/srv/top/sub/b'), 2],
  ['backslashes', `file,md5\nD:\\top\\a,${ABC}\nD:\\top\\sub\\b,${ABC}\n`, 2],
  ['nested keys', JSON.stringify({ top: { a: ABC, sub: { b: ABC } } }), 1],
  ['names that leave the root', listOf('../top/a', '../top/sub/b'), 2],
])('a copy is checked and audited against a list with %s', (_, list, count) => {
  const tree = treeIn(folder, { 'copy/a': 'abc', 'copy/sub/b': 'abc', list });
  const args = `-c --root copy --audit copy --strip-components ${count} list`;
  expect(tree.run(args)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^(.*: OK\n){2}$/),
  });
  tree.write('copy/sub/b', 'abd');
  expect(tree.run(args).status).toBe(1);
});

test('when no file is found, a hint names the count that would find them', () => {
  const tree = treeIn(folder, {
    'copy/a': 'abc',
    'copy/sub/b': 'abc',
    list: listOf('top/a', 'top/sub/b'),
  });
  for (const flags of ['', ' --strip-components 3', ' --ignore-missing'])
    expect(tree.run(`-c --root copy list${flags}`).stderr).toContain('with --strip-components 1\n');
  expect(tree.run('-c list').stderr).not.toContain('--strip-components');
});

test('an entry with nothing left of its name fails, even with --ignore-missing', () => {
  const tree = treeIn(folder, { a: 'abc', list: listOf('top/a', 'a') });
  expect(tree.run('-c --ignore-missing --strip-components 1 list')).toEqual({
    status: 1,
    stdout: 'top/a: OK\na: FAILED open or read\n',
    stderr: expect.stringContaining('a: Nothing is left of the name'),
  });
});

test.each(['../data/a', '..\\data\\a', 'sub/../../data/a', '%2e%2e/data/a'])(
  "%s may leave the root only if that is the list's folder",
  (name) => {
    const files = { 'data/a': 'abc', 'lists/sub/x': 'abc', 'restore/sub/x': 'abc' };
    const tree = treeIn(folder, { ...files, 'lists/list': listOf(name, 'sub/../sub/x') });
    expect(tree.run('-c --root lists lists/list').status).toBe(0);
    expect(tree.run('-c --ignore-missing --root restore lists/list')).toEqual({
      status: 1,
      stdout: `${name}: FAILED open or read\nsub/../sub/x: OK\n`,
      stderr: expect.stringContaining('leads out of --root'),
    });
  },
);

test('all absolute paths lose the same prefix, although a subfolder repeats its name', () => {
  const list = `${ABC}  /srv/site/index.html\n${OTHER}  /srv/site/site/index.html\n`;
  const tree = treeIn(folder, { 'copy/index.html': 'abc', 'copy/site/index.html': 'other', list });
  expect(tree.run('-c --root copy --audit copy list').status).toBe(0);
  tree.write('copy/index.html', 'other');
  expect(tree.run('-c --quiet --root copy list').stdout).toBe('/srv/site/index.html: FAILED\n');
});

test.each([
  ['xt_MARK.h', 'xt_mark.h'],
  ['xt_mark.h', 'xt_MARK.h'],
])('of %s and %s, the one that is not on the disk is missing', (...names) => {
  const between = new Array(2000).fill('x');
  const tree = treeIn(folder, {
    'xt_mark.h': 'abc',
    x: 'abc',
    list: listOf(names[0], ...between, names[1]),
  });
  const lines = (args) => tree.run(args).stdout.match(/^xt.*/gm).sort();
  expect(tree.run('-c --ignore-missing list').status).toBe(0);
  expect(lines('-c --ignore-missing list')).toEqual(['xt_mark.h: OK']);
  expect(lines('-c list')).toEqual(['xt_MARK.h: FAILED open or read', 'xt_mark.h: OK']);
});

test('a root that is the working folder changes nothing, however it is spelled', () => {
  const files = { 'data/a': 'abc', 'scripts/x': '', 'lists/sums': listOf('../data/a') };
  const tree = treeIn(folder, files);
  symlinkSync('scripts', tree.at('alias'));
  const cwd = `${tree.cwd}/scripts`;
  const check = (root) => tree.run(['-c', '--root', root, '../lists/sums'], { cwd });
  for (const root of ['.', './', cwd, '../scripts', '../alias'])
    expect(check(root)).toEqual({ status: 0, stdout: '../data/a: OK\n', stderr: '' });
  expect(tree.run('-c --root scripts lists/sums').stderr).toContain('Run the command from that');
  tree.write('data/a', 'abd');
  expect(check('.')).toMatchObject({ status: 1, stdout: '../data/a: FAILED\n' });
});

test('a failure names the file in the copy, on standard error and in JSON', () => {
  const list = listOf('photos/cat', 'photos/dog', 'photos/gone');
  const tree = treeIn(folder, { 'photos/cat': 'abc', 'b/cat': 'other', 'b/dog': 'abc', list });
  const args = '-c list --root b --strip-components 1';
  const { stdout, stderr } = tree.run(args);
  expect(stdout).toBe('photos/cat: FAILED\nphotos/dog: OK\nphotos/gone: FAILED open or read\n');
  expect(stderr.match(/.* the file that .*/g)).toEqual([
    'md5-turbo: photos/cat: the file that was read is b/cat',
    'md5-turbo: photos/gone: the file that was looked for is b/gone',
  ]);
  expect(jsonLines(tree.run(`${args} --json`).stdout)).toMatchObject([
    { file: 'photos/cat', path: 'b/cat', status: 'mismatch', md5: OTHER },
    { file: 'photos/dog', path: 'b/dog', status: 'ok' },
    { file: 'photos/gone', path: 'b/gone', status: 'missing' },
  ]);
  expect(tree.run(`${args} --status`).stderr).not.toContain('the file that');
});

test.each([
  ['a', [], undefined],
  ['a', ['--root', '.'], undefined],
  ['a', ['--root', 'caf\xe9/'], 'caf\udce9/a'],
  ['/srv/d/a', ['--root', 'd'], 'd/a'],
  ['d\\a', [], 'd/a'],
  ['D/A', [], 'd/a'],
])('%s with the flags %j has the path %s', (name, flags, path) => {
  const tree = treeIn(folder, { a: 'abc', 'caf\xe9/a': 'abc', 'd/a': 'abc', list: listOf(name) });
  const { stdout, stderr } = tree.run(['-c', '--json', 'list', ...flags]);
  expect([jsonLines(stdout), stderr]).toEqual([
    [{ file: name, path, status: 'ok', expected: ABC, md5: ABC }],
    '',
  ]);
});

test.each([
  [listOf('/srv/d/-'), '--root d list'],
  [listOf('/srv/d/-', '/srv/d/x'), '--root d list'],
  [listOf('top/-'), '--root d --strip-components 1 list'],
  [listOf('top/-'), '--strip-components 1 list'],
  [listOf('%2d'), 'list'],
  [`${ABC}\n`, '--root d -- -.md5'],
])('the list %j with %s means a file called -, and not standard input', (list, args) => {
  const tree = treeIn(folder, { '-': 'abc', 'd/-': 'abc', 'd/x': 'abc', list, '-.md5': list });
  expect(tree.run(`-c ${args}`, { input: 'other' }).status).toBe(0);
  for (const name of ['-', 'd/-']) tree.write(name, 'other');
  expect(tree.run(`-c ${args}`, { input: 'abc' }).status).toBe(1);
});

test.each([
  ['top/\\a', 1, '\\a'],
  ['top/\\sub/a', 1, '\\sub/a'],
  ['top/\\sub/\\\\a', 2, '\\\\a'],
  ['top\\\\a', 1, 'a'],
])('%s without %i folders is %s', (name, count, rest) => {
  const twins = { a: 'other', 'sub/a': 'other' };
  const tree = treeIn(folder, { ...twins, [rest]: 'abc', list: listOf(name) });
  for (const root of ['', ' --root .'])
    expect(tree.run(`-c list --strip-components ${count}${root}`).stdout).toBe(`${name}: OK\n`);
});
