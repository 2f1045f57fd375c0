// What the command does beyond md5sum, and how it ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ABC_FORMATS } from '../core/table.js';
import { gnu, ours, pathIn } from '../support/command.js';
import { ABC, MIB, reference, referenceParts, sampleBytes, sleep } from '../support/reference.js';
import { CLI, run, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const cwd = folder.path;
folder.write('abc', 'abc');

function zeros(name, size) {
  truncateSync(folder.write(name, ''), size);
  return name;
}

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

test.each(['hex', 'base64', 'base64url', 'base32'])('--format %s', (format) => {
  expect(ours(['--format', format, 'abc'], { cwd }).stdout).toBe(`${ABC_FORMATS[format]}  abc\n`);
});

test('--etag reads standard input', () => {
  const input = sampleBytes(12 * MIB);
  expect(ours(['--etag'], { input }).stdout).toBe(`${referenceParts(input, 8 * MIB).etag}  -\n`);
  expect(ours(['--etag', '--part-size=5MiB', '--threshold=16MiB', '-'], { input }).stdout).toBe(
    `${reference(input)}  -\n`,
  );
});

test('--etag', () => {
  expect(
    ours(['--etag', '--part-size=5MiB', zeros('twelve', 12 * MIB), 'missing', 'abc'], { cwd }),
  ).toEqual({
    status: 1,
    stdout: `4e982d58b6c2ce178ae042c23f9bca6e-3  twelve\n${ABC}  abc\n`,
    stderr: 'md5-turbo: missing: No such file or directory\n',
  });
  expect(ours(['--etag', zeros('eight', 8 * MIB)], { cwd }).stdout).toBe(
    '9ed977000dc166f25a9b9ef26fb3c3fc-1  eight\n',
  );
});

test('--threads changes no output', () => {
  const files = Array.from({ length: 40 }, (_, n) =>
    n % 9 ? zeros(`zeros-${n}`, n * 100_001) : 'missing',
  );
  expect(ours(['--threads', '3', ...files], { cwd })).toEqual(gnu(files, { cwd }));
});

test.each([
  '--format=bytes',
  '--format',
  '--threads=0',
  '--part-size=5MiB',
  '--etag --part-size=big',
  '--etag --tag',
  '-c --etag',
  '-c -r',
  '-c --format=base64',
  '--\x1b[2J',
])('%j is refused in two plain lines', (flags) => {
  expect(ours(['abc', ...flags.split(' ')], { cwd })).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(
      /^md5-turbo: [ -~]+\nTry 'md5-turbo --help' for more information.\n$/,
    ),
  });
});

test('--help and --version', () => {
  expect(ours(['--help'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--part-size'),
  });
  expect(ours(['--version'], { cwd }).stdout).toBe(`md5-turbo ${manifest.version}\n`);
});

test('a closed pipe ends it quietly', () => {
  expect(run('bash', ['-c', `(yes "${ABC}  abc" | "$0" -c | head -1) 2>&1`, CLI], { cwd })).toBe(
    'abc: OK\n',
  );
});

test('standard input that another process left non-blocking is waited for', () => {
  const unblock = 'dd iflag=nonblock count=0 status=none';
  expect(run('bash', ['-c', `(sleep 1; printf abc) | (${unblock}; "$0")`, CLI])).toBe(
    `${ABC}  -\n`,
  );
});

test.each([['/dev/zero'], ['-']])('Ctrl-C stops it on %s', async (file) => {
  const child = spawn(CLI, [file]);
  await sleep(500);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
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
  zeros('endless\x1b[2J', 2 ** 40);
  folder.write('endless.sums', `${ABC}  endless\x1b[2J\n`);
  for (const args of ['endless?[[]2J', '-c endless.sums']) {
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
