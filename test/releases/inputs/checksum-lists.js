// Checksum lists like those that services and people write. Each is `{ title, text, files }`, where
// `files` are the names that it lists, in order. A file's content is its name. A list may also have
// `plainFiles`, which leaves out the second files whose names look like any other word, and
// `others`, which are files that exist and are not listed.
import { readFileSync } from 'node:fs';
import YAML from 'yaml';
import { combinations, digestOf } from '../scenario.js';

const table = (separator) => (records) =>
  [Object.keys(records[0]), ...records.map(Object.values)]
    .map((cells) => `${cells.join(separator)}\n`)
    .join('');

const NESTING_WRITERS = {
  JSON: (records) => JSON.stringify({ count: records.length, results: records }, null, 2),
  'JSON Lines': (records) => records.map((record) => `${JSON.stringify(record)}\n`).join(''),
  YAML: (records) => YAML.stringify({ files: records }),
};
const WRITERS = { CSV: table(','), TSV: table('\t'), ...NESTING_WRITERS };
const format = Object.keys(WRITERS);

/** These have all the fields of public services' records, and of some home-made ones. */
export const serviceLists = () =>
  readFileSync(new URL('../../checksum-files/records.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => {
      const { name, files } = JSON.parse(line);
      const { 'list.txt': text, ...listed } = files;
      return { title: `service, ${name}`, text, files: Object.keys(listed) };
    });

/** Cells that name no file, although most have a dot or a slash. */
const OTHER_CELLS = {
  deposited: (n) => `2024-03-0${n + 1}`,
  scanned_on: (n) => `0${n + 1}/11/2023`,
  harvested: (n) => `2024-03-01T09:15:0${n}.120Z`,
  curator: (n) => ['j.okafor', 'mlindqvist'][n],
  contact: () => 'data.desk@example.org',
  pipeline: (n) => `v2.${n}.1-rc.3`,
  landing_page: (n) => `https://example.org/datasets/41${n}/view.html`,
  locator: (n) => `s3://vault-eu:18c2f0a77b${n}-5be1d09c44aa`,
  accession: (n) => `GCF_00000140${n}.40`,
  doi: (n) => `10.5555/survey.77${n}`,
  rights: () => 'CC-BY-4.0',
  media: () => 'audio/x-flac',
  stage: () => 'approved',
};
const FURTHER_MD5S = [
  'md5_uncompressed',
  'content_md5sum',
  'etag',
  'streaminfo_md5',
  'legacy_zip_md5',
  'settings_hash',
  'fixity_md5',
];
/** The orders of the columns: the file, its MD5, the other cell and the further MD5. */
const ORDERS = [
  [0, 1, 2, 3],
  [0, 1, 3, 2],
  [2, 0, 1, 3],
];

/** A record of one file, which also has an MD5 of something else, or a repeat of its own. */
export const listsWithFurtherMd5 = () =>
  combinations({ format, cell: Object.keys(OTHER_CELLS), label: FURTHER_MD5S, order: ORDERS }).map(
    ({ format, cell, label, order }) => {
      const files = ['interview-01.flac', 'interview-02.flac'];
      const records = files.map((name, n) => {
        const fields = [
          ['filename', name],
          ['md5', digestOf(name)],
          [cell, OTHER_CELLS[cell](n)],
          [label, digestOf(label === 'fixity_md5' ? name : `inside ${name}`)],
        ];
        return Object.fromEntries(order.map((index) => fields[index]));
      });
      const title = `further MD5, ${format} ${Object.keys(records[0])}`;
      return { title, text: WRITERS[format](records), files };
    },
  );

/** The MD5 is given twice, and a file that it does not belong to stands between the two. */
export const listsWithRepeatedMd5 = () =>
  combinations({ format, label: ['checksum', 'hash', 'expected_md5'] }).map(({ format, label }) => {
    const [file, readme] = ['survey.csv', 'README.md'];
    const text = WRITERS[format]([{ file, md5: digestOf(file), readme, [label]: digestOf(file) }]);
    return { title: `repeated MD5, ${format} ${label}`, text, files: [file], others: [readme] };
  });

