// Uploads to Fastify, hashed in each of the ways that the manual shows.
import { createWriteStream, promises as fs, readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import multipart from '@fastify/multipart';
import Fastify from 'fastify';
import { md5Stream } from 'md5-turbo';
import { afterAll, expect, test } from 'vitest';
import { MIB, reference, sampleBytes, sleep } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const folder = scratchFolder();

const WAYS = {
  alone: (file) => md5Stream(file),
  piped: async (file, path) =>
    (await Promise.all([md5Stream(file), pipeline(file, createWriteStream(path))]))[0],
  async late(file, path) {
    const handle = await fs.open(path, 'w');
    await sleep(20);
    const [stored, hashed] = await Promise.allSettled([handle.writeFile(file), md5Stream(file)]);
    await handle.close();
    if (stored.reason ?? hashed.reason) throw stored.reason ?? hashed.reason;
    return hashed.value;
  },
};

const app = Fastify().register(multipart);
app.post('/:way/:name', async (request) => {
  const { file } = await request.file();
  const { way, name } = request.params;
  return WAYS[way](file, folder.at(name)).catch(({ message }) => message);
});
const url = await app.listen({ host: '127.0.0.1', port: 0 });
afterAll(() => [app.server.closeAllConnections(), app.close()][1]);

async function upload(way, bytes) {
  const body = new FormData();
  body.set('file', new Blob([bytes]));
  return (await fetch(`${url}/${way}/${way}-${bytes.length}`, { method: 'POST', body })).text();
}

test.each(['alone', 'piped'])("a file over Fastify's limit gets no digest: %s", async (way) => {
  const [within, over] = [sampleBytes(MIB), sampleBytes(MIB + 1)];
  expect(await upload(way, within)).toBe(reference(within));
  expect(await upload(way, over)).toMatch(/truncated.*limits\.fileSize/);
});

test.each([3, 500_000])('a file of %i bytes that writeFile has begun is refused', async (size) => {
  const bytes = sampleBytes(size);
  expect(await upload('late', bytes)).toMatch(/md5Transform/);
  expect(reference(readFileSync(folder.at(`late-${size}`)))).toBe(reference(bytes));
});
