// What the command does beyond md5sum, where testing that takes GNU tools or a terminal.

import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { gnu, ours, pathIn } from '../support/command.js';
import { ABC, reference } from '../support/reference.js';
import { CLI, run, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const cwd = folder.path;
folder.write('abc', 'abc');

test('-r lists files in byte order, past loops and pipes, and md5sum verifies it', () => {
  const files = ['B', 'a.txt', 'a/\xff\xfe/x', 'a/line\nbreak', 'a0'].map((name) => `tree/${name}`);
  mkdirSync(pathIn(folder, 'tree/a/\xff\xfe'), { recursive: true });
  for (const name of files) writeFileSync(pathIn(folder, name), name);
  symlinkSync('..', folder.at('tree/a/up'));
  symlinkSync('self', folder.at('tree/self'));
  symlinkSync('../abc', folder.at('tree/link'));
  run('mkfifo', [folder.at('tree/pipe')]);
  const inOrder = [...files, 'tree/link'].sort();
  expect(ours(['-r', 'tree', 'abc'], { cwd })).toEqual(gnu([...inOrder, 'abc'], { cwd }));

  // The list lies in the folder that it describes.
  const inTree = { cwd: folder.at('tree') };
  ours(['-r'], { ...inTree, redirect: '> all.md5' });
  const { status, stdout } = gnu(['-c', 'all.md5'], inTree);
  expect([status, stdout.match(/: OK/g).length]).toEqual([0, 6]);
});

test('-r reports a broken link and goes on', () => {
  folder.write('broken/z', 'abc');
  symlinkSync('nowhere', folder.at('broken/a'));
  expect(ours(['-r', 'broken/'], { cwd })).toEqual(gnu(['broken/a', 'broken/z'], { cwd }));
});

test('--threads changes no output', () => {
  const files = Array.from({ length: 40 }, (_, n) =>
    n % 9 ? basename(folder.zeros(`zeros-${n}`, n * 100_001)) : 'missing',
  );
  expect(ours(['--threads', '3', ...files], { cwd })).toEqual(gnu(files, { cwd }));
});

test('standard input that another process left non-blocking is waited for', () => {
  const unblock = 'dd iflag=nonblock count=0 status=none';
  expect(run('bash', ['-c', `(sleep 1; printf abc) | (${unblock}; "$0")`, CLI])).toBe(
    `${ABC}  -\n`,
  );
});

/** Everything that reaches the screen. `script` gives the command a terminal. */
function onTerminal(command) {
  const env = { ...process.env, TERM: 'xterm', CLI };
  run('script', ['-qc', command, folder.at('screen')], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  return readFileSync(folder.at('screen'), 'utf8');
}

test('long work on a terminal shows speed and time left, and no file name', () => {
  folder.zeros('endless\x1b[2J', 2 ** 40);
  folder.write('endless.sums', `${ABC}  endless\x1b[2J\n`);
  for (const args of ['endless?[[]2J', '-c endless.sums', '--update new endless?[[]2J']) {
    const screen = onTerminal(`timeout --foreground 3 "$CLI" ${args}`);
    expect(screen).toMatch(/\d+% +[\d.]+ [kMG]B\/s +\d+:\d\d left/);
    expect(screen).not.toContain('\x1b[2J');
  }
});

test('names from a list reach a terminal without their control characters', () => {
  folder.write('red\x1b[31m', 'abc');
  folder.write('red.sums', `${ABC}  red\x1b[31m\n`);
  const screen = onTerminal('"$CLI" -c red.sums');
  expect(screen).toContain("'red'$'\\033''[31m': OK");
  expect(screen).not.toContain('\x1b[31m');
});

test('the bar is gone before the digest, and absent from short work and from pipes', () => {
  const slowly = '(head -c 9999 /dev/zero; sleep 2; head -c 9999 /dev/zero) | "$CLI"';
  const digest = reference(new Uint8Array(19_998));
  expect(onTerminal(slowly)).toContain(`B/s\x1b[K\r\x1b[K${digest}  -`);
  expect(onTerminal('"$CLI" abc')).not.toContain('B/s');
  expect(onTerminal(`${slowly} 2>&1 | cat`)).not.toContain('B/s');
});

test('a disk image ends cleanly on a small heap', () => {
  const script = `(head -c 200M /dev/zero; head -c 20M /dev/urandom) | node --max-old-space-size=24 "$0" -c 2>&1; echo $?`;
  expect(run('bash', ['-c', script, CLI])).toBe(
    "md5-turbo: 'standard input': no properly formatted checksum lines found\n1\n",
  );
});

test('of two names for one pipe, the first gets all of its data', () => {
  const script =
    '(for n in 1 2 3 4 5 6; do printf $n; sleep 0.2; done) | "$0" /dev/stdin /dev/fd/0';
  expect(run('bash', ['-c', script, CLI])).toBe(run('bash', ['-c', script, 'md5sum']));
});

test.each([
  ['/dev/stdin', '-'],
  ['-', '/dev/stdin'],
])('of %s and %s, far apart, the first gets the piped data', (first, second) => {
  const names = [first, ...new Array(3000).fill('abc'), second];
  const by = (program) =>
    run('bash', ['-c', 'printf piped | "$@"', 'bash', program, ...names], { cwd });
  expect(by(CLI)).toBe(by('md5sum'));
});

test('a long list of small files is checked with few descriptors', () => {
  const output = run('bash', ['-c', 'ulimit -n 40; "$0" -c --threads=4', CLI], {
    cwd,
    input: `${ABC}  abc\n`.repeat(10_000),
  });
  expect(output).toBe('abc: OK\n'.repeat(10_000));
});

test('a terminal is recognised although it has no status, as in old versions of Node on Windows', () => {
  folder.write('blue\x1b[34m', 'abc');
  folder.write('blue.sums', `${ABC}  blue\x1b[34m\n`);
  folder.write(
    'old-console.cjs',
    `const fs = require('fs');
    const { fstatSync } = fs;
    fs.fstatSync = (fd, ...rest) => fstatSync(fd > 2 ? fd : -1, ...rest);`,
  );
  const screen = onTerminal('node --require ./old-console.cjs "$CLI" -c blue.sums');
  expect(screen).toContain("'blue'$'\\033''[34m': OK");
});
