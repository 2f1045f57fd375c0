// Each example uploader, copied into an empty folder by the commands in its README.
import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { controlsOf } from '../browser/upload-page.js';
import { MINIO, NO_AWS_ACCOUNT } from '../browser/upload-servers.js';
import { examplesUnder, readPage } from '../docs/pages.js';
import { launch } from '../support/browsers.ts';
import { freePort, untilAnswering } from '../support/ports.ts';
import { MIB, reference, sampleBytes } from '../support/reference.js';
import { ROOT, run, scratchFolder } from '../support/system.js';
import { PROGRAMS } from './install.js';

const folder = scratchFolder();
const bytes = sampleBytes(9 * MIB);
const path = folder.write('video', bytes);
const { packages } = JSON.parse(readPage('package-lock.json'));

/** The package comes from its tarball, and the others have the versions that the checkout has. */
function pin(word) {
  if (word === 'md5-turbo') return inject('tarball');
  const version = packages[`node_modules/${word}`]?.version;
  return version ? `${word}@${version}` : word;
}

/** Follows the README, and resolves to what the page says after an upload. */
async function copyAndUpload(example) {
  const cwd = folder.at(example);
  mkdirSync(cwd);
  const [script] = examplesUnder(`examples/${example}/README.md`, 'Copy it', 'sh');
  const commands = script
    .replace(/(?<=^npm install ).*/gm, (words) => words.split(' ').map(pin).join(' '))
    .trim()
    .split('\n');
  const serve = commands.pop();
  expect(commands).toContain('npx tsc');
  const PATH = `${join(PROGRAMS, '24/bin')}:${process.env.PATH}`;
  const npmSettings = { npm_config_audit: 'false', npm_config_prefer_offline: 'true' };
  const env = { ...process.env, ...npmSettings, PATH, EXAMPLES: join(ROOT, 'examples') };
  expect(run('node', ['--version'], { env })).toMatch(/^v24\./);
  run('bash', ['-ec', commands.join('\n')], { cwd, env });

  const PORT = await freePort();
  const server = spawn('bash', ['-c', `exec ${serve}`], {
    cwd,
    env: { ...NO_AWS_ACCOUNT, PATH, PORT, MINIO, MINIO_PORT: await freePort() },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(() => server.kill());
  const browser = await launch('chromium');
  onTestFinished(() => browser.close());
  const url = `http://127.0.0.1:${PORT}/`;
  await untilAnswering(url);
  const tab = controlsOf(await browser.newPage(), url);
  await tab.load();
  await tab.pick(path);
  return tab.place();
}

test('a copy of the chunked uploader compiles, and stores a file', async () => {
  expect(await copyAndUpload('chunked-upload')).toBe(reference(bytes));
  const stored = readFileSync(folder.at(`chunked-upload/uploads/files/${reference(bytes)}`));
  expect(stored.equals(bytes)).toBe(true);
});

test('a copy of the S3 uploader compiles, and stores a file in MinIO', async () => {
  const key = await copyAndUpload('s3-upload');
  const digests = [bytes.subarray(0, 8 * MIB), bytes.subarray(8 * MIB)].map((part) =>
    reference(part),
  );
  // MinIO keeps an object's ETag in this file.
  const metadata = folder.at(`s3-upload/uploads/minio/data/uploads/${key}/xl.meta`);
  expect(readFileSync(metadata, 'latin1')).toContain(
    `${reference(Buffer.from(digests.join(''), 'hex'))}-2`,
  );
});
