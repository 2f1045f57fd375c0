// The examples' real servers, with a relay in front that can harm a request or its answer.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, readdirSync, rmSync } from 'node:fs';
import { createServer, request as send } from 'node:http';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import * as S3 from '@aws-sdk/client-s3';
import { vi } from 'vitest';
import { freePort, untilAnswering } from '../support/ports.ts';
import { ROOT } from '../support/system.js';

export const MINIO = join(ROOT, 'test/programs/minio/bin/minio');

export const exampleArgs = (name) => ['--import', 'tsx', `examples/${name}/server.ts`];

export async function startExample(name, env) {
  const PORT = await freePort();
  const options = { env: { PATH: process.env.PATH, PORT, ...env }, stdio: 'ignore' };
  const child = spawn(process.execPath, exampleArgs(name), options);
  await untilAnswering(`http://127.0.0.1:${PORT}/`);
  return { port: PORT, url: `http://127.0.0.1:${PORT}/`, close: () => child.kill() };
}

export const post = (url, body) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

export const BUCKET = 'videos';
const CREDENTIALS = { accessKeyId: 'test-user', secretAccessKey: 'test-password' };

/** With these, the AWS SDK looks for no settings or credentials of the machine's. */
export const NO_AWS_ACCOUNT = {
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: 'true',
};

export const startS3Example = (endpoint, env) =>
  startExample('s3-upload', {
    ...NO_AWS_ACCOUNT,
    BUCKET,
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
    AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
    ...env,
  });

export const clientOf = (endpoint) =>
  new S3.S3Client({
    endpoint,
    credentials: CREDENTIALS,
    region: 'us-east-1',
    forcePathStyle: true,
    defaultsMode: 'standard',
    requestChecksumCalculation: 'WHEN_REQUIRED',
  });

/** Resolves once it has the bucket. */
export async function startMinio(folder) {
  const port = await freePort();
  const env = {
    HOME: folder,
    MINIO_ROOT_USER: CREDENTIALS.accessKeyId,
    MINIO_ROOT_PASSWORD: CREDENTIALS.secretAccessKey,
    MINIO_BROWSER: 'off',
    MINIO_UPDATE: 'off',
  };
  const args = ['server', '--quiet', '--address', `127.0.0.1:${port}`, join(folder, 'data')];
  const minio = spawn(MINIO, args, { env, stdio: 'ignore' });
  const client = clientOf(`http://127.0.0.1:${port}`);
  await vi.waitFor(() => client.send(new S3.CreateBucketCommand({ Bucket: BUCKET })), {
    timeout: 120_000,
    interval: 500,
  });
  return { port, client, close: () => minio.kill('SIGKILL') };
}

/** The relay also serves the page here, as a site would that has it under a route. */
export const PAGE_ROUTE = 'account/videos/new';

/**
 * `faults.before` sees each request, and may delay it, change its body, or say what to drop.
 * `faults.after` may delay its answer.
 */
export async function startRelay(port, faults) {
  async function relay(request, response) {
    const { method, headers } = request;
    const url = request.url === `/${PAGE_ROUTE}` ? '/' : request.url;
    const query = new URL(url, 'http://127.0.0.1').searchParams;
    const index =
      method === 'PUT' ? Number(query.get('index') ?? query.get('partNumber') - 1) : undefined;
    const body = await buffer(request);
    const drop = await faults.before({ url, index, body });
    if (drop === 'request') throw new Error('dropped');
    const [answer] = await once(
      send({ host: '127.0.0.1', port, method, path: url, headers, agent: false }).end(body),
      'response',
    );
    const answerBody = await buffer(answer);
    if (index !== undefined) faults.parts.push([index, answer.statusCode]);
    await faults.after?.({ url });
    if (drop === 'answer') throw new Error('dropped');
    response.writeHead(answer.statusCode, answer.headers).end(answerBody);
  }
  const server = createServer((...args) => relay(...args).catch(() => args[1].destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

async function chunkedUpload(folder, faults) {
  const server = await startExample('chunked-upload', { UPLOADS: folder });
  const relay = await startRelay(server.port, faults);
  const under = (name) => readdirSync(join(folder, name)).map((each) => join(folder, name, each));
  return {
    partSize: 4 * 2 ** 20,
    url: relay.url,
    read: (place) => createReadStream(join(folder, 'files', place.slice(0, 32))),
    leftovers: () => under('parts'),
    stored: () => under('files'),
    empty: () => under('files').map((path) => rmSync(path)),
    close: () => [relay, server].map(({ close }) => close()),
  };
}

async function s3Upload(folder, faults) {
  const minio = await startMinio(folder);
  const { client } = minio;
  const Bucket = BUCKET;
  // MinIO lists unfinished uploads only by their exact keys, so those are noted as they pass.
  const keys = new Set();
  const bucketRelay = await startRelay(minio.port, {
    parts: faults.parts,
    before(request) {
      if (/\?uploads=?($|&)/.test(request.url))
        keys.add(decodeURIComponent(request.url.split('?')[0].slice(Bucket.length + 2)));
      return request.index === undefined ? undefined : faults.before(request);
    },
  });
  const server = await startS3Example(bucketRelay.url, { URL_SECONDS: 4 });
  const relay = await startRelay(server.port, faults);
  const uploadsOf = async (Prefix) =>
    (await client.send(new S3.ListMultipartUploadsCommand({ Bucket, Prefix }))).Uploads ?? [];
  return {
    partSize: 8 * 2 ** 20,
    url: relay.url,
    read: async (Key) => (await client.send(new S3.GetObjectCommand({ Bucket, Key }))).Body,
    leftovers: async () => (await Promise.all([...keys].filter(Boolean).map(uploadsOf))).flat(),
    async stored() {
      const { Contents = [] } = await client.send(new S3.ListObjectsV2Command({ Bucket }));
      return Contents.filter(({ Key }) => keys.has(Key));
    },
    empty: () => keys.clear(),
    close: () => [relay, server, bucketRelay, minio].map(({ close }) => close()),
  };
}

export const EXAMPLES = { 'chunked-upload': chunkedUpload, 's3-upload': s3Upload };
