// Names that a format escapes or wraps, and values that only look like names or MD5s.
import { parseChecksums } from 'md5-turbo/lists';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { treeIn, utf8 } from '../support/command.js';
import { ABC, reference } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { LOOKALIKE_LISTS } from './lookalike-lists.js';

const folder = scratchFolder();
const namesIn = (list) => parseChecksums(list).entries.map(({ name }) => name);
const LONG = `${'a rather long name, '.repeat(9)}it's the end.txt`;

describe('YAML', () => {
  test.each([
    ['"caf\\xE9.txt"', 'café.txt'],
    ['"\\u6570.txt"', '数.txt'],
    ['"\\U0001F41C \\ud83d\\udc1c\\t.txt"', '🐜 🐜\t.txt'],
    ['"a\\\\xE9.txt"', 'a\\xE9.txt'],
    ['"bin\\x86\\app.dll"', 'bin\\x86\\app.dll'],
    ['"docs\\notes.txt"', 'docs\\notes.txt'],
    ['the first half and\n    the second.txt', 'the first half and the second.txt'],
    ["'one: two\n    three: four.txt'", 'one: two three: four.txt'],
    ["'one\n\n    two.txt'", 'one\ntwo.txt'],
    ['"caf\\xE9 one\\\n    \\ two\\\n    \\xE9.txt"', 'café one twoé.txt'],
    ['>-\n    one\n    two.txt', 'one two.txt'],
    ['a.txt\n    (the first release)', 'a.txt'],
  ])('path: %s', (written, name) => {
    expect(
      namesIn(`- md5: ${ABC}\n  path: ${written}\n- path: ${written}\n  md5: ${ABC}\n`),
    ).toEqual([name, name]);
  });

  test.each([`"caf\\xE9.txt": ${ABC}\n`, `- {md5: ${ABC}, path: "caf\\xE9.txt"}\n`])(
    '%s is decoded',
    (list) => {
      expect(namesIn(list)).toEqual(['café.txt']);
    },
  );

  test.each(['PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_FOLDED'])(
    'a library wraps a name in the style %s',
    (type) => {
      const path = stringify({ path: LONG }, { defaultStringType: type, defaultKeyType: 'PLAIN' });
      expect(path.split('\n').length).toBeGreaterThan(3);
      expect(namesIn(`${path}md5: ${ABC}\n`)).toEqual([LONG]);
    },
  );

  test.each([
    ['"caf\\xE9.txt"', 'café.txt'],
    ['"a\\tb.txt"', 'a\tb.txt'],
    ['"Icon\\r"', 'Icon\r'],
  ])('--ignore-missing does not skip the damaged file %s', (written, name) => {
    const list = `- md5: ${ABC}\n  path: ok.txt\n- md5: ${ABC}\n  path: ${written}\n`;
    const statusWith = (content) =>
      treeIn(folder, { list, 'ok.txt': 'abc', [utf8(name)]: content }).run(
        '-c --ignore-missing list',
      ).status;
    expect([statusWith('abc'), statusWith('damaged')]).toEqual([0, 1]);
  });
});

test.each([
  ['&#x0000E9;&#000000233;', 'éé'],
  ['&#x10FFFD;', '\u{10fffd}'],
  ['&constructor;&toString;', '&constructor;&toString;'],
  ['&#x110000;', '&#x110000;'],
])('the XML reference %s is %s', (written, name) => {
  expect(namesIn(`<file name="${written}.txt" md5="${ABC}"/>`)).toEqual([`${name}.txt`]);
});

test.each([
  ['UNF', 'UNF:6:AAECAwQFBgcICQoLDA0ODw=='],
  ['fingerprint6', 'UNF:6:AAECAwQFBgcICQoLDA0ODw=='],
  ['quick', `xxh128:${reference('other')}`],
])('the value of %s is no MD5, since its prefix names another algorithm', (key, value) => {
  const dataFile = {
    filename: 'a.tab',
    [key]: value,
    md5: ABC,
    checksum: { type: 'MD5', value: ABC },
  };
  const list = JSON.stringify({
    data: { versionState: 'RELEASED', [key]: value, files: [{ label: 'a.tab', dataFile }] },
  });
  expect(treeIn(folder, { list, 'a.tab': 'abc' }).run('-c list')).toEqual({
    status: 0,
    stdout: 'a.tab: OK\n',
    stderr: '',
  });
});

test('expected_md5 counts, and not the md5 that was found', () => {
  const list = `file,md5,expected_md5\na.txt,${reference('damaged')},${ABC}\n`;
  expect(parseChecksums(list).entries).toEqual([{ name: 'a.txt', digest: ABC }]);
});

test.each([
  [`${ABC}  www.example.com/d/index.html\n`, {}, 1],
  [`${ABC}  www.example.com/d/index.html\n`, { 'p/www.example.com/d/index.html': 'abc' }, 0],
  [`${ABC}  ftp.example.com/d/index.html\n`, { 'p/ftp.example.com/other': '' }, 1],
  [`${ABC}  ftp.example.com/d/index.html\n`, {}, 0],
  [`url,md5\nwww.example.com/d/index.html,${ABC}\n`, {}, 0],
  [`url,md5\nwww.example.com/d/index.html,${ABC}\n`, { 'p/www.example.com/other': '' }, 1],
])('with --root, %j beside an equal index.html and %j exits with %i', (list, more, status) => {
  expect(
    treeIn(folder, { list, 'p/index.html': 'abc', ...more }).run('-c --root=p list').status,
  ).toBe(status);
});

test.each(LOOKALIKE_LISTS)('$title verifies, and fails with a damaged file', ({ text, files }) => {
  const intact = Object.fromEntries(files.map((name) => [name, name]));
  const statusWith = (damage) =>
    treeIn(folder, { list: text, ...intact, ...damage }).run('-c list').status;
  expect([statusWith({}), statusWith({ [files.at(-1)]: 'damaged' })]).toEqual([0, 1]);
});

test.each(['uncompressed_md5', 'unzipped_md5', 'raw_md5', 'content_md5'])(
  '%s is not checked against the archive before it',
  (label) => {
    const list = `file,md5,archive,${label}\na.txt,${ABC},a.txt.gz,${reference('content')}\n`;
    const tree = treeIn(folder, { list, 'a.txt': 'abc', 'a.txt.gz': 'packed' });
    const stderr = `md5-turbo: list: ${label}: not checked, as no file was found for these MD5s\n`;
    expect(tree.run('-c list')).toEqual({ status: 0, stdout: 'a.txt: OK\n', stderr });
  },
);

test('a note names an unchecked raw_md5 beside a path that has no extension', () => {
  const list = `file,md5,binary,raw_md5\na.txt,${ABC},bin/tool,${reference('tool')}\n`;
  const { stderr } = treeIn(folder, { list, 'a.txt': 'abc' }).run('-c list');
  expect(stderr).toContain('raw_md5: not checked');
});
