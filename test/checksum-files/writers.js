// How tools and people write checksum lists. Each takes files as `{ name, content }`.
import { createHash } from 'node:crypto';
import { reference, referenceParts } from '../support/reference.js';

const upper = (text) => text.toUpperCase();
const pairs = (hex, gap) => hex.match(/../g).join(gap);

export function factsOf({ name, content }) {
  const other = (algorithm) => createHash(algorithm).update(content).digest('hex');
  return {
    name,
    size: Buffer.byteLength(content),
    md5: reference(content),
    MD5: upper(reference(content)),
    base64: reference(content, 'base64'),
    base64url: reference(content, 'base64url'),
    etag: referenceParts(Buffer.from(content), 2 ** 23).etag,
    sha1: other('sha1'),
    sha256: other('sha256'),
  };
}

const each =
  (line, { head = '', end = '\n', foot = '' } = {}) =>
  (files) =>
    head + files.map((file) => line(factsOf(file)) + end).join('') + foot;

const asJson = (shape) => (files) => JSON.stringify(shape(files.map(factsOf)), null, 2);

function gpg({ name, MD5 }) {
  const groups = MD5.match(/../g);
  const indent = ' '.repeat(name.length + 2);
  return `${name}: ${groups.slice(0, 8).join(' ')}  ${groups.slice(8, 13).join(' ')}\n${indent}${groups.slice(13).join(' ')}`;
}

