// The main calls, on a Node that has no Blob, no web streams and no SIMD.
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { Md5, md5, md5Many, md5Stream } from 'md5-turbo';
import MD5 from 'md5-turbo/compat/md5.js';
import { parseChecksums } from 'md5-turbo/lists';
import { md5File, md5FileParts, md5FileSync, md5Files, md5Transform } from 'md5-turbo/node';

const require = createRequire(import.meta.url);
const hasher = new Md5();
const passing = createReadStream('abc').pipe(md5Transform(hasher));
const found = [
  md5('abc'),
  md5Many(new Array(8).fill('abc'))[7],
  new MD5().update('abc').digest('hex'),
  await md5Stream(passing),
  hasher.hexdigest(),
  await md5File('abc'),
  md5FileSync('abc'),
  (await md5FileParts('abc', { threads: 2 })).etag,
  parseChecksums(Buffer.from(`${md5('abc')}  é`)).entries[0].digest,
  await require('md5-turbo').md5Stream(['abc']),
  await require('md5-turbo/compat/md5-file')('abc'),
];
for await (const { digest } of md5Files(['abc'])) found.push(digest);
console.log(JSON.stringify(found));
