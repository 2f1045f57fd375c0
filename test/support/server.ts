import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css',
};

export interface Server {
  readonly url: string;
  close(): void;
}

/**
 * Serves `pages`, and behind them the files under `root`, on loopback. A `csp` in the query
 * becomes that response's Content-Security-Policy.
 */
export async function serve(root: string, pages: Record<string, string> = {}): Promise<Server> {
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');
    const path = pathname.replace(/\/$/, '/index.html');
    const body = pages[path] ?? (await readFile(join(root, path)).catch(() => undefined));
    const csp = searchParams.get('csp');
    response.writeHead(body === undefined ? 404 : 200, {
      'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
      ...(csp && { 'content-security-policy': csp }),
    });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
