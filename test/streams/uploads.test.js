// A real server that stores and hashes uploads, many at once.
import { once } from 'node:events';
import { createWriteStream, readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { md5Stream } from 'md5-turbo';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { MIB, reference, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();
const failures = [];

const STORES = {
  async 'hash-first'(upload, file) {
    const [digest] = await Promise.all([md5Stream(upload), pipeline(upload, file)]);
    return digest;
  },
  async 'pipe-first'(upload, file) {
    const [, digest] = await Promise.all([once(upload.pipe(file), 'close'), md5Stream(upload)]);
    return digest;
  },
  form: (upload, file) =>
    new Promise((resolve) => {
      const parser = busboy({ headers: upload.headers });
      upload.pipe(parser).on('file', (_, part) => resolve(STORES['hash-first'](part, file)));
    }),
};

const server = createServer((upload, response) => {
  const [, way, name] = upload.url.split('/');
  STORES[way](upload, createWriteStream(folder.at(name))).then(
    (digest) => response.end(digest),
    (error) => failures.push(error.code),
  );
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const url = `http://127.0.0.1:${server.address().port}`;
afterAll(() => server.close().closeAllConnections());

test.each(Object.keys(STORES))('uploads are stored and hashed whole: %s', async (way) => {
  const sizes = [0, 1, 1000, 70_000, MIB, 3 * MIB];
  const uploads = [...sizes, ...sizes, ...sizes].map(async (size, n) => {
    const bytes = sampleBytes(size, n + 1);
    const form = new FormData();
    form.set('file', new Blob([bytes]));
    const body = way === 'form' ? form : bytes;
    const response = await fetch(`${url}/${way}/${way}-${n}`, { method: 'POST', body });
    expect(await response.text()).toBe(reference(bytes));
    expect(reference(readFileSync(folder.at(`${way}-${n}`)))).toBe(reference(bytes));
  });
  await Promise.all(uploads);
});

test('an upload that is cut off gives no digest', async () => {
  const headers = { 'content-length': MIB };
  const upload = request(`${url}/pipe-first/cut`, { method: 'POST', headers }).on(
    'error',
    () => {},
  );
  upload.write('a start');
  await once(server, 'request');
  upload.destroy();
  await vi.waitFor(() => expect(failures).toEqual(['ECONNRESET']));
});

test('a request whose body Node is dropping is refused', async () => {
  const answering = createServer((_, response) => response.end());
  await once(answering.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => answering.close().closeAllConnections());
  const upload = request({ host: '127.0.0.1', port: answering.address().port, method: 'POST' });
  upload.on('error', () => {}).write('a');
  const [[incoming]] = await Promise.all([once(answering, 'request'), once(upload, 'response')]);
  const digest = md5Stream(incoming);
  upload.end('bc');
  await expect(digest).rejects.toThrow(/answered this request already/);
});
