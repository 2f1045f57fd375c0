// Prints a result of every kind of call, in every format and on both engines.
const { createReadStream, writeFileSync } = require('node:fs');
const api = require('md5-turbo');
const { parseChecksums } = require('md5-turbo/lists');
const { md5File, md5FileParts, md5Files, verifyFile } = require('md5-turbo/node');

const bytes = Uint8Array.from({ length: 700_000 }, (_, i) => i % 251);
const inputs = ['héllo', '🐜'.repeat(30), bytes, bytes.subarray(9), 'a', 'b'];
writeFileSync('sample', bytes);

async function collect(results) {
  const digests = [];
  for await (const { digest } of results) digests.push(digest);
  return digests;
}

const inFormat = (format) =>
  Promise.all([
    api.md5('héllo', { format }),
    api.md5('aMOpbGxv', { format, encoding: 'base64' }),
    api.md5Bits(bytes, 77, { format }),
    api.hmacMd5('key', bytes, { format }),
    api.Md5.restore(new api.Md5(bytes).save()).digest(format),
    api.md5Many(inputs, { format }),
    api.md5Many(new Set(inputs), { format }),
    api.md5Many(
      (function* () {
        yield* inputs;
      })(),
      { format },
    ),
    api.md5Stream(new Set(inputs), { format }),
    api.md5Stream(createReadStream('sample'), { format }),
    api.md5Parts(new Blob([bytes]), { format, partSize: 9999 }),
    collect(api.md5Blobs(new Set(inputs.map((input) => new Blob([input]))), { format })),
    md5File('sample', { format }),
    md5FileParts('sample', { format, partSize: 9999, threads: 2 }),
    collect(md5Files(new Set(['sample', 'everything.cjs']), { format })),
    require('md5')('héllo', { format }),
  ]);

async function onEngine(engine) {
  api.setEngine(engine);
  const found = {};
  for (const format of ['hex', 'base64', 'base64url', 'base32', 'binary', 'bytes'])
    found[format] = await inFormat(format);
  const { etag } = await md5FileParts('sample', { partSize: 2 ** 17 });
  const digest = api.md5('abc');
  const lists = [
    `${digest}  a\n${digest}  b`,
    `name,md5\n"a,b",${digest}`,
    `[{"file":"é","md5":"${digest}"}]`,
    `<f name="a" md5="${digest}"/>`,
    `file: a\nmd5: ${digest}`,
  ];
  const spark = require('spark-md5');
  found.others = [
    await verifyFile('sample', etag),
    await api.md5Stream(inputs, { signal: AbortSignal.abort() }).catch(({ name }) => name),
    api.sameDigest(digest, api.md5('abc', { format: 'base32' })),
    lists.map((list) => parseChecksums(Buffer.from(list))),
    require('js-md5').hmac.base64('key', 'héllo'),
    new spark().setState(new spark().append('é'.repeat(40)).getState()).end(true),
  ];
  return found;
}

onEngine('wasm').then(async (first) => console.log(JSON.stringify([first, await onEngine('js')])));
