// Stores each file of a form, and prints its digest or that it failed.
import { createWriteStream } from 'node:fs';
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { Md5, md5Stream } from 'md5-turbo';
import { md5Transform } from 'md5-turbo/node';

const store = {
  async md5Transform(file, sink) {
    const hasher = new Md5();
    await pipeline(file, md5Transform(hasher), sink);
    return hasher.hexdigest();
  },
  md5Stream: async (file, sink) => (await Promise.all([md5Stream(file), pipeline(file, sink)]))[0],
}[process.argv[2]];

const server = createServer((request, response) => {
  const form = busboy({ headers: request.headers });
  form.on('file', async (_field, file, { filename }) => {
    const outcome = await store(file, createWriteStream(filename)).catch(() => 'error');
    console.log(JSON.stringify({ [filename]: outcome }));
    response.end();
  });
  pipeline(request, form).catch(() => {});
});
server.listen(0, '127.0.0.1', () => console.log(`${server.address().port}`));
