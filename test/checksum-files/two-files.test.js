// Records that have a second file, with its own MD5.

import { parseChecksums } from 'md5-turbo/lists';
import { describe, expect, test } from 'vitest';
import { ours } from '../support/command.js';
import { ABC, reference } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { verifies, wrongVerdicts } from './made-up-disk.js';
import { FORMATS } from './record-writers.js';

const folder = scratchFolder();
const OF_A = '0cc175b9c0f1b6a831c399e269772661';

describe.each(Object.keys(FORMATS))('in %s', (format) => {
  const listOf = (header, row) => FORMATS[format](header.split(','), [row.split(',')]);
  const parse = (header, row) => parseChecksums(listOf(header, row));

  test('-c fails if either file is damaged', () => {
    const input = listOf('file,md5,bai,index_md5', `x.bam,${ABC},x.bai,${OF_A}`);
    const statusWith = (first, second) => {
      folder.write('x.bam', first);
      folder.write('x.bai', second);
      return ours(['-c'], { cwd: folder.path, input }).status;
    };
    expect(statusWith('abc', 'a')).toBe(0);
    expect(statusWith('abc', 'damaged')).toBe(1);
    expect(statusWith('damaged', 'a')).toBe(1);
  });

  /** Writes a row for each pair of names. In `order`, N and M are the names, and D and E their MD5s. */
  function listOfPairs(header, order, pairs) {
    const rows = pairs.map(([N, M]) => {
      const cells = { N, M, D: reference(N), E: reference(M) };
      return order.split(',').map((cell) => cells[cell] ?? cell);
    });
    return FORMATS[format](header.split(','), rows);
  }
  const filesOf = (names) => Object.fromEntries(names.flat().map((name) => [name, name]));
  /** Returns whether the list verifies with its files intact, and then with each one damaged. */
  const verdictsOnDamage = (list, names) =>
    [{}, ...names.map((name) => ({ [name]: 'damaged' }))].map((changes) =>
      verifies(list, new Map(Object.entries({ ...filesOf(names), ...changes }))),
    );

  const PLAINLY_TWO = [
    ['file,md5,mate,md5_2', 'N,D,M,E'],
    ['file,md5,mate,checksum2', 'N,D,M,E'],
    ['file,checksum,index_file,md5_2', 'N,D,M,E'],
    ['bam,checksum,url,bai_md5', 'N,D,M,E'],
    ['file,md5,url,md5_2', 'N,D,M,E'],
    ['path,checksum,index_file,md5_2', 'N,D,M,E'],
    ['bam,checksum,index,index_md5', 'N,D,M,E'],
    ['file,md5,original,original_md5', 'N,D,M,E'],
    ['file,sample,md5,size,mate,md5_2', 'N,S1,D,3,M,E'],
    ['file,md5,mate,md5_2,row_hash', `N,D,M,E,${ABC}`],
  ];
  const PERHAPS_TWO = [
    ['file,md5,bai,index_md5', 'N,D,M,E'],
    ['file,checksum,bai,index_md5', 'N,D,M,E'],
    ['file,bai,md5,index_md5', 'N,M,D,E'],
    ['file,md5,signature,signature_md5', 'N,D,M,E'],
    ['md5,file,index_md5,bai', 'D,N,E,M'],
    ['file,signature,md5,checksum2', 'N,M,D,E'],
    ['file,bai,md5,owner,index_md5,row_hash', `N,M,D,ann,E,${ABC}`],
  ];
  const NAMED_ALIKE = [
    ['x.bam', 'x.bai'],
    ['x.bam', 'x.bam.bai'],
    ['x_R1.fq', 'x_R2.fq'],
    ['left/x.bam', 'right/x.bam'],
    ['gz/x.csv.gz', 'raw/x.csv'],
  ];
  const WORDS = [
    ['x.bam', 'index'],
    ['tool', 'LICENSE'],
  ];
  const product = (layouts, pairs) =>
    layouts.flatMap((layout) => pairs.map((pair) => [...layout, pair]));

  test.each([
    ...product(PLAINLY_TWO, [...NAMED_ALIKE, ...WORDS]),
    ...product(PERHAPS_TWO, NAMED_ALIKE),
  ])('the text shows two files under %s (%s), with %s', (header, order, pair) => {
    const list = listOfPairs(header, order, [pair]);
    expect(parseChecksums(list).entries).toEqual(
      pair.map((name) => ({ name, digest: reference(name) })),
    );
    expect(wrongVerdicts(list, filesOf(pair))).toEqual([]);
  });

  test.each(PERHAPS_TWO)('only the disk shows two files under %s, in any row', (header, order) => {
    const list = listOfPairs(header, order, WORDS);
    expect(parseChecksums(list).entries.map(({ name }) => name)).toEqual(['x.bam', 'tool']);
    expect(wrongVerdicts(list, filesOf(WORDS))).toEqual([]);
  });

  test('a missing file is noticed however many rows come before the evidence', () => {
    const pairs = Array.from({ length: 1100 }, (_, n) => [`${n}.bam`, `index${n}`]);
    const list = listOfPairs('file,md5,bai,index_md5', 'N,D,M,E', pairs);
    const files = new Map(pairs.map(([name]) => [name, name]));
    expect(verifies(list, files)).toBe(true);
    expect(verifies(list, files.set('index1099', 'index1099'))).toBe(false);
  });

  test.each(['file,md5,mate,md5_2', 'file,checksum,mate,md5_2'])(
    'two files may have the same MD5 under %s',
    (header) => {
      const { entries } = parse(header, `tool,${ABC},LICENSE,${ABC}`);
      expect(entries.map(({ name }) => name)).toEqual(['tool', 'LICENSE']);
    },
  );

  test('a second file whose MD5 is lost fails the list', () => {
    const rows = [
      ['a.bam', ABC, 'a.bai', ABC.replace('9', '8')],
      ['b.bam', ABC, 'b.bai', '-'],
    ];
    const { problems } = parseChecksums(FORMATS[format](['file', 'md5', 'bai', 'index_md5'], rows));
    expect(problems[0].message).toContain('the MD5 is missing');
  });

  test('an MD5 that could belong to either of two files is refused', () => {
    const { problems } = parse('file,left,right,md5,md5_2', `x.bam,x.bai,x.csi,${ABC},${OF_A}`);
    expect(problems[0].message).toContain('it is unclear which file each MD5 belongs to');
  });

  test('two MD5s with an equal claim to the one file are refused', () => {
    const { problems } = parse('file,md5_before,md5_after', `x.bam,${ABC},${OF_A}`);
    expect(problems[0].message).toContain('it is unclear which file each MD5 belongs to');
  });

  test.each(['md5_uncompressed', 'content_md5sum', 'etag'])(
    'an existing file is never checked against %s',
    (label) => {
      const list = listOf(`file,md5,reference_file,${label}`, `x.bam,${ABC},hg38.fa,${OF_A}`);
      expect(wrongVerdicts(list, { 'x.bam': 'abc' }, { 'hg38.fa': 'other' })).toEqual([]);
    },
  );

  test.each([
    ['file,md5,readme,checksum', `x.bam,${ABC},README.md,${ABC}`],
    ['file,md5,readme,md5Hash', `x.bam,${ABC},README.md,kAFQmDzST7DWlj99KOF/cg==`],
    ['file,md5,readme,gz_md5', `x.bam,${ABC},README.md,${OF_A}`],
  ])('under %s, only the first MD5 is checked, against the first file', (header, row) => {
    const list = listOf(header, row);
    expect(wrongVerdicts(list, { 'x.bam': 'abc' }, { 'README.md': 'other' })).toEqual([]);
  });

  test.each([
    ['file,md5,url,expected_md5', 'https://example.org/x.bam'],
    ['file,md5,url,expected_md5', 'https://example.org/renamed.bam'],
    ['file,md5,path,expected_md5', './x.bam'],
    ['file,md5,location,expected_md5', '/mnt/archive'],
    ['file,md5,checked_on,expected_md5', '12/Jan/2026'],
    ['file,md5,output,expected_md5', 'mismatch'],
    ['file,md5,binary,expected_md5', 'false'],
    ['file,md5,url,expected_md5', 'https://example.org/get.php'],
  ])('a report under %s is checked against the expected MD5', (header, cell, ...status) => {
    const list = listOf(header, `${['x.bam', OF_A, cell, ABC, ...status]}`);
    const verifiesWith = (content) => verifies(list, new Map([['x.bam', content]]));
    expect(['abc', 'a'].map(verifiesWith)).toEqual([true, false]);
  });

  test.each([
    ['in/x.png', 'out/x.png'],
    ['x.png', 'out/x.png'],
    ['main.c', 'bin/main'],
    ['main.c', 'prog'],
  ])('expected_md5 is checked against the output in a row of %s and %s', (...pair) => {
    const list = listOfPairs('file,md5,output,expected_md5,status', 'N,D,M,E,done', [pair]);
    expect(verdictsOnDamage(list, pair)).toEqual([true, false, false]);
  });

  test.each([
    ['x.bam', 'hg38.fa'],
    ['x.csv', 'clean_x.csv'],
    ['x.csv', 'out/x.csv'],
    ['src/main.c', 'bin/main'],
  ])('the file before expected_md5 must be intact in a row of %s and %s', (...pair) => {
    for (const list of [
      listOfPairs('file,md5,target,expected_md5', 'N,D,M,E', [pair]),
      listOfPairs('file,md5,target,expected_md5,status', 'N,D,M,E,done', [pair]),
    ]) {
      const intact = filesOf(pair);
      const disks = [intact, { ...intact, [pair[1]]: 'damaged' }, { [pair[0]]: intact[pair[0]] }];
      const verdicts = disks.map((files) => verifies(list, new Map(Object.entries(files))));
      expect(verdicts).toEqual([true, false, false]);
    }
  });

  test.each([
    ['file,size,md5,output,expected_md5', 'N,17,D,M,E'],
    ['file,md5,output,size,expected_md5', 'N,D,M,17,E'],
    ['file,output,md5,expected_md5', 'N,M,D,E'],
    ['md5,file,expected_md5,golden', 'D,N,E,M'],
    ['file,md5,output,expected_checksum', 'N,D,M,E'],
    ['file,md5,output_file,expected_hash', 'N,D,M,E'],
    ['file,md5,output,expected_md5,status', 'N,D,M,E,unchanged'],
    ['file,md5,output,expected_md5,status', 'N,D,M,E,failed'],
  ])('expected_md5 belongs to the other file under %s, as in %s', (header, order) => {
    for (const other of ['a.flac', 'ref/take.yuv', '/opt/bin/main']) {
      const pair = ['a.wav', other];
      expect(wrongVerdicts(listOfPairs(header, order, [pair]), filesOf(pair))).toEqual([]);
    }
  });

  test.each([
    ['bgz_md5', 'a.vcf', 'a.vcf.bgz'],
    ['compressed_md5', 'a.csv', 'a.csv.lz4'],
    ['compressed_md5', 'a.bam', 'a.cram'],
    ['packed_md5', 'a.csv', 'a.rar'],
    ['encrypted_md5', 'a.csv', 'a.csv.pgp'],
    ['encrypted_md5', 'a.vcf.gz', 'a.vcf.gz.c4gh'],
  ])('%s is checked in a row of %s and %s', (label, ...pair) => {
    const list = listOfPairs(`file,md5,stored_as,${label}`, 'N,D,M,E', [pair]);
    expect(wrongVerdicts(list, filesOf(pair))).toEqual([]);
  });

  test.each(['x.csv', 'raw/x.csv'])('the original %s of a packed file need not exist', (name) => {
    const list = listOf('file,md5,source,md5_uncompressed', `x.csv.gz,${ABC},${name},${OF_A}`);
    const verifiesWith = (more) => verifies(list, new Map([['x.csv.gz', 'abc'], ...more]));
    const contents = [[], [[name, 'a']], [[name, 'damaged']]];
    expect(contents.map(verifiesWith)).toEqual([true, true, false]);
  });

  test.each([
    ['extracted,unzipped_md5', 'data.zip', 'data.csv'],
    ['extracted_file,md5_uncompressed', 'data.zip', 'data.csv'],
    ['contents,uncompressed_md5', 'x.fq.gz', 'x.fastq'],
    ['plain,decrypted_md5', 'x.gpg', 'x.csv'],
    ['member,uncompressed_md5', 'x.zip', 'data.csv'],
    ['original,uncompressed_md5', 'x.zip', 'x.csv'],
    ['output,uncompressed_md5', 'x.gz', 'x.csv'],
    ['csv,uncompressed_md5', 'x.zip', 'x.csv'],
    ['fastq,uncompressed_md5', 'x.fq.gz', 'x.fastq'],
    ['zip_contents,md5_uncompressed', 'x.zip', 'x.csv'],
    ['local_extracted,md5_uncompressed', 'x.zip', 'x.csv'],
    ['plaintext,md5_decrypted', 'x.txt.enc', 'x.txt.enc.dec'],
    ['unzipped,md5_uncompressed', 'x.zip', 'x.zip.out'],
    ['tar,md5_uncompressed', 'x.tgz', 'x.tar'],
    ['tar,md5_uncompressed', 'x.tbz2', 'x.tar'],
    ['executable,expected_md5', 'main.c', 'prog'],
    ['binary,expected_md5', 'main.c', 'prog'],
    ['out,expected_md5', 'main.c', 'prog'],
  ])('under %s, damage to %s or %s is found', (labels, ...pair) => {
    const list = listOfPairs(`file,md5,${labels}`, 'N,D,M,E', [pair]);
    expect(verdictsOnDamage(list, pair)).toEqual([true, false, false]);
  });

  describe.each([
    ['x.csv.gz', 'x.csv'],
    ['x.zip', 'x.csv'],
  ])('in a row of %s and %s', (...pair) => {
    test.each([
      ['content_type', 'text/csv'],
      ['contentEncoding', 'gzip'],
      ['uncompressed_size', '1.5MB'],
      ['output_format', 'csv'],
      ['member', 'j.smith'],
      ['sample', 'x'],
      ['source', 'https://example.org/x.csv'],
      ['output_log', 'x.log'],
      ['pdf', 'x.pdf'],
    ])('%s does not take md5_uncompressed from the extracted file', (label, cell) => {
      const header = `file,md5,${label},extracted,md5_uncompressed`;
      const row = [pair[0], reference(pair[0]), cell, pair[1], reference(pair[1])];
      expect(verdictsOnDamage(listOf(header, `${row}`), pair)).toEqual([true, false, false]);
    });
  });

  test.each([
    ['index', 'x.vcf.gz', 'x.vcf.gz.tbi'],
    ['tbi', 'x.vcf.gz', 'x.vcf.gz.tbi'],
    ['index', 'x.zip', 'x.json'],
    ['table_of_contents', 'x.zip', 'toc.txt'],
    ['decryption_key', 'x.bam.gpg', 'x.bam.gpg.key'],
    ['original', 'x.fq.gz', 'orig/x.fq.gz'],
  ])('the %s of %s is not checked against md5_uncompressed', (label, name, sidecar) => {
    const list = listOf(`file,md5,${label},md5_uncompressed`, `${name},${ABC},${sidecar},${OF_A}`);
    expect(wrongVerdicts(list, { [name]: 'abc' }, { [sidecar]: 'other' })).toEqual([]);
  });

  test('each of two packed copies takes the MD5 after it', () => {
    const names = ['x.csv', 'x.csv.gz', 'x.csv.gpg'];
    const row = names.flatMap((name) => [name, reference(name)]);
    const list = listOf('file,md5,archive,md5_compressed,secure,md5_encrypted', `${row}`);
    expect(verdictsOnDamage(list, names)).toEqual([true, false, false, false]);
  });

  test('a note names an expected_checksum that was not checked', () => {
    folder.write('x.bam', 'abc');
    const input = listOf('file,md5,expected_checksum', `x.bam,${ABC},${OF_A}`);
    expect(ours(['-c', '--quiet'], { cwd: folder.path, input }).stderr).toContain(
      'expected_checksum: not checked',
    );
  });

  test('one note names a column that was not checked, unless it repeats the MD5', () => {
    folder.write('x.bam', 'abc');
    const run = (digest) => {
      const row = ['x.bam', ABC, 'flac', digest];
      const input = FORMATS[format](['file', 'md5', 'codec', 'audio_md5'], [row, row]);
      return ours(['-c', '--quiet'], { cwd: folder.path, input });
    };
    const stderr =
      "md5-turbo: 'standard input': audio_md5: not checked, as no file was found for these MD5s\n";
    expect(run(OF_A)).toEqual({ status: 0, stdout: '', stderr });
    expect(run(ABC)).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test.each([
    ['file,sample,md5,md5_uncompressed,url', `x.bam,S1,${ABC},${OF_A},https://a.org/get?id=1.a`],
    ['file,md5,sample,md5_uncompressed', `x.bam,${ABC},S1,${OF_A}`],
    ['file,md5,owner,previous_md5', `x.bam,${ABC},ann,${OF_A}`],
    ['file,md5,owner,etag', `x.bam,${ABC},ann,${OF_A}`],
    ['file,sample,md5,hash', `x.bam,S1,${ABC},${OF_A}`],
    ['file,sample,md5,md5_2', `x.bam,S1,${ABC},${ABC}`],
    ['file,md5,reference,md5_remote', `x.bam,${ABC},hg38.fa,${ABC}`],
    ['file,url,md5,md5_2', `x.bam,https://a.org/x.bam,${ABC},${OF_A}`],
    ['file,md5,size,md5_2', `x.bam,${ABC},3,${OF_A}`],
  ])("a second MD5 of the record's only file is passed over under %s", (header, row) => {
    const { entries, problems } = parse(header, row);
    expect([entries, problems]).toEqual([[{ name: 'x.bam', digest: ABC }], undefined]);
  });
});

test.each(Object.keys(FORMATS))(
  'in %s, records whose labels are all unknown keep their pairs',
  (format) => {
    const labels = ['bam', 'bam_md5', 'mate', 'md5_2', 'curator'];
    const rows = ['liver', 'lung'].map((stem) => [
      `${stem}-data`,
      ABC,
      `${stem}-index`,
      OF_A,
      'j.okafor',
    ]);
    const entries = rows.flatMap(([data, , index]) => [
      { name: data, digest: ABC },
      { name: index, digest: OF_A },
    ]);
    for (const count of [4, 5]) {
      const list = FORMATS[format](
        labels.slice(0, count),
        rows.map((row) => row.slice(0, count)),
      );
      expect(parseChecksums(list).entries).toEqual(entries);
    }
  },
);
