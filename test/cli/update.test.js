// --update
import { realpathSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonLines, treeIn } from '../support/command.js';
import { ABC } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const listOf = (...names) => names.map((name) => `${ABC}  ${name}\n`).join('');
const OLD = '0'.repeat(32);

test.each([
  ['md5sum lines', `${OLD}  a\n`, `${ABC}  b\n`],
  ['no final newline', `${OLD}  a`, `\n${ABC}  b\n`],
  ['CRLF', `# note\r\n${OLD}  a`, `\r\n${ABC}  b\r\n`],
  ['tagged lines', `MD5 (a) = ${OLD}\n\n`, `MD5 (b) = ${ABC}\n`],
  ['stars', `${OLD} *./a\n`, `${ABC} *b\n`],
  ['one space', `${OLD} a\n`, `${ABC} b\n`],
])('a list with %s keeps its lines and its style', (_, list, added) => {
  const tree = treeIn(folder, { a: 'abc', b: 'abc', list });
  expect(tree.run('--update list a b ./b list')).toEqual({
    status: 0,
    stdout: listOf('b'),
    stderr: '',
  });
  expect(tree.run('--update list -r')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(tree.read('list')).toBe(list + added);
});

test('a new list inside its folder names neither itself nor a link to it', () => {
  const tree = treeIn(folder, { 'd/a': 'abc', 'd/b.tmp': '' });
  symlinkSync('list', tree.at('d/link'));
  const { stdout } = tree.run('--update d/list -r d --tag --exclude *.tmp');
  expect([stdout, tree.read('d/list')]).toEqual(new Array(2).fill(`MD5 (d/a) = ${ABC}\n`));
});

test('a file that cannot be read is reported, and the others are added', () => {
  const tree = treeIn(folder, { a: 'abc' });
  const { status, stdout } = tree.run('--update list --json gone a');
  expect([status, jsonLines(stdout).map(Object.keys)]).toEqual([
    1,
    [
      ['file', 'error'],
      ['file', 'md5'],
    ],
  ]);
  expect(tree.read('list')).toBe(listOf('a'));
});

test.each([
  ['CSV', `file,md5\na,${ABC}\n`],
  ['JSON', `{"file":"a","md5":"${ABC}"}\n`],
  ['UTF-16', Buffer.from(`\ufeff${listOf('a')}`, 'utf16le').toString('latin1')],
  ['a byte-order mark', `\xef\xbb\xbf${listOf('a')}`],
  ['lines that end in NUL', `${ABC}  a\0`],
  ['lines that end in CR', `${ABC}  a\r${ABC}  c\r`],
  ['SHA-256', `${ABC}${ABC}  a\n`],
  ['a stray line', `${listOf('a')}garbage\n`],
])('a list with %s is refused and left untouched', (_, list) => {
  const tree = treeIn(folder, { a: 'abc', b: 'abc', list });
  expect(tree.run('--update list b')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/list: Line \d is not as md5sum/),
  });
  expect(tree.read('list')).toBe(list);
});

test('a list whose names start from its own folder, or that takes the output, is refused', () => {
  const tree = treeIn(folder, { 'd/a': 'abc', 'd/list': listOf('a'), list: '' });
  expect(tree.run('--update d/list -r d').stderr).toContain("the list's own folder");
  expect(tree.run('--update list d/a', { redirect: '>> list' }).stderr).toContain('added twice');
  expect([tree.read('d/list'), tree.read('list')]).toEqual([listOf('a'), '']);
});

const FILES = { 'top/p/a': 'abc', 'top/p/sub/b': 'abc', 'top/p/new': '', 'top/q/c': 'abc' };

test.each([
  ['the listed folder', 'top/p', '-r', 'top/p/list', ['p/a', 'p/sub/b'], 'top'],
  ['a subfolder', 'top/p/sub', '-r', 'list', ['./q/c', './p/gone', './p/sub/b'], 'top'],
  ['the listed folder, for one file', 'top/p', 'new', 'top/p/list', ['p/a'], 'top'],
  ['a folder with a namesake', 'top/p', '-r', 'top/list', ['a', 'p/sub/b'], 'top'],
  ['a sibling', 'top/q', '-r ../p', 'top/p/list', ['p/a'], 'top'],
  ['a folder above', '.', '-r top', 'top/p/list', ['p/gone', 'p/a'], 'top'],
  ["a folder above the list's", 'top', '-r p', 'top/p/list', ['gone', 'sub/b'], 'top/p'],
  ['a link to the listed folder', 'links/alias', '-r', 'top/p/list', ['alias/a'], 'links'],
])('a run in %s is refused, and the right folder is named', (_, from, args, list, names, right) => {
  const tree = treeIn(folder, {
    ...FILES,
    'top/a': 'abc',
    'links/x': '',
    [list]: listOf(...names),
  });
  symlinkSync('../top/p', tree.at('links/alias'));
  const cwd = `${tree.cwd}/${from}`;
  const words = [...args.split(' '), '--update', `${tree.cwd}/${list}`];
  expect(tree.run(words, { cwd, env: { PWD: cwd } })).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(`Run --update in ${realpathSync(tree.at(right))}/\n`),
  });
  expect(tree.read(list)).toBe(listOf(...names));
});

test.each([
  ['files that are moved into the archive afterwards', () => 'new', 'new/b'],
  ['an absolute path', (cwd) => `${cwd}/archive/more`, 'archive/more/c'],
])('a run outside the folder of the names adds %s', (_, operandIn, added) => {
  const files = { 'archive/old/a': 'abc', 'archive/more/c': 'abc', 'new/b': 'abc' };
  const tree = treeIn(folder, { ...files, 'archive/meta/list': listOf('old/a') });
  const { status, stdout } = tree.run(['-r', '--update', 'archive/meta/list', operandIn(tree.cwd)]);
  expect([status, stdout.endsWith(`${added}\n`)]).toEqual([0, true]);
  expect(tree.read('archive/meta/list')).toBe(listOf('old/a') + stdout);
});

test.each([
  ['every listed file is gone', ['gone', 'p/gone'], { 'p/new': 'abc' }],
  ['the files were moved into a subfolder', ['a'], { 'p/2026/a': 'abc' }],
  ['the folder above has a copy of a deleted file', ['a'], { a: 'abc', 'p/new': 'abc' }],
  ['a file left a subfolder of the same name', ['p/a', 'b'], { 'p/a': 'abc', 'p/b': 'abc' }],
  ['a new file is named like one in such a subfolder', ['p/a'], { 'p/a': 'other' }],
  ['the list lies in a backup', ['b', 'a'], { 'p/b': 'abc', 'p/l/a': 'abc', 'p/l/b': 'abc' }],
])('a run in the right folder adds its files although %s', (_, names, files) => {
  const tree = treeIn(folder, { ...files, 'p/l/list': listOf(...names) });
  const { status, stdout } = tree.run('-r --update l/list', { cwd: `${tree.cwd}/p` });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^\w{32} {2}\.\//)]);
  expect(tree.read('p/l/list')).toBe(listOf(...names) + stdout);
});
