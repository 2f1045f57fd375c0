// Serves an example's page and its actions, on loopback only.
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { checkCount, type Fields, Refusal } from './checks.ts';

const MAX_JSON_SIZE = 2 ** 20;

/** By method and path, such as `POST /start`. Each resolves to the answer, which is sent as JSON. */
type Routes = Record<string, (fields: Fields, request: IncomingMessage) => Promise<object>>;

/** A POST has its fields in its body, and any other request in its query. */
async function fieldsOf(request: IncomingMessage, url: URL): Promise<Fields> {
  if (request.method !== 'POST') return Object.fromEntries(url.searchParams);
  // Another site's page can send a form here without asking first, but it cannot send this type.
  if (request.headers['content-type'] !== 'application/json') throw new Refusal('Send JSON.');
  checkCount('Content-Length', Number(request.headers['content-length']), MAX_JSON_SIZE);
  const body = await json(request).catch(() => Promise.reject(new Refusal('Send JSON.')));
  return { ...(body as Fields) };
}

export async function serve(page: URL, routes: Routes): Promise<void> {
  const html = await readFile(new URL('index.html', import.meta.url), 'utf8');
  const bundle = await build({
    entryPoints: [fileURLToPath(page)],
    bundle: true,
    format: 'esm',
    write: false,
  });

  async function answer(
    request: IncomingMessage,
  ): Promise<[status: number, type: string, body: string]> {
    const url = new URL(request.url ?? '/', 'http://127.0.0.1');
    const route = `${request.method} ${url.pathname}`;
    if (route === 'GET /') return [200, 'text/html', html];
    if (route === 'GET /page.js') return [200, 'text/javascript', bundle.outputFiles[0].text];
    if (!routes[route]) return [404, 'text/plain', 'Not found.'];
    const result = await routes[route](await fieldsOf(request, url), request);
    return [200, 'application/json', JSON.stringify(result)];
  }

  const server = createServer(async (request, response) => {
    const [status, type, body] = await answer(request).catch((error) => {
      if (error instanceof Refusal) return [400, 'text/plain', error.message] as const;
      console.error(`${request.method} ${request.url}: ${error}`);
      return [500, 'text/plain', 'The server failed. Its log says why.'] as const;
    });
    response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8` }).end(body);
  });
  server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
    console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  });
}
