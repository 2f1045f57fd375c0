import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { Md5 } from 'md5-turbo/compat/smithy';
import { expect, onTestFinished, test, vi } from 'vitest';
import { reference, sampleBytes } from '../support/reference.js';

async function checkingServer() {
  const server = createServer(async (request, response) => {
    const intact = request.headers['content-md5'] === reference(await buffer(request), 'base64');
    response.writeHead(intact ? 200 : 400);
    response.end(intact ? '' : '<Error><Code>BadDigest</Code></Error>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server;
}

test("it serves as the md5 option of AWS's S3 client", async () => {
  const server = await checkingServer();
  const client = new S3Client({
    endpoint: `http://127.0.0.1:${server.address().port}`,
    region: 'us-east-1',
    forcePathStyle: true,
    defaultsMode: 'standard',
    credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
    maxAttempts: 1,
    md5: Md5,
  });
  onTestFinished(() => client.destroy());
  const Body = sampleBytes(100_000);
  const put = (more) =>
    client.send(new PutObjectCommand({ Bucket: 'bucket', Key: 'key', Body, ...more }));
  await expect(put({ ContentMD5: reference('other', 'base64') })).rejects.toHaveProperty(
    'name',
    'BadDigest',
  );

  // The client leaves Content-MD5 to a middleware, which takes the class from its settings.
  client.middlewareStack.add(
    (next) => async (args) => {
      const hasher = new client.config.md5();
      hasher.update(args.request.body);
      args.request.headers['content-md5'] = Buffer.from(await hasher.digest()).toString('base64');
      return next(args);
    },
    { step: 'build' },
  );
  const digest = vi.spyOn(Md5.prototype, 'digest');
  const key = sampleBytes(32);
  const arrived = once(server, 'request');
  const { $metadata } = await put({ SSECustomerAlgorithm: 'AES256', SSECustomerKey: key });
  const [{ headers }] = await arrived;
  expect($metadata.httpStatusCode).toBe(200);
  expect(headers['x-amz-server-side-encryption-customer-key-md5']).toBe(reference(key, 'base64'));
  expect(digest).toHaveBeenCalledTimes(2);
});
