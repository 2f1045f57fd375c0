import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { ABC } from '../support/reference.js';
import { ROOT, run, scratchFolder } from '../support/system.js';
import { installedProject, npm } from './install.js';

const project = installedProject();
const scratch = scratchFolder();
const node = (cwd, ...args) => run(process.execPath, args, { cwd }).trim();

function expectMainJob(cwd) {
  const script = `require('md5-turbo/node').md5File('abc').then((digest) => console.log(digest, require('md5-turbo').getEngine()))`;
  expect(node(cwd, '-e', script)).toBe(`${ABC} wasm`);
  expect(run(join(cwd, 'node_modules/.bin/md5-turbo'), ['abc'], { cwd })).toBe(`${ABC}  abc\n`);
}

test('from the tarball, the library and the command work', () => expectMainJob(project.path));

test('from a git URL, the library and the command work', () => {
  // A repository of the files as they stand, so that changes not yet committed are tested too.
  const repository = scratch.at('repository');
  for (const file of run('git', [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]).split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
      cwd: repository,
    });
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--message=Snapshot');
  scratch.write('from-git/package.json', '{}');
  scratch.write('from-git/abc', 'abc');
  npm(scratch.at('from-git'), 'install', `git+file://${repository}`);
  expectMainJob(scratch.at('from-git'));
});

test('under the name md5 it serves unchanged code, and by overrides a dependency too', () => {
  scratch.write(
    'dependency/package.json',
    '{ "name": "dependency", "version": "1.0.0", "dependencies": { "md5": "^2" } }',
  );
  scratch.write('dependency/index.js', "module.exports = require('md5');");
  const dependencies = { md5: `file:${inject('tarball')}`, dependency: 'file:../dependency' };
  scratch.write('alias/package.json', JSON.stringify({ dependencies, overrides: { md5: '$md5' } }));
  const cwd = scratch.at('alias');
  npm(cwd, 'install', '--install-links');
  const required =
    "[require('md5')('abc'), require('md5/md5.js')('abc'), require('dependency').getEngine()].join()";
  expect(node(cwd, '-p', required)).toBe(`${ABC},${ABC},wasm`);
  expect(
    node(cwd, '--input-type=module', '-e', "import md5 from 'md5'; console.log(md5('abc'))"),
  ).toBe(ABC);
});

test.each([
  ['require', ['-e', "require('md5-turbo').md5(1)"]],
  ['import', ['--input-type=module', '-e', "import { md5 } from 'md5-turbo'; md5(1)"]],
])('after %s, a stack trace leads to source that is in the package', (_, args) => {
  const { stderr } = spawnSync(process.execPath, ['--enable-source-maps', ...args], {
    cwd: project.path,
  });
  const [, file, line] = /md5 \((.*md5\.ts):(\d+)/.exec(stderr);
  expect(readFileSync(file, 'utf8').split('\n')[line - 1]).toContain("checkData('md5'");
});
