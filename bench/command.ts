// The command beside md5sum, each as a whole process.
import { execFileSync } from 'node:child_process';
import { accessSync, constants, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { huge, large, tree as treeFiles } from './files.js';
import type { Contestant, Contestants, Workload } from './race.js';
import { baselinePath } from './report.js';
import { samplePath } from './sample-files.js';
import { MIB } from './samples.js';

const GIB = 1024 * MIB;

// Extra certificates would add their loading to Node's start.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export const run = (command: string, args: string[]): string =>
  execFileSync(command, args, { encoding: 'utf8', maxBuffer: 64 * MIB, env });

const ours = (...args: string[]): string => run(process.execPath, ['dist/cli.cjs', ...args]);

/** The command of the build in `--baseline`, as a peer. */
const baselineOn = (args: () => string[]): Contestants =>
  baselinePath
    ? {
        baseline: () =>
          run(process.execPath, [resolve(`${baselinePath}/../../cli.cjs`), ...args()]),
      }
    : {};

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

function written(name: string, content: string): string {
  writeFileSync(samplePath(name), content);
  return samplePath(name);
}

function onFiles(name: string, operands: () => string[], target?: number): Workload {
  const args = once(operands);
  return {
    name: `Command: ${name}`,
    ours: { 'md5-turbo': () => ours(...args()) },
    peers: { md5sum: () => run('md5sum', args()), ...baselineOn(args) },
    targets: target ? { md5sum: target } : {},
  };
}

/** `md5sum` is handed the names, so finding them counts against md5-turbo alone. */
function onFolder(name: string, folder: () => string): Workload {
  const names = once(() =>
    written('names', ours('-rz', folder()).replace(/[0-9a-f]{32} {2}([^\0]*\0)/g, '$1')),
  );
  const md5sum: Contestant = () => run('xargs', ['-0', '-s', '1000000', '-a', names(), 'md5sum']);
  return {
    name: `Command: ${name}`,
    ours: { 'md5-turbo': () => ours('-r', folder()) },
    peers: { md5sum, ...baselineOn(() => ['-r', folder()]) },
    targets: { md5sum: 1.4 },
  };
}

const DROP_CACHES = '/proc/sys/vm/drop_caches';

/** The same with nothing in the page cache but the programs. That takes Linux, and root. */
function* withColdCache(workload: Workload, target: number): Generator<Workload> {
  try {
    accessSync(DROP_CACHES, constants.W_OK);
  } catch {
    console.log(`${workload.name}: a cold cache needs write access to ${DROP_CACHES}.`);
    return;
  }
  let ms = 0;
  const cold = (group: Contestants): Contestants =>
    Object.fromEntries(
      Object.entries(group).map(([name, contestant]) => [
        name,
        () => {
          run('sync', []);
          writeFileSync(DROP_CACHES, '3');
          ours('--version');
          const start = performance.now();
          const result = contestant();
          ms = performance.now() - start;
          return result;
        },
      ]),
    );
  yield {
    ...workload,
    name: `${workload.name}, cold cache`,
    ours: cold(workload.ours),
    peers: cold(workload.peers),
    cost: () => ms,
    rounds: 3,
    targets: { md5sum: target },
  };
}

/** `md5sum` on every core, as `xargs -P` runs it. Its lines then come in any order. */
const onEveryCore = (names: () => string[]) => (): void => {
  const cores = availableParallelism();
  const share = `${Math.ceil(names().length / cores)}`;
  execFileSync('xargs', ['-0', '-P', `${cores}`, '-n', share, 'md5sum'], {
    input: names().join('\0'),
    maxBuffer: 64 * MIB,
  });
};

function withFlags(
  name: string,
  args: () => string[],
  flags: () => string[],
  target: number,
): Workload {
  return {
    name: `Command: 30,000 files with ${name}`,
    ours: { 'md5-turbo': () => ours(...args(), ...flags()) },
    peers: { 'the same without': () => ours(...args()) },
    targets: { 'the same without': target },
    shown: ['the same without'],
    byMedian: true,
  };
}

export function* command(): Generator<Workload> {
  const list = (): string[] => ['-c', written('large.md5', run('md5sum', large()))];
  const withPeer = (workload: Workload, peers: Contestants, targets = {}): Workload => ({
    ...workload,
    peers: { ...workload.peers, ...peers },
    targets: { ...workload.targets, ...targets },
    shown: ['md5sum'],
    byMedian: true,
  });
  const long = { bytes: GIB, rounds: 5 };
  yield withPeer(
    { ...onFiles('64 files of 16 MiB', large, 2.7), ...long },
    { 'md5sum on every core': onEveryCore(large) },
  );
  yield withPeer(
    { ...onFiles('checking the same', list, 2.7), ...long, detail: true },
    { 'the same, hashed': () => void ours(...large()) },
    { 'the same, hashed': 0.95 },
  );
  yield { ...onFiles('one file of 1 GiB', () => [huge()], 0.9), bytes: GIB, rounds: 3 };
  const tree = once(() => dirname(treeFiles()[0]));
  for (const [name, folder] of [
    ['30,000 files of up to 16 KiB', tree],
    ['node_modules', () => 'node_modules'],
  ] as const) {
    const names = once(() =>
      run('find', [folder(), '-type', 'f', '-print0']).split('\0').slice(0, -1),
    );
    const hashing = withPeer(onFolder(name, folder), {
      'md5sum on every core': onEveryCore(names),
    });
    const check = (): string[] => ['-c', written('tree.md5', ours('-r', folder()))];
    const detail = folder !== tree;
    yield { ...hashing, detail };
    yield { ...withPeer(onFiles(`checking ${name}`, check, 1.05), {}), detail };
    if (folder === tree) yield* withColdCache({ ...hashing, detail: true }, 1.25);
  }
  const plainCheck = once(() => ['-c', written('audit.md5', ours('-r', tree()))]);
  const patterns = ['.git', '*.tmp', 'cache/', '/docs/*.pdf', '**/old/[a-z]?'];
  yield withFlags('--audit', plainCheck, () => ['--audit', tree()], 0.8);
  yield withFlags(
    'five --exclude',
    () => ['-r', tree()],
    () => patterns.map((each) => `--exclude=${each}`),
    0.9,
  );
  yield withPeer(
    { ...onFiles('start-up, on a tiny file', () => ['LICENSE']), rounds: 20 },
    { 'node -e 0': () => void run(process.execPath, ['-e', '0']) },
    { 'node -e 0': 0.74 },
  );
}
