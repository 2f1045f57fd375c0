// The recipe for Uppy as it stands in the manual, with the real Uppy against MinIO.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer, json } from 'node:stream/consumers';
import * as S3 from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { build } from 'esbuild';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { exampleProject, examplesUnder } from '../docs/pages.js';
import { BROWSERS, launch } from '../support/browsers.ts';
import { MIB, reference, sampleBytes } from '../support/reference.js';
import { BUCKET as Bucket, clientOf, startMinio, startRelay } from './upload-servers.js';

const folder = exampleProject();
const [RECIPE] = examplesUnder('docs/recipes.md', 'Upload to S3 with Uppy');
const SURROUNDINGS = `const [url, [file]] = ['/sign', document.querySelector('input').files];
  const console = { log: (text) => { window.printed = text; } };`;

const faults = { parts: [] };
const signed = [];
let minio;
let relay;
let server;

function commandFor({ method, key: Key, uploadId: UploadId, partNumber: PartNumber, md5 }) {
  const commands = UploadId
    ? {
        PUT: S3.UploadPartCommand,
        POST: S3.CompleteMultipartUploadCommand,
        GET: S3.ListPartsCommand,
      }
    : {
        PUT: S3.PutObjectCommand,
        POST: S3.CreateMultipartUploadCommand,
        HEAD: S3.HeadObjectCommand,
      };
  return new commands[method]({ Bucket, Key, UploadId, PartNumber, ContentMD5: md5 });
}

beforeAll(async () => {
  minio = await startMinio(folder.at('minio'));
  relay = await startRelay(minio.port, faults);
  const signer = clientOf(relay.url);
  const { outputFiles } = await build({
    stdin: { contents: SURROUNDINGS + RECIPE, resolveDir: folder.path },
    bundle: true,
    format: 'esm',
    write: false,
  });
  server = createServer(async (request, response) => {
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    if (request.url === '/recipe.js') return send('text/javascript', outputFiles[0].text);
    if (request.url !== '/sign') return send('text/html', '<!doctype html><input type="file">');
    const fields = await json(request);
    signed.push(fields);
    await faults.beforeSigning(fields);
    send(
      'application/json',
      JSON.stringify({ url: await getSignedUrl(signer, commandFor(fields)) }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
});
beforeEach(() => {
  Object.assign(faults, { parts: [], before() {}, beforeSigning() {} });
  signed.length = 0;
});
afterAll(() => {
  server?.close().closeAllConnections();
  relay?.close();
  minio?.close();
});

describe.each(BROWSERS)('in %s', (name) => {
  let browser;
  let page;
  beforeAll(async () => {
    browser = await launch(name);
    page = await browser.newPage();
  });
  afterAll(() => browser?.close());

  /** Resolves to what the recipe prints. */
  async function upload(bytes) {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await (await page.$('input')).uploadFile(folder.write(`${bytes.length}/é video.bin`, bytes));
    return page.evaluate("import('/recipe.js').then(() => window.printed)");
  }

  const sizes = name === 'chromium' ? [0, 3, 8 * MIB, 16 * MIB + 5] : [8 * MIB + 5];
  test.each(sizes)('a file of %i bytes is stored, and each part has its MD5', async (size) => {
    const bytes = sampleBytes(size);
    expect(await upload(bytes)).toBe('Uploaded');
    const digests = Array.from({ length: Math.ceil(size / (8 * MIB)) }, (_, index) =>
      reference(bytes.subarray(index * 8 * MIB, (index + 1) * 8 * MIB), 'base64'),
    );
    expect(signed.filter(({ partNumber }) => partNumber).map(({ md5 }) => md5)).toEqual(digests);
    const { Body } = await minio.client.send(
      new S3.GetObjectCommand({ Bucket, Key: signed[0].key }),
    );
    expect(reference(await buffer(Body))).toBe(reference(bytes));
  });

  if (name !== 'chromium') return;

  test('a part that is damaged on its way is refused', async () => {
    faults.before = ({ index, body }) => void (index === 0 && body.fill(0, 0, 9));
    expect(await upload(sampleBytes(100))).toMatch(/BadDigest/);
  });

  test('an object with another ETag fails the upload', async () => {
    faults.beforeSigning = ({ method, key: Key }) =>
      method === 'HEAD' && minio.client.send(new S3.PutObjectCommand({ Bucket, Key, Body: 'abc' }));
    expect(await upload(sampleBytes(100))).toMatch(`The stored ETag is "${reference('abc')}"`);
  });
});
