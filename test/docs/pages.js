// The manual's examples, and a project to run them in.
import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { freePort } from '../support/ports.ts';
import { CLI, ROOT, scratchFolder } from '../support/system.js';

export const readPage = (page) => readFileSync(join(ROOT, page), 'utf8');

export const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

/** The examples under the heading that starts so. */
export function examplesUnder(page, heading, language = 'js') {
  const section = readPage(page)
    .split(/^## /m)
    .find((text) => text.startsWith(heading));
  return blocksOf(section, language);
}

export function exampleProject() {
  const folder = scratchFolder();
  folder.write('package.json', '{}');
  mkdirSync(folder.at('node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, folder.at('node_modules/md5-turbo'));
  symlinkSync(CLI, folder.at('node_modules/.bin/md5-turbo'));
  for (const name of ['@aws-sdk', '@types', '@uppy', 'tar'])
    symlinkSync(join(ROOT, 'node_modules', name), folder.at(`node_modules/${name}`));
  return folder;
}

/** Runs an example that is a server until the test ends, and returns its address. */
export async function startExampleServer(folder, code) {
  const PORT = await freePort();
  const server = spawn(process.execPath, [folder.write('server.mjs', code)], {
    cwd: folder.path,
    env: { ...process.env, PORT },
    stdio: 'inherit',
  });
  onTestFinished(() => server.kill());
  const tryPort = () =>
    new Promise((resolve, reject) => {
      const socket = connect(PORT, '127.0.0.1', () => resolve(socket.destroy())).on(
        'error',
        reject,
      );
    });
  await vi.waitFor(tryPort, 60_000);
  return `http://127.0.0.1:${PORT}/`;
}
