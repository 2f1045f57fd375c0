// Checksum lists as people have them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ours, utf8 } from '../support/command.js';
import { ABC, MIB, reference } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const cwd = folder.path;
const NAME = 'crème – brûlée.txt';
const OTHER = reference('other');
folder.write('notes.txt', 'abc');
folder.write(NAME, 'other');

const PLAIN = `${ABC}  notes.txt\n${OTHER}  ${NAME}\n`;
const CRLF = PLAIN.replaceAll('\n', '\r\n');

function check(list, name = 'list.md5', flags = ['--strict']) {
  folder.write(name, list);
  return ours(['-c', ...flags, name], { cwd });
}

test.each([
  ['CRLF', CRLF],
  ['a byte-order mark', `\ufeff${CRLF}`],
  ['two lists joined', `\ufeff${CRLF.replace('\n', '\n\ufeff')}`],
  ['UTF-16 from PowerShell', Buffer.from(`\ufeff${CRLF}`, 'utf16le')],
  ['UTF-16, big-endian', Buffer.from(`\ufeff${CRLF}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(CRLF, 'utf16le')],
  ['Windows-1252', Buffer.from(CRLF.replace('–', '\x96'), 'latin1')],
  ['upper case and stars', `${ABC.toUpperCase()} *notes.txt\n${OTHER.toUpperCase()} *${NAME}`],
  ['one space', PLAIN.replaceAll('  ', ' ')],
  ['BSD and OpenSSL lines', `MD5 (notes.txt) = ${ABC}\nMD5(${NAME})= ${OTHER}\n`],
  ['comments', `; made on Windows\r\n# release\r\n\r\n${CRLF}`],
  ['Windows paths', CRLF.replaceAll('  ', ' *.\\')],
  ['decomposed accents', PLAIN.normalize('NFD')],
])('a list with %s verifies both files', (_, list) => {
  const { status, stdout, stderr } = check(list);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const shown = Buffer.from(stdout, 'latin1').toString().normalize().replaceAll('.\\', '');
  expect(shown).toBe(`notes.txt: OK\n${NAME}: OK\n`);
});

test('a stored list with every form of line that was released verifies', () => {
  for (const name of ['back\\slash', 'line\nbreak']) folder.write(name, 'abc');
  const { status, stdout } = check(
    readFileSync(new URL('../fixtures/list-version-1.md5', import.meta.url)),
  );
  expect([status, stdout.match(/: OK\n/g).length]).toEqual([0, 6]);
});

test('each folder on a path may compose its accents differently', () => {
  folder.write(`${'é'.normalize('NFD')}/ü/${'ñ'.normalize('NFD')}`, 'abc');
  expect(check(`${ABC}  é\\${'ü'.normalize('NFD')}\\ñ\n`).status).toBe(0);
});

test('the name exactly as written comes first', () => {
  folder.write('x/y', 'abc');
  folder.write('x\\y', 'other');
  folder.write('ö', 'abc');
  folder.write('ö'.normalize('NFD'), 'other');
  const name = 'ö'.normalize('NFD');
  expect(check(`${ABC}  x\\y\n${ABC}  ${name}\n`).stdout).toBe(
    utf8(`x\\y: FAILED\n${name}: FAILED\n`),
  );
});

test('a bare digest in NAME.md5 checks NAME, and is malformed elsewhere', () => {
  folder.write('sub/data', 'abc');
  expect(check(`${ABC}\r\n`, 'sub/data.md5')).toEqual({
    status: 0,
    stdout: 'sub/data: OK\n',
    stderr: '',
  });
  expect(check(OTHER, 'sub/data.md5').status).toBe(1);
  expect(check(ABC, 'notes.txt.sum').stderr).toMatch(/no properly formatted/);
});

test.each([
  ['sha1', (digest) => `${digest}  notes.txt`, 'SHA-1'],
  ['sha256', (digest) => `${digest}  notes.txt`, 'SHA-256'],
  ['sha512', (digest) => `SHA512 (notes.txt) = ${digest}`, 'SHA512'],
])('a list by %s is named for what it is', (algorithm, lineOf, name) => {
  const line = lineOf(createHash(algorithm).update('abc').digest('hex'));
  const { status, stderr } = check(`${line}\n`, 'list', []);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${name} digests`)]);
});

test.each(['', '# nothing\n', '\n\n'])('the list %j never passes', (list) => {
  expect(check(list, 'list', ['--ignore-missing', '--status']).status).toBe(1);
});

test('a line over 1 MiB is malformed, and the next is read', () => {
  const { stdout, stderr } = check(`${ABC}  ${'x'.repeat(MIB)}\n${ABC}  notes.txt\n`, 'list', [
    '-w',
  ]);
  expect([stdout, stderr]).toEqual([
    'notes.txt: OK\n',
    expect.stringContaining('list: 1: improperly'),
  ]);
});

test.each([
  'garbage',
  'not a checksum',
  'b.txt',
  'Size: 12',
  'File: b.txt',
  '900150983cd24fb0d6963f7d28e17f72',
])('-w warns of the line %j in its place', (line) => {
  const entry = '900150983cd24fb0d6963f7d28e17f72  a\n';
  folder.write('a', 'abc');
  folder.write('list', `${line}\n${entry}${line}\n${entry}`);
  const warning = (n) => `md5-turbo: list: ${n}: improperly formatted MD5 checksum line\n`;
  expect(ours(['-c', '-w', 'list'], { cwd: folder.path, redirect: '2>&1' }).stdout).toBe(
    `${warning(1)}a: OK\n${warning(3)}a: OK\nmd5-turbo: WARNING: 2 lines are improperly formatted\n`,
  );
});

test.each([
  '[{ "file": "a", "sha256": "DIGEST" }]',
  '{ "a.txt": "DIGEST" }',
  '{ "files": { "a.txt": { "hash": "sha256:DIGEST" } } }',
  '<files><file name="a" sha256="DIGEST"/></files>',
  '- file: a\n  sha256: DIGEST',
])('%s is refused with the name of its algorithm', (text) => {
  const input = text.replace(
    'DIGEST',
    'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  );
  expect(ours(['-c'], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('SHA-256'),
  });
});
