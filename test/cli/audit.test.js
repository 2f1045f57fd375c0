// --audit, and the usage errors of the flags for archives.
import { linkSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { treeIn } from '../support/command.js';
import { ABC } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const listOf = (...names) => names.map((name) => `${ABC}  ${name}\n`).join('');
const FILES = { 'top/a': 'abc', 'top/sub/b': 'abc', list: listOf('top/a', 'top/sub/b') };

test('an added file fails the audit, after the checks, and passes plain -c', () => {
  const tree = treeIn(folder, FILES);
  expect(tree.run('-c list --audit top').status).toBe(0);
  tree.write('top/new', '');
  expect(tree.run('-c list').status).toBe(0);
  expect(tree.run('-c list --audit top')).toEqual({
    status: 1,
    stdout: 'top/a: OK\ntop/sub/b: OK\ntop/new: FAILED not listed\n',
    stderr: 'md5-turbo: WARNING: 1 file is not listed\n',
  });
  expect(tree.run('-c list --audit top --status')).toEqual({ status: 1, stdout: '', stderr: '' });
  expect(tree.run('-c list --audit top --audit top/ --quiet').stdout).toBe(
    'top/new: FAILED not listed\n',
  );
  expect(tree.run('-c list --audit top --exclude new').status).toBe(0);
});

test('the spelling of entries and of the folder does not count', () => {
  const tree = treeIn(folder, FILES);
  symlinkSync('top', tree.at('alias'));
  tree.write('odd', listOf(`${tree.cwd}/alias/sub/../a`, 'top\\sub\\b'));
  for (const spelling of ['./top/', 'alias', `${tree.cwd}/top/sub/..`])
    expect(tree.run(['-c', '--quiet', 'odd', '--audit', spelling])).toEqual({
      status: 0,
      stdout: '',
      stderr: '',
    });
});

test('a link to a listed file is not listed', () => {
  const tree = treeIn(folder, FILES);
  linkSync(tree.at('top/a'), tree.at('top/hard'));
  symlinkSync('a', tree.at('top/soft'));
  expect(tree.run('-c --quiet list --audit top').stdout).toBe(
    'top/hard: FAILED not listed\ntop/soft: FAILED not listed\n',
  );
});

test('several lists count together, and the lists and the output are left out', () => {
  const tree = treeIn(folder, {
    a: 'abc',
    b: 'abc',
    one: listOf('a'),
    two: `file,md5\nb,${ABC}\n`,
  });
  expect(tree.run('-c one - --audit .', { redirect: '< two > out 2> log' }).status).toBe(0);
  expect(tree.read('out') + tree.read('log')).toBe('a: OK\nb: OK\n');
});

test('a list that cannot be read is not followed by an audit', () => {
  expect(treeIn(folder, FILES).run('-c gone --audit top')).toMatchObject({ status: 1, stdout: '' });
});

test.each([
  ['-c list --audit gone', 'gone: No such file'],
  ['-c list --audit list', 'list: Not a directory'],
  ['-c list --audit=', "'': No such file"],
  ['--audit top', '--audit .* --check'],
  ['-c list -r --audit top', '--audit .* --recursive'],
  ['--strip-components 1 list', '--strip-components .* --check'],
  ['-c list --strip-components 1.5', "'1.5' for '--strip-components': give a whole number"],
  ['-c list --strip-components -1', 'give a whole number'],
  ['-c list --exclude a', '--exclude .* --recursive, --audit or --update'],
  ...['[a', 'a\\', '!a', '[z-a]', '[[:word:]]', '/', './a'].map((pattern) => [
    `-r --exclude ${pattern}`,
    "for '--exclude': give",
  ]),
  ...['check', `expect=${ABC}`, 'zero', 'etag', 'format=base64'].map((flag) => [
    `--update list --${flag} top/a`,
    `--update does not support --${flag.split('=')[0]}`,
  ]),
  ['--update list', '--update does not support standard input'],
  ...['tag', 'zero', 'binary', 'status'].map((flag) => [
    `--json --${flag} list`,
    `--json does not support --${flag}`,
  ]),
])('%s is an error that names the cause', (args, cause) => {
  expect(treeIn(folder, FILES).run(args)).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(cause),
  });
});

test.each(['--str', '--stri'])('%s still means --strict', (flag) => {
  const tree = treeIn(folder, { ...FILES, list: `${FILES.list}garbage\n` });
  expect([tree.run('-c list').status, tree.run(`-c ${flag} list`).stdout]).toEqual([
    0,
    'top/a: OK\ntop/sub/b: OK\n',
  ]);
  expect(tree.run(`-c ${flag} list`).status).toBe(1);
});

test('a pattern with many stars takes no exponential time, and ? is one character', () => {
  const tree = treeIn(folder, { ['a'.repeat(200)]: 'abc', 'caf\xc3\xa9': 'abc' });
  const args = ['-r', '--exclude', `${'*a'.repeat(40)}b`, '--exclude', 'caf?'];
  expect(tree.run(args).stdout).toBe(listOf(`./${'a'.repeat(200)}`));
});

test('a file that is given or listed is never excluded', () => {
  const tree = treeIn(folder, FILES);
  expect(tree.run('-r top/a top --exclude *').stdout).toBe(listOf('top/a'));
  expect(tree.run('-c list --audit top --exclude *').stdout).toBe('top/a: OK\ntop/sub/b: OK\n');
});
