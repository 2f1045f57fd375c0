// The command's main jobs, with `fs` answering as it does on other kinds of disk.
import { symlinkSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jsonLines, treeIn } from '../support/command.js';
import { DISKS, envOfDisk } from '../support/disks.js';
import { ABC, reference } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const FILES = { 'p/a': 'abc', 'p/empty': '', 'p/sub/deep/b': 'abc', 'p/sub/list': '' };
const LIST = Object.entries(FILES)
  .map(([name, content]) => `${reference(content)}  ${name}\n`)
  .join('');

describe.each(DISKS)('on the disk %s', (disk) => {
  function treeOnDisk(more) {
    const tree = treeIn(folder, { ...FILES, ...more });
    return { ...tree, run: (args, redirect) => tree.run(args, { env: envOfDisk(disk), redirect }) };
  }

  test('-r lists all but its output, although empty files have the same size and time', () => {
    const tree = treeOnDisk({ 'p/list': '' });
    symlinkSync('sub', tree.at('p/link-to-folder'));
    for (const name of ['p/empty', 'p/sub/list', 'p/list']) utimesSync(tree.at(name), 1e9, 1e9);
    expect(tree.run('-r p', '>> p/list')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(tree.read('p/list')).toBe(LIST);
  });

  test('--update adds each new file once, and never the list or the output', () => {
    const tree = treeOnDisk({ 'p/list': `${ABC}  p/a\n` });
    expect(tree.run('-r p --update p/list', '> p/log').status).toBe(0);
    expect(tree.read('p/list')).toBe(LIST);
    expect(tree.run('-r p --update p/list', '>> p/list').stderr).toContain('added twice');
  });

  test('--audit finds an added file and a damaged one, and leaves out its own files', () => {
    const tree = treeOnDisk({ 'p/list': LIST, 'p/sub/deep/new': '', 'p/a': 'abd' });
    expect(tree.run('-c --quiet --audit p', '< p/list > p/out 2> p/log').status).toBe(1);
    expect(tree.read('p/out')).toBe('p/a: FAILED\np/sub/deep/new: FAILED not listed\n');
  });

  test('--audit passes a file that was renamed to another letter case, and shows the rename', () => {
    const tree = treeOnDisk({ list: LIST.replace('p/a', 'p/A').replace('deep', 'Deep') });
    const { status, stdout, stderr } = tree.run('-c list --audit p --json');
    expect([status, jsonLines(stdout).map(({ path }) => path)]).toEqual([
      0,
      ['p/a', undefined, 'p/sub/deep/b', undefined],
    ]);
    expect(stderr).toBe(
      'md5-turbo: p/A: the file that was read is p/a\n' +
        'md5-turbo: p/sub/Deep/b: the file that was read is p/sub/deep/b\n',
    );
  });

  test('--update is refused in the wrong folder', () => {
    const tree = treeIn(folder, { ...FILES, 'p/list': LIST });
    const { stderr } = tree.run('-r --update list', { cwd: `${tree.cwd}/p`, env: envOfDisk(disk) });
    expect([stderr, tree.read('p/list')]).toEqual([expect.stringContaining('Run --update'), LIST]);
  });

  test("a name may leave the list's own folder, and no other root", () => {
    const tree = treeOnDisk({ 'lists/list': `${ABC}  ../p/a\n`, 'copy/a': 'abc' });
    expect(tree.run('-c --root lists lists/list').status).toBe(0);
    expect(tree.run('-c --root copy lists/list').stderr).toContain('leads out of --root');
  });
});