const FIRST_LABELS = [
  ['file', 'md5'],
  ['path', 'checksum'],
  ['bam', 'bam_md5'],
];
const SECOND_LABELS = [
  ['file2', 'md5_2'],
  ['mate', 'md5_2'],
  ['bai', 'index_md5'],
  ['index_file', 'checksum2'],
  ['sidecar', 'sidecar_md5'],
  ['captions', 'vtt_md5'],
  ['Begleitdatei', 'md52'],
];
/** The ends of the two names in a row. Without an extension, a name looks like any other word. */
const ENDINGS = [
  ['.bam', '.bam.bai'],
  ['_R1.fastq.gz', '_R2.fastq.gz'],
  ['-data', '-index'],
  ['-left/x.bam', '-right/x.bam'],
];

export const listsWithTwoFiles = () =>
  combinations({
    format,
    first: FIRST_LABELS,
    second: SECOND_LABELS,
    endings: ENDINGS,
    more: [{}, { curator: 'j.okafor' }],
  }).map(({ format, first, second, endings, more }) => {
    const rows = ['liver', 'lung'].map((stem) => endings.map((ending) => stem + ending));
    const records = rows.map(([one, other]) => ({
      [first[0]]: one,
      [first[1]]: digestOf(one),
      [second[0]]: other,
      [second[1]]: digestOf(other),
      ...more,
    }));
    const title = `two files, ${format} ${Object.keys(records[0])} ${endings}`;
    const files = rows.flat();
    const plainFiles = files.filter((name) => !name.endsWith('-index'));
    return { title, text: WRITERS[format](records), files, plainFiles };
  });

const MD5_FIELDS = {
  flat: (md5) => ({ md5 }),
  'in a map': (md5) => ({ hashes: { crc32: '0a1b2c3d', md5 } }),
  'in a list': (md5) => ({ checksums: [{ algorithm: 'MD5', value: md5 }] }),
};
const EMPTY_FIELDS = [
  { error: null },
  { error: '' },
  { error: false },
  { errors: [] },
  { note: null },
];

/** The reports of scanners, which have a field for what went wrong even when nothing did. */
export const reports = () =>
  combinations({
    format: Object.keys(NESTING_WRITERS),
    place: Object.keys(MD5_FIELDS),
    empty: EMPTY_FIELDS,
  }).map(({ format, place, empty }) => {
    const files = ['scan-1.tiff', 'scan-2.tiff'];
    const records = files.map((file) => ({ file, ...empty, ...MD5_FIELDS[place](digestOf(file)) }));
    const title = `report, ${format} with ${JSON.stringify(empty)} and the MD5 ${place}`;
    return { title, text: WRITERS[format](records), files };
  });

const YAML_STYLES = {
  usual: {},
  'no indent': { indentSeq: false, directives: true },
  'double quotes': { defaultStringType: 'QUOTE_DOUBLE', defaultKeyType: 'PLAIN' },
  'single quotes': { defaultStringType: 'QUOTE_SINGLE', defaultKeyType: 'PLAIN' },
  flow: { collectionStyle: 'flow' },
};
/** A YAML writer quotes, escapes or wraps most of these. */
const YAML_NAMES = {
  plain: 'tables/summary.csv',
  accents: 'café 数据.txt',
  'a colon': 'Minutes: March.txt',
  'a hash': 'take #2.wav',
  quotes: `Ann's "final" draft.txt`,
  'a bracket': '[2024] budget.ods',
  digits: '20240301',
  long: `${'Report of the working group on coastal erosion '.repeat(2)}in 2024.pdf`,
};

export const yamlLists = () =>
  combinations({ style: Object.keys(YAML_STYLES), name: Object.keys(YAML_NAMES) }).map(
    ({ style, name }) => {
      const files = ['first.txt', YAML_NAMES[name]];
      const outs = files.map((path) => ({ md5: digestOf(path), size: path.length, path }));
      const text = YAML.stringify({ outs }, YAML_STYLES[style]);
      return { title: `YAML style, ${style}, name ${name}`, text, files };
    },
  );

/** Lines of a name and a digest, one of whose names could also be a label. */
export const lineLists = () =>
  combinations({ gap: [': ', ' = ', '\t'], word: ['Build', 'README', 'id'] }).map(
    ({ gap, word }) => {
      const files = ['a.bam', 'b.bam', word];
      const text = files.map((name) => `${name}${gap}${digestOf(name)}\n`).join('');
      return { title: `lines, ${JSON.stringify(word + gap)}`, text, files };
    },
  );
