// A file that is given as a list by mistake is refused without a search of the disk for its words.
import { createCipheriv } from 'node:crypto';
import { expect, test } from 'vitest';
import { Parser } from '../../src/checksum-files/parser.ts';
import { ABC } from '../support/reference.js';

const STEP = 2 ** 16;

function read(bytes) {
  const asked = [];
  const reader = new Parser({ files: { find: (name) => void asked.push(name) } });
  let at = 0;
  for (; at < bytes.length && !reader.isBinary; at += STEP)
    reader.read(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  return { asked, bytesRead: at };
}

const logOf = (lines) =>
  Array.from({ length: lines }, (_, n) => `12:00 opened line${n}.txt: done\n`).join('');

test('binary data is given up early', () => {
  const key = Buffer.alloc(16);
  const noise = createCipheriv('aes-128-ctr', key, key).update(Buffer.alloc(2 ** 23));
  const { asked, bytesRead } = read(noise);
  expect(bytesRead).toBeLessThan(2 ** 21);
  expect(asked).toEqual([]);
});

test('of a long text, only the lines near an entry are searched for names', () => {
  const { asked } = read(Buffer.from(`${logOf(5000)}: lost.txt\n${ABC}  a.txt\n`));
  expect(asked).toContain('lost.txt');
  expect(asked.filter((name) => /line\d{1,3}\./.test(name))).toEqual([]);
});
