// The packed tarball, installed as a user would, outside the checkout.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { ROOT, run, scratchFolder } from '../support/system.js';

export const TOOLS = join(ROOT, 'test/package/tools/node_modules');
export const PROGRAMS = join(ROOT, 'test/programs');
export const tool = (name) => join(TOOLS, '.bin', name);

export const npm = (cwd, ...args) => run('npm', [...args, '--no-audit', '--no-fund'], { cwd });

/** A new project with the programs in apps/ and the package. */
export function installedProject() {
  const folder = scratchFolder();
  folder.write('package.json', '{ "name": "user", "private": true }');
  cpSync(join(ROOT, 'test/package/apps'), folder.path, { recursive: true });
  npm(folder.path, 'install', inject('tarball'));
  return folder;
}

/** Where `npm run pack:drop-ins` puts `@md5-turbo/NAME`. */
export const dropInTarball = (name) =>
  join(ROOT, `packs/md5-turbo-${name}-${inject('version')}.tgz`);
