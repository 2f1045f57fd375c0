// The main job on a server: storing and hashing many form uploads at once, some of which break off.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { MIB, reference, sampleBytes } from '../support/reference.js';
import { ROOT, run } from '../support/system.js';
import { installedProject } from './install.js';

const project = installedProject();
symlinkSync(join(ROOT, 'node_modules/busboy'), project.at('node_modules/busboy'));

function upload(port, name, bytes, isCut) {
  const headers = { 'content-type': 'multipart/form-data; boundary=BOUNDARY' };
  const client = request({ host: '127.0.0.1', port, method: 'POST', headers, agent: false });
  client.on('error', () => {});
  client.write(
    `--BOUNDARY\r\nContent-Disposition: form-data; name="f"; filename="${name}"\r\n\r\n`,
  );
  client.write(bytes, () =>
    isCut ? setTimeout(() => client.destroy(), 500) : client.end('\r\n--BOUNDARY--'),
  );
}

test.each(['md5Transform', 'md5Stream'])('32 uploads by busboy and %s', async (way) => {
  const server = spawn(process.execPath, ['upload-server.mjs', way], { cwd: project.path });
  onTestFinished(() => server.kill());
  const lines = createInterface(server.stdout);
  const [port] = await once(lines, 'line');

  const expected = {};
  for (let n = 0; n < 32; n++) {
    const [name, bytes, isCut] = [
      `${way}-${n}`,
      sampleBytes(n * (MIB / 4) + n, n + 1),
      n % 5 === 4,
    ];
    expected[name] = isCut ? 'error' : reference(bytes);
    upload(port, name, bytes, isCut);
  }
  const reported = {};
  for await (const line of lines) {
    Object.assign(reported, JSON.parse(line));
    if (Object.keys(reported).length === 32) break;
  }
  expect(reported).toEqual(expected);

  const stored = Object.entries(reported).filter(([, digest]) => digest !== 'error');
  const input = stored.map(([name, digest]) => `${digest}  ${name}\n`).join('');
  expect(run('md5sum', ['-c'], { cwd: project.path, input }).match(/OK/g)).toHaveLength(26);
});
