// Every list that the command writes verifies, whatever its files are called.
import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { jsonLines, treeIn, utf8 } from '../support/command.js';
import { sampleOrAll } from '../support/sample.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();

/** Pieces that mean something in one layout or another. */
// biome-ignore format: by kind
const PIECES = [
  'a', 'a', 'A', 'Icon', '.txt', '.md5', '.dir', '135', 'md5', 'MD5 (', 'file:', 'null', 'www.a.org',
  ' ', '  ', '\t', '\r', '\n', '\\', '\\n', '%20', utf8('é'), '\xe9', utf8('\ufeff'), utf8('\xa0'),
  '-', '*', '#', ';', ',', ':', ': ', '=', ') = ', '|', '"', "'", '`', '[', '{', '<', '&amp;',
  '900150983cd24fb0d6963f7d28e17f72',
];
const anyName = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 })
  .map((pieces) => pieces.join(''));
const TWINS = ['Icon\r', 'Icon', 'b ', 'b', ' b', 'c\nd', 'c', 'e.txt 135', 'e.txt', '"e.txt"'];

const FLAG_SETS = [
  ...['hex', 'base64', 'base64url', 'base32'].flatMap((format) =>
    [[], ['-b'], ['--tag'], ['-z'], ['--tag', '-z'], ['--json']].map((more) => [
      `--format=${format}`,
      ...more,
    ]),
  ),
  ...[[], ['-z'], ['--json']].map((more) => [
    '--etag',
    '--part-size=5MiB',
    '--threshold=1',
    ...more,
  ]),
];

const CASES = FLAG_SETS.flatMap((flags) =>
  ['relative', 'absolute'].map((paths) => [flags.join(' '), paths]),
);

test.each(sampleOrAll(CASES, 8))('a list written with %s and %s names verifies', (flags, paths) => {
  const seed = CASES.findIndex((each) => each[0] === flags && each[1] === paths);
  const drawn = fc.sample(anyName, { seed, numRuns: 150 });
  const names = [...new Set([...drawn, ...TWINS])].filter((name) => name !== '-');
  const tree = treeIn(
    folder,
    Object.fromEntries(names.map((name) => [`files/${name}`, `in ${name}`])),
  );
  const cwd = `${tree.cwd}/files`;
  const operands = paths === 'absolute' ? ['-r', cwd] : ['--', ...names];
  const written = tree.run([...flags.split(' '), ...operands], { cwd });
  expect(written.status).toBe(0);
  tree.write('list', written.stdout);
  const check = () => {
    const root = paths === 'absolute' ? ['--root=.'] : [];
    const { status, stdout, stderr } = tree.run(['-c', '--json', ...root, '../list'], { cwd });
    const verdicts = jsonLines(stdout);
    const failed = verdicts.filter((verdict) => verdict.status !== 'ok');
    return { status, stderr, checked: verdicts.length, failed };
  };
  expect(check()).toMatchObject({ status: 0, checked: names.length, failed: [] });

  // Each file has a content of its own, so each damaged one has to give a failure of its own.
  const damaged = names.filter((_, n) => n % 2 === seed % 2);
  for (const name of damaged) tree.write(`files/${name}`, 'damaged');
  const { status, failed } = check();
  expect([status, failed.length]).toEqual([1, damaged.length]);
});

describe('the output of -c --json, given back to -c,', () => {
  test.each([[[]], [['--root=copy', '--strip-components=1']]])(
    'checks against "expected", with %j',
    (flags) => {
      const tree = treeIn(folder, { 'p/a': 'a', 'p/b': 'b', 'copy/a': 'a', 'copy/b': 'b' });
      const at = flags.length > 0 ? 'copy' : 'p';
      tree.write('list', tree.run('-r p').stdout);
      tree.write(`${at}/a`, 'damaged');
      rmSync(tree.at(`${at}/b`));
      tree.write('failed', tree.run(['-c', '--json', '--quiet', ...flags, 'list']).stdout);
      const check = () => tree.run(['-c', ...flags, 'failed']);
      expect(check()).toMatchObject({
        status: 1,
        stdout: 'p/a: FAILED\np/b: FAILED open or read\n',
      });
      tree.write(`${at}/a`, 'a');
      tree.write(`${at}/b`, 'b');
      expect(check()).toMatchObject({ status: 0, stdout: 'p/a: OK\np/b: OK\n' });
    },
  );
});
