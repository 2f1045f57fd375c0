// Reports of a check whose rows also name a file that has no MD5, such as a log. YAML is left out,
// since it is read line by line, and such a name there is refused as a file without an entry.
import { describe, expect, test } from 'vitest';
import { ABC, reference } from '../support/reference.js';
import { verifies, wrongVerdicts } from './made-up-disk.js';
import { FORMATS } from './record-writers.js';

const DAMAGED = reference('damaged');

describe.each(['CSV', 'TSV', 'JSON'])('in %s', (format) => {
  const listOf = (record) => FORMATS[format](Object.keys(record), [Object.values(record)]);

  test.each([
    { output: 'logs/x.log', status: 'FAILED' },
    { manifest: 'sums.txt' },
    { output: 'differs' },
    { result: 'MD5 mismatch for x.bam' },
    { result_url: 'https://example.org/runs/7.html' },
  ])('a bare expected is for the own file, beside %j', (more) => {
    const list = listOf({ file: 'x.bam', md5: DAMAGED, ...more, expected: ABC });
    expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
    expect(verifies(list, new Map([['x.bam', 'damaged']]))).toBe(false);
  });

  test('expected_md5 counts beside the URL of a bundle', () => {
    const url = 'https://example.org/all.zip';
    const list = listOf({ file: 'x.bam', md5: DAMAGED, expected_md5: ABC, url });
    expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
  });

  describe.each([
    ['md5', 'expected_md5'],
    ['md5', 'expected_checksum'],
    ['checksum', 'expected_checksum'],
    ['Hash', 'ExpectedHash'],
  ])('under %s and %s', (found, expected) => {
    test.each([
      { status: 'FAILED' },
      { output: 'checksum did NOT match' },
      { message: 'mismatch in x.bam' },
      { status: 'FAILED', url: 'https://example.org/x.bam.md5' },
      { status: 'corrupt', url: 'https://example.org/x.bam.gz' },
    ])('a row that says %j is checked against the expected MD5', (more) => {
      const list = listOf({ file: 'x.bam', [found]: DAMAGED, [expected]: ABC, ...more });
      expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
    });

    test.each([
      { checked_by: 'j.smith' },
      { host: 'nas.example.com' },
      { zone: 'Europe/Berlin' },
      { output: 'OK' },
      { log: 'run.log' },
    ])('%j is no second file if the expected MD5 is the same or blank', (more) => {
      for (const value of [ABC, '']) {
        const list = listOf({ file: 'x.bam', [found]: ABC, [expected]: value, ...more });
        expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
      }
    });
  });

  test.each([
    { expected_etag: DAMAGED },
    { decoder: 'vp9', expected_checksum: DAMAGED },
    { title: 'test1', expected_hash: DAMAGED },
    { output: 'stdout', expected_md5: DAMAGED },
  ])('%j is not taken for a report', (more) => {
    const list = listOf({ file: 'x.bam', md5: ABC, ...more });
    expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
  });

  test('a bare expected does not replace an input_md5', () => {
    const list = listOf({ file: 'x.bam', input_md5: ABC, expected: DAMAGED });
    expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
  });

  describe.each(['md5', 'checksum'])('before %s', (found) => {
    test.each(['expected_etag', 'expected_checksum'])('%s is not taken for a report', (label) => {
      const list = listOf({ file: 'x.bam', [label]: DAMAGED, [found]: ABC });
      expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
    });

    test('the expected MD5 of a failed check counts', () => {
      const row = { file: 'x.bam', [`expected_${found}`]: ABC, [found]: DAMAGED, status: 'FAILED' };
      expect(wrongVerdicts(listOf(row), { 'x.bam': 'abc' })).toEqual([]);
    });

    test('an output keeps its expected MD5', () => {
      const output = { output: 'x.out', [`expected_${found}`]: reference('made') };
      const list = listOf({ ...output, file: 'x.bam', [found]: ABC });
      expect(wrongVerdicts(list, { 'x.bam': 'abc', 'x.out': 'made' })).toEqual([]);
    });
  });

  describe.each(['checksum', 'hash', 'actual_md5'])('beside %s', (found) => {
    test.each(['output', 'result', 'decoded'])('expected_md5 is for the %s before it', (label) => {
      const row = {
        file: 'x.bam',
        [found]: ABC,
        [label]: 'x.out',
        expected_md5: reference('made'),
      };
      expect(wrongVerdicts(listOf(row), { 'x.bam': 'abc', 'x.out': 'made' })).toEqual([]);
    });

    test('the output keeps expected_md5 in the row of a job that failed', () => {
      const row = { file: 'x.bam', [found]: ABC, output: 'x.out', expected_md5: reference('made') };
      const list = listOf({ ...row, status: 'failed' });
      expect(wrongVerdicts(list, { 'x.bam': 'abc', 'x.out': 'made' })).toEqual([]);
    });

    test('expected_md5 of a failed check is for the own file, also after a host name', () => {
      const row = { file: 'x.bam', [found]: DAMAGED, host: 'nas.example.com', expected_md5: ABC };
      expect(wrongVerdicts(listOf({ ...row, status: 'FAILED' }), { 'x.bam': 'abc' })).toEqual([]);
    });
  });

  test.each(['actual_md5', 'input_md5'])('beside %s, an output needs no extension', (found) => {
    const row = { file: 'x.c', [found]: ABC, output: 'prog', expected_md5: reference('made') };
    const verifiesWith = (prog) =>
      verifies(listOf(row), new Map(Object.entries({ 'x.c': 'abc', prog })));
    expect(['made', 'damaged'].map(verifiesWith)).toEqual([true, false]);
  });

  describe.each(['checksum', 'hash'])('beside a plain %s', (found) => {
    test.each([{ output: 'BAD' }, { executable: 'md5sum' }, { binary: 'tool' }])(
      '%j does not take expected_md5 from the own file',
      (word) => {
        const list = listOf({ file: 'x.bam', [found]: DAMAGED, ...word, expected_md5: ABC });
        expect(wrongVerdicts(list, { 'x.bam': 'abc' })).toEqual([]);
      },
    );
  });

  test('a bare expected replaces a checksum only if the row says that the check failed', () => {
    for (const row of [
      { checksum: ABC, expected: DAMAGED },
      { checksum: DAMAGED, expected: ABC, status: 'FAILED' },
    ])
      expect(wrongVerdicts(listOf({ file: 'x.bam', ...row }), { 'x.bam': 'abc' })).toEqual([]);
  });

  describe.each(['x.bam.md5', 'MD5SUMS.txt', 'logs/run.log'])('a row that names %s', (other) => {
    const listsWith = (md5) =>
      [
        { file: 'x.bam', md5, origin: other, expected_md5: ABC },
        { file: 'x.bam', md5, origin: other, expected_checksum: ABC },
        { File: 'x.bam', MD5: md5, 'Expected MD5': ABC, Status: 'done', Origin: other },
      ].map(listOf);

    test('checks only its own file if its two MD5s agree', () => {
      for (const list of listsWith(ABC))
        expect(wrongVerdicts(list, { 'x.bam': 'abc' }, { [other]: 'other' })).toEqual([]);
    });

    test('never passes on the MD5 that a damaged file was found to have', () => {
      const disks = [{ 'x.bam': 'damaged' }, { 'x.bam': 'damaged', [other]: 'other' }];
      for (const list of listsWith(DAMAGED))
        for (const disk of disks) expect(verifies(list, new Map(Object.entries(disk)))).toBe(false);
    });
  });
});
