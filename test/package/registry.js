// A registry on loopback, with the packed tarballs and the real packages that they replace.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { inject } from 'vitest';
import { DROP_INS } from '../../build/drop-ins/table.ts';
import { ROOT } from '../support/system.js';
import { dropInTarball } from './install.js';

const manifestIn = (folder) =>
  JSON.parse(
    folder.endsWith('.tgz')
      ? execFileSync('tar', ['-xzOf', folder, 'package/package.json'])
      : readFileSync(join(folder, 'package.json')),
  );
const INSTALLED = Object.keys(JSON.parse(readFileSync(join(ROOT, 'package-lock.json'))).packages);

function tarballOf(folder) {
  if (folder.endsWith('.tgz')) return readFileSync(folder);
  const name = basename(folder);
  const args = ['-cz', `--exclude=${name}/node_modules`, '-C', dirname(folder), name];
  return execFileSync('tar', args, { maxBuffer: 2 ** 28 });
}

/** `own` maps more names to their folders. */
export async function startRegistry(own) {
  const named = { ...own, 'md5-turbo': inject('tarball') };
  for (const { name } of DROP_INS) named[`@md5-turbo/${name}`] = dropInTarball(name);
  const tarballs = new Map();

  function describe(name, url) {
    const folders = named[name]
      ? [named[name]]
      : INSTALLED.filter((path) => `/${path}`.endsWith(`/node_modules/${name}`)).map((path) =>
          join(ROOT, path),
        );
    const packument = { name, 'dist-tags': {}, versions: {}, time: {} };
    for (const folder of folders) {
      const { version, dependencies } = manifestIn(folder);
      const path = `/${name}/-/${basename(name)}-${version}.tgz`;
      if (!tarballs.has(path)) tarballs.set(path, tarballOf(folder));
      const hash = (algorithm, encoding) =>
        createHash(algorithm).update(tarballs.get(path)).digest(encoding);
      const dist = {
        tarball: url + path,
        shasum: hash('sha1', 'hex'),
        integrity: `sha512-${hash('sha512', 'base64')}`,
      };
      packument.versions[version] = { name, version, dependencies, dist };
      packument.time[version] = '2020-01-01T00:00:00.000Z';
      packument['dist-tags'].latest = version;
    }
    return folders.length > 0 && JSON.stringify(packument);
  }

  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url);
    const body = tarballs.get(path) ?? describe(path.slice(1), `http://${request.headers.host}`);
    const type = tarballs.has(path) ? 'octet-stream' : 'json';
    response
      .writeHead(body ? 200 : 404, { 'content-type': `application/${type}` })
      .end(body || '{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}
