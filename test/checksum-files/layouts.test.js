// The command on each layout in test/checksum-files/layouts, and on the rules that they follow.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ABC, reference } from '../support/reference.js';
import { sampleOrAll } from '../support/sample.js';
import { CLI, scratchFolder } from '../support/system.js';
import { FILES, FIXTURES } from './fixtures.js';

const folder = scratchFolder();
let made = 0;

function check(files, list, args = ['list']) {
  const base = `${made++}`;
  for (const [name, content] of Object.entries({ ...files, [args.at(-1)]: list }))
    folder.write(`${base}/${name}`, content);
  const options = { cwd: folder.at(base), encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, '-c', ...args], options);
  return {
    status,
    verified:
      stdout
        .match(/^.*(?=: OK$)/gm)
        ?.map((name) => name.replace('./', ''))
        .sort() ?? [],
    stderr,
  };
}

test.each(sampleOrAll(FIXTURES, 12))('%s verifies its three files', (_, list) => {
  // The audit shows that each entry has led to its own file.
  expect(check(FILES, list, ['--audit=.', 'list'])).toMatchObject({
    status: 0,
    verified: Object.keys(FILES),
  });
});

const OTHER = reference('other');
const json = JSON.stringify;

test.each([
  ['a key', json({ LICENSE: ABC, lib: { LICENSE: OTHER } })],
  ['a key below "files"', json({ files: { LICENSE: ABC, lib: { LICENSE: OTHER } } })],
  ['a key of YAML', `LICENSE: ${ABC}\nlib:\n  LICENSE: ${OTHER}\n`],
  [
    'an object with children',
    json({
      name: 'project',
      children: [
        { name: 'LICENSE', md5: ABC },
        { name: 'lib', children: [{ name: 'LICENSE', md5: OTHER }] },
      ],
    }),
  ],
])('%s that nests is a folder', (_, list) => {
  const files = { LICENSE: 'abc', 'lib/LICENSE': 'other' };
  expect(check(files, list)).toMatchObject({ status: 0, verified: Object.keys(files) });
  expect(check({ LICENSE: 'abc' }, list.replace(OTHER, ABC)).status).toBe(1);
});

test.each([
  [
    'two files in a cell',
    `| File | MD5 |\n|---|---|\n| \`a\`<br>\`b\` | \`${ABC}\`<br>\`${OTHER}\` |\n`,
    /not understood/,
  ],
  ['text after the XML', `<file name="a" md5="${ABC}"/>\nb,${OTHER}`, /not understood/],
  [
    'a label that is a file',
    json({ id: OTHER, files: [{ path: 'a', md5: ABC }] }),
    /label or a file's name/,
  ],
  [
    'a row that starts with its empty digest',
    `${ABC};3;a.txt\n;5;b.txt\n`,
    /line 2: the MD5 is missing/,
  ],
  [
    'a row without a digest whose name is a file',
    `file,md5\na,${ABC}\nb,\n`,
    /line 3: it names a file/,
  ],
])('a list with %s fails', (_, list, cause) => {
  const { status, stderr } = check({ a: 'abc', 'a.txt': 'abc', b: 'other', id: 'other' }, list);
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
});

test.each([
  ['a table on its side', `|  HeadObject  |\n|  ContentLength |  3 |\n|  ETag  |  "${ABC}"  |\n`],
  ['labels in Chinese', `文件：a.txt\nMD5值：${ABC}\n\n文件：b.txt\nMD5值：${OTHER}\n`],
  [
    'names in Chinese over plain MD5s',
    `文件名: a.txt\n大小: 3\nMD5: ${ABC}\n\n文件名: b.txt\n大小: 5\nMD5: ${OTHER}\n`,
  ],
  ['whole JSON that lacks a comma', `{"a.txt": "${ABC}" "b.txt": "${OTHER}"}`],
])('%s gets one message, which says what to write', (_, list) => {
  const { status, stderr } = check({ 'a.txt': 'abc', 'b.txt': 'other' }, list);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(
      /^.*(two spaces and NAME: .*#converting-a-list shows how|as md5sum does)\n$/,
    ),
  ]);
});

test("half of another algorithm's wrapped digest is no MD5", () => {
  const list = `${ABC}  a.txt\nSHA256 hash of a.txt:\n${OTHER}\n${reference('more')}\n`;
  expect(check({ 'a.txt': 'abc' }, list)).toMatchObject({ status: 0, verified: ['a.txt'] });
});

test('--strict takes a file that is called by one space', () => {
  const result = check({ a: 'abc', ' ': 'abc' }, `${ABC}  a\n${ABC}   \n`, ['--strict', 'l.md5']);
  expect(result).toEqual({ status: 0, verified: [' ', 'a'], stderr: '' });
});
