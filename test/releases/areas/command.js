// The command's flags, most of them in pairs, on trees and lists in good and bad condition.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { archiveUpdates } from '../archive-updates.js';
import { digestOf, runCommand, runJoined, withoutMessages } from '../scenario.js';

export const AT_ONCE = 3;

const FILES = { 'tree/a.txt': 'abc', 'tree/b c.txt': 'def', 'tree/sub/é.bin': 'g'.repeat(200_000) };
const GNU_HASHING = ['-b', '-t', '--tag', '-z'];
const GNU_CHECKING = ['--quiet', '--status', '-w', '--strict', '--ignore-missing', '--str'];
const OWN_HASHING = ['-r', '--format=base64', '--etag', '--part-size=64K', '--threshold=1'];
const OWN_CHECKING = ['--root=.', '--part-size=64K'];

const lines = Object.entries(FILES).map(([name, content]) => `${digestOf(content)}  ${name}\n`);
const withSecondLine = (line) => (at) =>
  writeFileSync(at('list'), lines.toSpliced(1, 0, line).join(''));

const CONDITIONS = {
  intact() {},
  damaged: (at) => writeFileSync(at('tree/b c.txt'), 'xyz'),
  missing: (at) => rmSync(at('tree/b c.txt')),
  unlisted: (at) => writeFileSync(at('tree/sub/new.tmp'), 'new'),
  'a line of words': withSecondLine('not a checksum\n'),
  'a line of one word': withSecondLine('garbage\n'),
  'a line cut short': withSecondLine(`${digestOf('abc').slice(4)}  tree/a.txt\n`),
};

function treeIn(build, condition) {
  const folder = build.newFolder();
  const at = (name) => join(folder, name);
  mkdirSync(at('tree/sub'), { recursive: true });
  for (const [name, content] of Object.entries(FILES)) writeFileSync(at(name), content);
  writeFileSync(at('list'), lines.join(''));
  CONDITIONS[condition](at);
  return folder;
}

/** No flag, each alone, and each pair. */
const pairsOf = (flags) => [
  [],
  ...flags.flatMap((flag, n) => [[flag], ...flags.slice(n + 1).map((other) => [flag, other])]),
];

function commandsFor(condition) {
  const checking = pairsOf([...GNU_CHECKING, ...OWN_CHECKING, '--threads=2', '--tag']).map(
    (flags) => ['-c', ...flags, 'list'],
  );
  if (condition === 'unlisted') return [['-c', 'list']];
  if (condition.includes('line')) return checking.filter((args) => /-w|--str/.test(args));
  const expecting = pairsOf(['--quiet', '--status', '-r', '--part-size=64K']).map((flags) => [
    `--expect=${digestOf('def')}`,
    ...flags,
    'tree/b c.txt',
  ]);
  if (condition === 'damaged') return [...checking, ...expecting];
  const hashing = pairsOf([...GNU_HASHING, ...OWN_HASHING, '--threads=2', '--quiet']).map(
    (flags) => [...flags, ...Object.keys(FILES), '-', 'tree/sub'],
  );
  return [...checking, ...expecting, ...hashing];
}

/** These flags of our own change nothing here, so md5sum is still the reference without them. */
const isNeutralFlag = (word) => ['--threads=2', ...OWN_CHECKING].includes(word);
const isGnuFlag = (word) => ['-', '-c', ...GNU_HASHING, ...GNU_CHECKING].includes(word);

function* pairScenarios(build) {
  for (const condition of Object.keys(CONDITIONS)) {
    const cwd = treeIn(build, condition);
    const observe = async (words) => {
      const { exit, output } = await runJoined(words, { cwd, input: 'abc' });
      return { exit, output: withoutMessages(output) };
    };
    for (const args of commandsFor(condition)) {
      const gnuArgs = args.includes('-c') ? args.filter((word) => !isNeutralFlag(word)) : args;
      const isGnu = gnuArgs.every((word) => !word.startsWith('-') || isGnuFlag(word));
      yield {
        name: `${condition}: ${args.join(' ')}`,
        run: () => observe([process.execPath, build.cli, ...args]),
        isRight: isGnu
          ? async (observed) => isDeepStrictEqual(observed, await observe(['md5sum', ...gnuArgs]))
          : undefined,
      };
    }
  }
}

/** These use flags that came with version 1.3.0. The folder `copy` is a copy of `tree`. */
const ARCHIVE_COMMANDS = [
  '-r tree --json',
  '-r tree --exclude *.tmp',
  '-r tree --update list',
  '-r tree --update list --exclude sub/',
  '-c list --json',
  '-c list --json --quiet --audit tree',
  '-c list --audit tree',
  '-c list --audit tree --exclude *.tmp',
  '-c list --root copy --strip-components 1 --audit copy',
  '-c list --root copy --strip-components 1 --json',
];

function* archiveScenarios(build) {
  for (const condition of ['intact', 'damaged', 'missing', 'unlisted']) {
    for (const command of ARCHIVE_COMMANDS) {
      yield {
        name: `${condition}: ${command}`,
        since: '1.3.0',
        async run() {
          const cwd = treeIn(build, condition);
          cpSync(join(cwd, 'tree'), join(cwd, 'copy'), { recursive: true });
          const observed = await runCommand(build, command.split(' '), { cwd });
          return { ...observed, list: readFileSync(join(cwd, 'list'), 'utf8') };
        },
      };
    }
  }
}

export const scenarios = (build) => [
  ...pairScenarios(build),
  ...archiveScenarios(build),
  ...archiveUpdates(build),
];