export const LAYOUTS = {
  base64: each((f) => `${f.base64}  ${f.name}`),
  base64url: each((f) => `${f.base64url} *${f.name}`),
  'base64, tagged': each((f) => `MD5 (${f.name}) = ${f.base64}`),
  ETags: each((f) => `${f.etag}  ${f.name}`),
  'quoted ETags': each((f) => `"${f.etag}"\t${f.name}`),
  'name, equals': each((f) => `${f.name}=${f.MD5}`, { end: '\r\n' }),
  'name, tab': each((f) => `${f.name}\t${f.md5}`, { head: 'File\tChecksum\n' }),
  'name, colon': each((f) => `${f.name}: ${f.md5}`),
  'name, dash': each((f) => `${f.name} - ${f.md5}`),
  'name, padded': each((f) => `${f.name.padEnd(60)}${f.md5}`),
  'name, label': each((f) => `${f.name} (MD5: ${f.md5})`),
  'a sentence': each((f) => `MD5 checksum of ${f.name} is ${f.md5}`),
  'name, size, digest': each((f) => `${f.name} ${f.size} ${f.md5}`),
  'name, digest, size': each((f) => `${f.name}\t${f.md5}\t${f.size} bytes`),
  'digest, comma': each((f) => `${f.md5},${f.name}`),
  'digest, star': each((f) => `${f.md5}*${f.name}`),
  'digest, prefixed': each((f) => `md5:${f.md5} ${f.name}`),
  'digest, 0x': each((f) => `0x${f.MD5} ${f.name}`),
  'digest, dashes': each((f) => `${pairs(f.MD5, '-')} ${f.name}`),
  'digest, colons': each((f) => `${f.name} ${pairs(f.md5, ':')}`),
  'no-break spaces': each((f) => `${f.md5}\u00a0\u00a0${f.name}`),
  'CR line ends': each((f) => `${f.md5}  ${f.name}`, { end: '\r', head: '# a Mac\r' }),
  'NUL line ends': each((f) => `${f.md5}  ${f.name}`, { end: '\0' }),
  Debian: each((f) => ` ${f.md5} ${`${f.size}`.padStart(8)} ${f.name}`, {
    head: 'Suite: stable\nMD5Sum:\n',
  }),
  'a Debian source package': each((f) => ` ${f.md5} ${f.size} ${f.name}`, { head: 'Files:\n' }),
  'Debian packages': each(
    (f) =>
      `Package: p\nDescription-md5: ${reference('text')}\nFilename: ${f.name}\nSize: ${f.size}\nMD5sum: ${f.md5}\nSHA256: ${f.sha256}\n`,
  ),
  'md5deep with sizes': each((f) => `${`${f.size}`.padStart(10)}  ${f.md5}  ${f.name}`),
  hashdeep: each((f) => `${f.size},${f.md5},${f.sha256},${f.name}`, {
    head: '%%%% HASHDEEP-1.0\n%%%% size,md5,sha256,filename\n## by hand\n',
  }),
  'RHash, BSD lines': each(
    (f) =>
      `MD4   (${f.name}) = ${reference(f.name)}\nMD5   (${f.name}) = ${f.md5}\nSHA1  (${f.name}) = ${f.sha1}`,
  ),
  'RHash, several digests': each((f) => `${f.name}  1234ABCD  ${f.MD5}  ${upper(f.sha1)}`),
  gpg: each(gpg),
  'gpg, all digests': each(
    (f) =>
      `${f.name}:    MD5 = ${pairs(f.MD5, ' ')}\n${f.name}: SHA256 = ${upper(f.sha256)
        .match(/.{8}/g)
        .join(' ')
        .replace(/^(.{35}) /, '$1\n     ')}`,
  ),
  certutil: each(
    (f) =>
      `MD5 hash of ${f.name}:\r\n${f.md5}\r\nCertUtil: -hashfile command completed successfully.\r`,
  ),
  'certutil, older': each(
    (f) =>
      `MD5 hash of file ${f.name}:\r\n${pairs(f.md5, ' ')}\r\nCertUtil: -hashfile command completed successfully.\r`,
  ),
  'certutil, German': each(
    (f) =>
      `MD5-Hash von ${f.name}:\r\n${f.md5}\r\nCertUtil: -hashfile-Befehl wurde erfolgreich ausgeführt.\r`,
  ),
  gsutil: each(
    (f) =>
      `Hashes [base64] for ${f.name}:\n\tHash (crc32c):\t\tAAAAAA==\n\tHash (md5):\t\t${f.base64}`,
  ),
  'PowerShell table': each((f) => `MD5             ${f.MD5}       ${f.name}`, {
    head: '\nAlgorithm       Hash       Path\n---------       ----       ----\n',
  }),
  'PowerShell list': each(
    (f) => `Algorithm : MD5\r\nHash      : ${f.MD5}\r\nPath      : ${f.name}\r\n\r`,
  ),
  'PowerShell CSV': each((f) => `"MD5","${f.MD5}","${f.name}"`, {
    head: '#TYPE FileHash\n"Algorithm","Hash","Path"\n',
  }),
  'CSV with more columns': each((f) => `${f.name};${f.size};2026-01-02 03:04;${f.md5};approved`, {
    head: 'name;size;date;md5;state\n',
  }),
  s3cmd: each((f) => `2026-01-02 03:04  ${`${f.size}`.padStart(9)}  ${f.md5}  ${f.name}`),
  Markdown: each((f) => `| ${f.name} | \`${f.md5}\` |`, { head: '| File | MD5 |\n|---|---|\n' }),
  'labelled blocks': each(
    (f) => `File: ${f.name}\nSize: ${f.size} bytes\nMD5: ${f.MD5}\nSHA1: ${f.sha1}\n`,
    { head: 'Downloads for release 1.2\n\n' },
  ),
  'a name above each digest': each((f) => `${f.name}\n${f.md5}`),
  'a name below each digest': each((f) => `${f.md5}\n${f.name}\n`),
  'a JSON map': asJson((files) => Object.fromEntries(files.map((f) => [f.name, f.md5]))),
  'an S3 listing': asJson((files) => ({
    Contents: files.map((f) => ({ Key: f.name, ETag: `"${f.md5}"`, Size: f.size })),
  })),
  'JSON lines': each((f) => JSON.stringify({ name: f.name, size: f.size, md5: f.md5 })),
  'a title with a digest': each((f) => `${f.name}: ${f.md5}`, {
    head: `Made from build number: ${reference('build')}\n`,
  }),
};
