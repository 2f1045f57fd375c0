// Each source carries a body to `use(stream, cut)`, called where a program would get the stream.
// `cut` breaks the transfer off in the way that is usual for that source.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import http2 from 'node:http2';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import zlib from 'node:zlib';
import cloneable from 'cloneable-readable';
import { Minipass } from 'minipass';
import stream2 from 'readable-stream2';
import stream3 from 'readable-stream3';
import stream4 from 'readable-stream4';
import { Header, Parser } from 'tar';
import tarStream from 'tar-stream';
import through2 from 'through2';
import undici from 'undici';

const ignore = () => {};

async function pour(chunks, target) {
  for await (const chunk of chunks) {
    if (target.destroyed || target.wasCut) return;
    if (!target.write(chunk)) await new Promise((resolve) => target.once('drain', resolve));
  }
  target.end();
}

const handlers = new Map();
const pathFor = (handler) => {
  const path = `/${handlers.size}`;
  handlers.set(path, handler);
  return path;
};

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

const byUrl = (request, response) => handlers.get(request.url)(request, response);
const http1Url = await listen(http.createServer(byUrl));
const compatibleUrl = await listen(http2.createServer(byUrl));
const coreUrl = await listen(
  http2.createServer().on('stream', (stream, headers) => handlers.get(headers[':path'])(stream)),
);

const http2Upload = (url) => (body, use) => {
  const session = http2.connect(url).on('error', ignore);
  const controller = new AbortController();
  const path = pathFor((stream) => use(stream, () => controller.abort()));
  const upload = session.request(
    { ':method': 'PUT', ':path': path },
    { signal: controller.signal },
  );
  pour(body.chunks(), upload.on('error', ignore));
  return () => session.destroy();
};

const passThrough = (Class) => (body, use) => {
  const stream = new Class();
  pour(body.chunks(), stream);
  use(stream, () => stream.destroy());
};

async function* archive(body) {
  const header = new Header({ path: 'entry', type: 'File', size: body.bytes.length, mode: 0o644 });
  header.encode();
  yield header.block;
  yield* body.chunks();
  yield Buffer.alloc(1024 + (-body.bytes.length & 511));
}

const folder = fs.mkdtempSync(join(tmpdir(), 'md5-turbo-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));

export const SOURCES = {
  file(body, use) {
    const path = join(folder, `${body.bytes.length}`);
    if (!fs.existsSync(path)) fs.writeFileSync(path, body.bytes);
    const read = (...args) => body.reach(stream.bytesRead).then(() => fs.read(...args));
    const stream = fs.createReadStream(path, { fs: { ...fs, read } });
    use(stream, () => stream.destroy());
    return () => stream.destroy();
  },
  'HTTP/1.1'(body, use) {
    const path = pathFor((request) => use(request, () => upload.destroy()));
    const upload = http.request(http1Url + path, { method: 'PUT', agent: false });
    pour(body.chunks(), upload.on('error', ignore));
    return () => upload.destroy();
  },
  'HTTP/2': http2Upload(coreUrl),
  'HTTP/2 request': http2Upload(compatibleUrl),
  zlib(body, use) {
    const [gzip, gunzip] = [zlib.createGzip({ level: 0 }), zlib.createGunzip()];
    pour(body.chunks(), gzip);
    use(gzip.pipe(gunzip), () => gzip.unpipe() && gunzip.end());
  },
  'Readable.from'(body, use) {
    const stream = Readable.from(body.chunks());
    use(stream, () => stream.destroy());
  },
  PassThrough: passThrough(PassThrough),
  'readable-stream 2': passThrough(stream2.PassThrough),
  'readable-stream 3': passThrough(stream3.PassThrough),
  'readable-stream 4': passThrough(stream4.PassThrough),
  through2(body, use) {
    const stream = through2((chunk, _encoding, done) => setImmediate(done, null, chunk));
    pour(body.chunks(), stream);
    use(stream, () => stream.destroy());
  },
  minipass(body, use) {
    const stream = new Minipass();
    pour(body.chunks(), stream);
    use(stream, () => stream.destroy(new Error('cut')));
  },
  cloneable(body, use) {
    const original = new PassThrough();
    pour(body.chunks(), original);
    use(cloneable(original), () => original.destroy(new Error('cut')));
  },
  tar(body, use) {
    const cut = () => Object.assign(parser, { wasCut: true }).end();
    const parser = new Parser({ onReadEntry: (entry) => use(entry, cut) });
    pour(archive(body), parser);
  },
  'tar-stream'(body, use) {
    const extract = tarStream.extract().on('error', ignore);
    extract.on('entry', (_header, entry) => use(entry, () => extract.destroy()));
    pour(archive(body), extract);
  },
  undici(body, use) {
    let answer;
    const path = pathFor((_request, response) => {
      answer = response;
      pour(body.chunks(), response.setHeader('content-length', body.bytes.length));
    });
    undici
      .request(http1Url + path, { reset: true })
      .then((response) => use(response.body, () => answer.destroy()));
    return () => answer.destroy();
  },
};
