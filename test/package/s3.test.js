// The S3 recipe as it is written, against MinIO on loopback.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import * as S3 from '@aws-sdk/client-s3';
import * as api from 'md5-turbo';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { examplesUnder } from '../docs/pages.js';
import { freePort } from '../support/ports.ts';
import { MIB, reference, referenceParts, sampleBytes, sleep } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';
import { PROGRAMS } from './install.js';

const [RECIPE] = examplesUnder('docs/recipes.md', 'An S3 multipart upload');
const AsyncFunction = (async () => {}).constructor;
const recipe = new AsyncFunction(
  'S3',
  '{ md5Parts, sameDigest }',
  's3',
  'file',
  'console',
  RECIPE.replace(/^import .*$/gm, ''),
);

const folder = scratchFolder();
const credentials = { accessKeyId: 'test-user', secretAccessKey: 'test-password' };
const Bucket = 'videos';
const bytes = sampleBytes(50 * MIB);
let server;
let client;

beforeAll(async () => {
  const address = `127.0.0.1:${await freePort()}`;
  const env = {
    HOME: folder.path,
    MINIO_ROOT_USER: credentials.accessKeyId,
    MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
    MINIO_BROWSER: 'off',
    MINIO_UPDATE: 'off',
  };
  const args = ['server', '--quiet', '--address', address, folder.at('data')];
  server = spawn(join(PROGRAMS, 'minio/bin/minio'), args, { env, stdio: 'ignore' });
  client = new S3.S3Client({
    endpoint: `http://${address}`,
    region: 'us-east-1',
    forcePathStyle: true,
    defaultsMode: 'standard',
    credentials,
  });
  await vi.waitFor(() => client.send(new S3.CreateBucketCommand({ Bucket })), {
    timeout: 120_000,
    interval: 500,
  });
});
afterAll(() => {
  client?.destroy();
  server?.kill('SIGKILL');
});

/** Resolves to what the recipe printed, and how many parts were under way at once. */
async function upload(file, changePart = () => {}) {
  let [pending, maxPending, printed] = [0, 0];
  async function send(command) {
    if (!(command instanceof S3.UploadPartCommand)) return client.send(command);
    changePart(command.input);
    maxPending = Math.max(maxPending, ++pending);
    await sleep(1000);
    return client.send(command).finally(() => pending--);
  }
  const log = (value) => {
    printed = value;
  };
  await recipe(S3, api, { send }, file, { log });
  return { printed, maxPending };
}

const get = (Key) => client.send(new S3.GetObjectCommand({ Bucket, Key }));

test('it sends four parts at once, and predicts the ETag', async () => {
  expect(await upload(new File([bytes], 'video'))).toEqual({ printed: true, maxPending: 4 });
  const { ETag, Body } = await get('video');
  expect(ETag).toBe(`"${referenceParts(bytes, 8 * MIB).etag}"`);
  expect(reference(await Body.transformToByteArray())).toBe(reference(bytes));
});

test.each(['', 'abc'])('it uploads the small file %j', async (text) => {
  expect((await upload(new File([text], 'small'))).printed).toBe(true);
  expect(await (await get('small')).Body.transformToString()).toBe(text);
});

test('a part that is damaged on its way aborts the upload', async () => {
  const damage = ({ PartNumber, Body }) => {
    if (PartNumber === 2) Body[0] ^= 1;
  };
  await expect(upload(new File([bytes], 'damaged'), damage)).rejects.toMatchObject({
    name: 'BadDigest',
  });
  const { Uploads = [] } = await client.send(
    new S3.ListMultipartUploadsCommand({ Bucket, Prefix: 'damaged' }),
  );
  expect(Uploads).toEqual([]);
  await expect(get('damaged')).rejects.toMatchObject({ name: 'NoSuchKey' });
});
