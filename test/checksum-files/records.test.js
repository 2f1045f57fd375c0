// Records with all the fields that services write. None of them has a second file.
import { readFileSync } from 'node:fs';
import { parseChecksums } from 'md5-turbo/lists';
import { expect, test } from 'vitest';
import { reference } from '../support/reference.js';
import { wrongVerdicts } from './made-up-disk.js';
import { FORMATS } from './record-writers.js';
import { FLAT, factsOf, NESTED } from './services.js';

const NAMES = ['a-1.0.tar.gz', 'b-1.0.tar.gz'];
const FILES = Object.fromEntries(NAMES.map((name) => [name, name]));

function expectTwoEntries(list, bystanders) {
  const { entries, problems } = parseChecksums(list);
  expect(entries).toEqual(NAMES.map((name) => ({ name, digest: reference(name) })));
  expect(problems).toBeUndefined();
  expect(wrongVerdicts(list, FILES, bystanders)).toEqual([]);
}

const STORED = readFileSync(new URL('records.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(STORED)('$name lists two files, whatever else is on the disk', ({ files }) => {
  expectTwoEntries(files['list.txt'], { 'hg38.fa': '', 'README.md': '', 'x.flac': '' });
});

const sortedByKey = (record) =>
  Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));

test.each(Object.keys(NESTED))('%s lists two files, also with sorted keys', (service) => {
  const records = NAMES.map(factsOf).map(NESTED[service]);
  expectTwoEntries(JSON.stringify({ data: records }, null, 1));
  expectTwoEntries(JSON.stringify(records.map(sortedByKey)));
});

test.each(Object.keys(FLAT).flatMap((service) => Object.keys(FORMATS).map((as) => [service, as])))(
  '%s lists two files in %s',
  (service, format) => {
    const records = NAMES.map(factsOf).map(FLAT[service]);
    expectTwoEntries(FORMATS[format](Object.keys(records[0]), records.map(Object.values)));
  },
);

test.each([null, false, '', 'retried'])(
  'a record with the error %j keeps its nested MD5',
  (error) => {
    const records = NAMES.map((file) => ({ file, error, hashes: { md5: reference(file) } }));
    expectTwoEntries(JSON.stringify(records));
  },
);
