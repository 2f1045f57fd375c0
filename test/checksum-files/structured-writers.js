// Lists with a structure, as archives, stores and spreadsheets write them. They take any names.
// Each takes the facts of the files, and `needsRoot` names those with another machine's paths.
import { reference } from '../support/reference.js';

const quoted = (cell) => `"${`${cell}`.replaceAll('"', '""')}"`;
const csvCell = (separator) => (cell) =>
  `${cell}`.includes(separator) || /["\n]/.test(cell) ? quoted(cell) : cell;
const xml = (text) =>
  text.replace(/[&<>"]/g, (char) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' }[char]};`);
const yaml = (text) => (/^[\w.-]+$/.test(text) ? text : `'${text.replaceAll("'", "''")}'`);
const base64 = ({ md5 }) =>
  /^[0-9a-f]{32}$/.test(md5) ? Buffer.from(md5, 'hex').toString('base64') : md5;
const inPairs = (files) => files.flatMap((file, n) => (n % 2 ? [] : [[file, files[n + 1]]]));
const each =
  (head, item, foot = '') =>
  (files) =>
    `${head}${files.map(item).join('\n')}\n${foot}`;
const json = (shape, indent) => (files) => JSON.stringify(shape(files), null, indent);

const table =
  (
    header,
    row,
    {
      separator = ',',
      cell = csvCell(separator),
      above = [],
      end = '\n',
      rows = (files) => files,
    } = {},
  ) =>
  (files) =>
    [...above, header, ...rows(files).map(row)]
      .map((cells) => cells.map(cell).join(separator) + end)
      .join('');
const TSV = { separator: '\t' };

const inventoryRow = (bucket, f) => [
  bucket,
  encodeURIComponent(f.name).replaceAll('%20', '+'),
  f.size,
  '2026-01-02T03:04:05.000Z',
  f.md5,
  'STANDARD',
];

export const STRUCTURED = {
  CSV: table(['file', 'size', 'md5'], (f) => [f.name, f.size, f.md5]),
  'CSV, digest first': table(['MD5', 'Name', 'Notes'], (f) => [
    f.md5,
    f.name,
    'two\nlines, see a.txt',
  ]),
  'CSV saved by a spreadsheet': table(
    ['FILE NAME', 'MD5 CHECKSUM', ''],
    (f) => [f.name, f.md5, ''],
    {
      separator: ';',
      above: [
        ['Delivery 7', '', ''],
        ['', '', ''],
      ],
      end: '\r\n',
    },
  ),
  'CSV, all quoted': table(['id', 'path', 'checksum'], (f) => [reference(f.name), f.name, f.md5], {
    cell: quoted,
  }),
  'CSV with a source column': table(['source', 'file', 'md5'], (f) => ['other.bin', f.name, f.md5]),
  'CSV with a source path': table(['source_path', 'filename', 'md5'], (f) => [
    '/mnt/old/other.bin',
    f.name,
    f.md5,
  ]),
  "CSV with another machine's path": table(['full_path', 'relative_path', 'md5'], (f) => [
    `/no/such/folder/${f.name}`,
    f.name,
    f.md5,
  ]),
  'CSV with an index beside each file': table(['file', 'index_path', 'md5'], (f) => [
    f.name,
    'index/other.idx',
    f.md5,
  ]),
  'CSV with a status column': table(['file', 'md5', 'md5_status'], (f) => [f.name, f.md5, 'valid']),
  'CSV with a footer': each(
    'file,size,md5\n',
    (f) => [f.name, f.size, f.md5].map(csvCell(',')).join(),
    ',,\nPrepared by the archive,,\n',
  ),
  'digests, a time and a name, without a header': each('', (f) =>
    [f.md5, f.sha1, '2026-01-02T03:04:05Z', f.name].join(';'),
  ),
  'a sample sheet': table(
    ['sample', 'fastq_1', 'fastq_2', 'md5_1', 'md5_2'],
    ([a, b]) => ['s', a.name, b?.name ?? '', a.md5, b?.md5 ?? ''],
    { rows: inPairs },
  ),
  GDC: table(
    ['id', 'filename', 'md5', 'size', 'state'],
    (f) => ['76b7651a-1b32-59a4-0880-e4f29afd94f3', f.name, f.md5, f.size, 'released'],
    TSV,
  ),
  GIAB: table(
    ['FASTQ', 'FASTQ_MD5', 'PAIRED_FASTQ', 'PAIRED_FASTQ_MD5', 'NIST_SAMPLE_NAME'],
    ([a, b]) => [
      `ftp://ftp.example.org/${a.name}`,
      a.md5,
      b ? `ftp://ftp.example.org/${b.name}` : '',
      b?.md5 ?? '',
      'HG002',
    ],
    { ...TSV, rows: inPairs },
  ),
  ENA: table(
    ['run_accession', 'fastq_bytes', 'fastq_md5', 'fastq_ftp', 'submitted_md5', 'submitted_ftp'],
    (pair) => {
      const joined = (value) => pair.filter(Boolean).map(value).join(';');
      return [
        'RUN1',
        joined((f) => f.size),
        joined((f) => f.md5),
        joined((f) => `ftp.example.org/vol1/${f.name}`),
        '',
        '',
      ];
    },
    { ...TSV, rows: inPairs },
  ),
  'an S3 inventory': each('', (f) => inventoryRow('my.bucket.org', f).map(quoted).join()),
  'an S3 inventory, saved by a spreadsheet': each('', (f) =>
    inventoryRow('my-bucket', f).join(';'),
  ),
  'Markdown, two digests in a cell': each(
    '| File | Checksums |\n|---|---|\n',
    (f) => `| ${f.name} | MD5: ${f.md5}<br>SHA256: ${f.sha256} |`,
  ),
  'Markdown, with a second table': each(
    '| File | MD5 |\n|---|---|\n',
    (f) => `| ${f.name} | ${f.md5} |`,
    '\n| Platform | Supported |\n|---|---|\n| Linux | yes |\n',
  ),
  'Markdown, a table for each file': each(
    '',
    (f) => `| File | ${f.name} |\n|---|---|\n| Size | ${f.size} |\n| MD5 | ${f.md5} |\n`,
  ),
  'Markdown release notes': each(
    '# Release 2\n\nTo verify, compare the checksum.\n\n| Download | Size | MD5 |\n|:--|--:|---|\n',
    (f) => `| [\`${f.name}\`](https://example.org/x.zip) | 1 KB | \`${f.md5}\` |`,
    '\nThanks, all.\n',
  ),
  'aligned columns': each(
    'Name      Size   MD5\n----      ----   ---\n',
    (f) => `${f.name}      ${f.size}   ${f.md5}`,
  ),
  'JSON on one line': json((files) => Object.fromEntries(files.map((f) => [f.name, f.md5]))),
  'JSON, name to record': json(
    (files) => ({
      files: Object.fromEntries(files.map((f) => [f.name, { size: f.size, md5: f.md5 }])),
    }),
    1,
  ),
  'JSON, digests under a key that repeats': json((files) =>
    files.map((f) => ({ name: f.name, properties: { contentLength: f.size, contentMd5: f.md5 } })),
  ),
  'JSON, nested digests': json(
    (files) =>
      files.map((f) => ({
        name: f.name,
        author: { name: 'A' },
        hashes: { sha1: f.sha1, md5: f.md5 },
      })),
    2,
  ),
  'JSON, typed digests': json((files) =>
    files.map((f) => ({
      path: f.name,
      checksums: [
        { type: 'sha-256', checksum: f.sha256 },
        { type: 'MD5', checksum: f.md5 },
      ],
    })),
  ),
  Zenodo: json((files) => ({
    id: 1,
    title: 'Data',
    files: files.map((f) => ({
      id: reference(f.name),
      key: f.name,
      checksum: `md5:${f.md5}`,
      links: { self: 'https://example.org/f/content' },
    })),
  })),
  'an S3 listing in XML': each(
    '<?xml version="1.0"?>\n<ListBucketResult><Name>bucket</Name>',
    (f) => `<Contents><Key>${xml(f.name)}</Key><ETag>&quot;${f.md5}&quot;</ETag></Contents>`,
    '</ListBucketResult>',
  ),
  'the Internet Archive': each(
    '<files>\n',
    (f) =>
      `<file name="${xml(f.name)}" source="original"><md5>${f.md5}</md5><crc32>1234abcd</crc32></file>`,
    `<file name="x_files.xml"><md5>${reference('')}</md5><summation>md5</summation></file></files>`,
  ),
  MHL: each(
    '<hashlist version="1.1"><creatorinfo><name>A</name></creatorinfo>\n',
    (f) =>
      `<hash>\n<file>${xml(f.name)}</file>\n<md5>${f.md5}</md5>\n<hashdate>2026-01-02T03:04:05Z</hashdate>\n</hash>`,
    '</hashlist>',
  ),
  'ASC MHL': each(
    '<hashlist><hashes>\n',
    (f) =>
      `<hash><path size="${f.size}">${xml(f.name)}</path><md5 action="original">${f.md5}</md5></hash>`,
    `<directoryhash><path>sub</path><content><md5>${reference('')}</md5></content></directoryhash></hashes></hashlist>`,
  ),
  'ASC MHL, after a move': each(
    '<hashlist><hashes>\n',
    (f) =>
      `<hash><path>${xml(f.name)}</path><previousPath>old/clip.mov</previousPath><md5>${f.md5}</md5></hash>`,
    '</hashes></hashlist>',
  ),
  METS: each(
    '<mets:mets xmlns:mets="m"><mets:fileSec>\n',
    (f) =>
      `<mets:file ID="f" MIMETYPE="text/plain" CHECKSUM="${f.md5}" CHECKSUMTYPE="MD5"><mets:FLocat LOCTYPE="URL" xlink:href="file://./${xml(f.name)}"/></mets:file>`,
    '</mets:fileSec></mets:mets>',
  ),
  FCIV: each(
    '<?xml version="1.0" encoding="utf-8"?>\r\n<FCIV>',
    (f) =>
      `<FILE_ENTRY><name>${xml(f.name.replaceAll('/', '\\'))}</name><MD5>${base64(f)}</MD5></FILE_ENTRY>`,
    '</FCIV>',
  ),
  'a ROM list in XML': each(
    '<?xml version="1.0"?>\n<!DOCTYPE datafile PUBLIC "a" "b">\n<datafile><game name="Game">',
    (f) => `<rom name="${xml(f.name)}" size="${f.size}" md5="${f.md5}"/>`,
    '</game></datafile>',
  ),
  'a ROM list': each(
    'game (\n\tname "Game"\n',
    (f) => `\trom ( name "${f.name}" size ${f.size} md5 ${f.md5} )`,
    ')\n',
  ),
  DVC: each(
    'outs:\n',
    (f) => `- md5: ${f.md5}\n  size: ${f.size}\n  hash: md5\n  path: ${yaml(f.name)}`,
  ),
  "DVC, with the stage's own MD5": each(
    `md5: ${reference('stage')}\nouts:\n`,
    (f) => `- md5: ${f.md5}\n  path: ${yaml(f.name)}`,
  ),
  'YAML with comments': each(
    '# Inputs\nfiles:\n',
    (f) => `  - name: '${f.name.replaceAll("'", "''")}' # input\n    md5: ${f.md5} # checked`,
  ),
  'dvc.lock': each(
    "schema: '2.0'\nstages:\n  train:\n    cmd: python train.py\n    deps:\n",
    (f) =>
      `    - path: ${yaml(f.name)}\n      hash: md5\n      md5: ${f.md5}\n      size: ${f.size}`,
    `    outs:\n    - path: sub\n      md5: ${reference('')}.dir\n`,
  ),
  'YAML, name to record': each(
    'files:\n',
    (f) => `  ${yaml(f.name)}:\n    md5: ${f.md5}\n    size: ${f.size}`,
  ),
  'Markdown headings': each(
    '# Downloads\n\n',
    (f) => `### \`${f.name}\`\n\n- **MD5:** \`${f.md5}\`\n- **SHA-1:** \`${f.sha1}\`\n`,
  ),
  'Markdown bullets': each('## Files\n\n', (f) => `- \`${f.name}\`: \`${f.md5}\``),
  "md5sum's lines": each('', (f) => `${f.md5}  ${f.name}`),
  'clear-signed lines': each(
    '-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n',
    (f) => `${f.md5} *${f.name}`,
    '-----BEGIN PGP SIGNATURE-----\n\niQEzBAEBCAAdFiEE\n=ab12\n-----END PGP SIGNATURE-----\n',
  ),
  'name and digest in brackets': each('', (f) => `${f.name}(${f.md5})`),
  'name, label and digest': each('', (f) => `${f.name} MD5: ${f.md5}`),
  'FILE:PATH:DIGEST': each('', (f) => `FILE:${f.name}:${f.md5}`),
};

export const needsRoot = (layout) => /GIAB|ENA/.test(layout);
