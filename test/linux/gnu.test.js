// The command beside GNU md5sum: the same output, messages and exit code.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gnu, ours, pathIn, utf8 } from '../support/command.js';
import { ABC, holds, reference } from '../support/reference.js';
import { CLI, scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const cwd = folder.path;
folder.write('a', 'abc');
folder.write('-b', 'abc');
folder.write('other', 'other');
folder.write('good.sums', `${ABC}  a\n`);
mkdirSync(folder.at('folder'));

function agree(args, options) {
  expect(ours(args, { cwd, ...options })).toEqual(gnu(args, { cwd, ...options }));
}

const CHARACTERS = [...'xyz \\\n\r\t*()=#~{}"$:!\x1b\x7f\xff', utf8('é'), utf8('中'), utf8('\x9b')];
const nameOf = (characters) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength: 6 });
const names = fc.array(nameOf([...CHARACTERS, "'"]), { minLength: 1, maxLength: 25, size: 'max' });

test('any names are written and escaped alike, and the lists check alike', () =>
  holds(
    fc.property(
      names,
      fc.constantFrom([], ['-b'], ['--tag'], ['-z'], ['--tag', '-z']),
      (files, flags) => {
        for (const name of files) writeFileSync(pathIn(folder, name), name);
        agree([...flags, ...files]);
        if (!flags.includes('-z'))
          agree(['-c'], { input: gnu([...flags, ...files], { cwd }).stdout });
      },
    ),
    15,
  ));

// GNU's quoting of a name with both an apostrophe and a control character varies by release.
test('missing names are quoted alike', () =>
  holds(
    fc.property(
      fc.array(fc.oneof(nameOf(CHARACTERS), nameOf([...'x \'"$#~{:%,@]'])), {
        minLength: 80,
        maxLength: 80,
      }),
      (files) => agree(files, { cwd: folder.at('folder') }),
    ),
    8,
  ));

test('any list is checked alike under --strict, and so is any that md5sum verifies in full', () => {
  const digest = fc.constantFrom(
    ABC,
    ABC,
    ABC.toUpperCase(),
    reference('other'),
    ABC.slice(1),
    `${ABC}0`,
    `g${ABC.slice(1)}`,
  );
  const name = fc.constantFrom(
    'a',
    'a',
    'other',
    'missing',
    'folder',
    'a/x',
    ' a',
    '*a',
    'a ',
    'a\0b',
    'q\\nq',
    'q\\\\q',
    'q\\q',
    'a)',
    '',
    '*',
  );
  const lead = fc.constantFrom('', '', '', ' ', '\t', '\\', ' \\', '#');
  const plain = fc.tuple(
    lead,
    digest,
    fc.constantFrom('  ', '  ', ' *', ' ', '\t', '\t ', ''),
    name,
  );
  const tagged = fc.tuple(
    lead,
    fc.constantFrom('MD5 (', 'MD5(', 'MD5  (', 'md5 ('),
    name,
    fc.constantFrom(') = ', ')= ', ')=', ') '),
    digest,
  );
  const line = fc.tuple(
    fc.oneof(plain, plain, tagged, fc.constantFrom([''], [' '], ['junk'])),
    fc.constantFrom('\n', '\n', '\r\n', ' \n'),
  );
  const flags = fc.shuffledSubarray(['-w', '--quiet', '--status', '--ignore-missing']);
  holds(
    fc.property(fc.array(line, { maxLength: 12 }), flags, (lines, chosen) => {
      writeFileSync(folder.at('list'), lines.flat(2).join(''));
      agree(['-c', '--strict', ...chosen, 'list']);
      if (gnu(['-c', '--strict', 'list'], { cwd }).status === 0) agree(['-c', ...chosen, 'list']);
    }),
    70,
  );
});

test('any mix of flags is taken or refused alike', () => {
  const flags = [
    '-b',
    '-t',
    '--tag',
    '-z',
    '-c',
    '-c',
    '--ignore-missing',
    '--quiet',
    '--status',
    '--strict',
    '-w',
  ];
  holds(
    fc.property(fc.shuffledSubarray(flags, { maxLength: 4 }), (chosen) =>
      agree([...chosen, 'good.sums']),
    ),
    50,
  );
});

test.each([
  [[]],
  [['-', 'a', '-']],
  [['a', '--', '-b']],
  [['a', '-bz']],
  [['folder', 'missing', '', 'a']],
  [['-x']],
  [['--nope=1']],
  [['--st']],
  [['--t']],
  [['--tag=1']],
  [['--bin', 'a']],
  [['-c', 'missing', 'folder', 'good.sums']],
  [['-c', '-w']],
])('%j is handled alike', (args) => agree(args, { input: `${ABC}  -\n` }));

test('a list may name standard input', () => {
  folder.write('stdin.sums', `${ABC}  -\n`);
  agree(['-c', 'stdin.sums'], { input: 'abc' });
});

test.each(['<&-', '>&-', '2>&-', '< other 2< other'])(
  'with %s they succeed or fail alike',
  (redirect) => {
    const [mine, theirs] = [ours, gnu].map((command) => command(['-'], { cwd, redirect }));
    expect([mine.status, mine.stdout]).toEqual([theirs.status, theirs.stdout]);
  },
);

test('output that a parent discards is no error', () => {
  expect(spawnSync(CLI, ['a'], { cwd, stdio: 'ignore' }).status).toBe(0);
  expect(spawnSync('sh', ['-c', '"$0" a; exit $?', CLI], { cwd, stdio: 'ignore' }).status).toBe(0);
});

test.each(['> /dev/full', '< folder', '< other'])('with %s they end alike', (redirect) => {
  const [mine, theirs] = [ours, gnu].map((command) => command(['-'], { cwd, redirect }));
  expect([mine.status, mine.stdout]).toEqual([theirs.status, theirs.stdout]);
  // Later releases of md5sum add the reason for a write error.
  expect(mine.stderr).toBe(theirs.stderr.replace(/(write error).*/, '$1'));
});
