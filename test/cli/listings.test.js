// A folder with many listed files, whose names are looked up in its listing.
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonLines, treeIn, utf8 } from '../support/command.js';
import { ABC } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();

test.each(['d', utf8('数据')])('the last entries in %s come out as they do alone', (top) => {
  const many = Array.from({ length: 80 }, (_, n) => `${top}/${n}`);
  const files = [...many, `${top}/${utf8('é')}`, `${top}/sub/a`];
  const tree = treeIn(folder, Object.fromEntries(files.map((name) => [name, 'abc'])));
  symlinkSync('0', tree.at(`${top}/link`));
  symlinkSync('gone', tree.at(`${top}/broken`));
  // The first of these is in Windows-1252, and its byte has the number of the character on the disk.
  const last = ['\xe9', 'link', 'sub', 'broken', 'gone'].map((name) => `${top}/${name}`);
  const resultsOf = (names) => {
    const input = names.map((name) => `${ABC}  ${name}\n`).join('');
    return jsonLines(tree.run('-c --json', { input }).stdout).slice(-last.length);
  };
  const results = resultsOf([...many, ...last]);
  expect(results).toEqual(resultsOf(last));
  expect(results.slice(1).map(({ status }) => status)).toEqual([
    'ok',
    'unreadable',
    'missing',
    'missing',
  ]);
});
