// Node for Windows, under Wine.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ABC } from '../support/reference.js';
import { run, scratchFolder } from '../support/system.js';
import { ON_SERVERS } from './expected.js';
import { installedProject, PROGRAMS } from './install.js';

const project = installedProject();
const cwd = project.path;
const env = {
  ...process.env,
  WINEPREFIX: scratchFolder().path,
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  WINEDEBUG: '-all',
  LC_ALL: 'C.UTF-8',
};
const options = { cwd, env, stdio: 'ignore' };
const NODE = join(PROGRAMS, 'windows/node.exe');
const CLI = 'node_modules/md5-turbo/dist/cli.cjs';

for (const name of ['a.iso', 'B.ISO', 'c.txt', 'photos/a.jpg', 'photos/été/b.jpg'])
  project.write(name, 'abc');

beforeAll(() => {
  run('wine', ['winecfg', '-v', 'win10'], options);
});
afterAll(() => {
  // Ends the server of this prefix alone.
  spawnSync('wineserver', ['-k'], options);
});

/** Through cmd, as a user types it. Node there cannot write to a Unix pipe. */
function inCmd(args, redirect = '< NUL > out.log 2> error.log') {
  for (const log of ['out.log', 'error.log']) project.write(log, '');
  project.write(
    'run.cmd',
    `@"Z:${NODE.replaceAll('/', '\\')}" ${args} ${redirect}\r\n@exit %errorlevel%\r\n`,
  );
  const { status } = spawnSync('wine', ['cmd', '/c', 'run.cmd'], { ...options, timeout: 120_000 });
  const [stdout, stderr] = ['out.log', 'error.log'].map((log) =>
    readFileSync(project.at(log), 'utf8'),
  );
  return { status, stdout, stderr };
}

const listOf = (...names) => ({
  status: 0,
  stdout: names.map((name) => `${ABC}  ${name}\n`).join(''),
  stderr: '',
});

test('the library runs', () => {
  expect(inCmd('-p process.platform').stdout).toBe('win32\n');
  expect(JSON.parse(inCmd('server.mjs').stdout)).toEqual(ON_SERVERS);
});

test('patterns are expanded, whatever the letter case', () => {
  expect(inCmd(`${CLI} *.iso ?.txt ph*\\*\\*.jpg`)).toEqual(
    listOf('B.ISO', 'a.iso', 'c.txt', 'photos/été/b.jpg'),
  );
  expect(inCmd(`${CLI} *.none`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("'*.none'"),
  });
});

test('names have forward slashes, and the list verifies on both systems', () => {
  const names = [
    './photos/a.jpg',
    './photos/été/b.jpg',
    'photos/a.jpg',
    'photos/été/b.jpg',
    'photos/a.jpg',
  ];
  const made = inCmd(`${CLI} -r .\\photos photos\\ photos\\a.jpg`);
  expect(made).toEqual(listOf(...names));
  project.write('all.md5', made.stdout);
  expect(inCmd(`${CLI} -c *.md5`)).toEqual({
    status: 0,
    stdout: run('md5sum', ['-c', 'all.md5'], { cwd }),
    stderr: '',
  });
});

test('paths from Linux are found under --root', () => {
  project.write('linux.sums', `${ABC}  /srv/out/été/b.jpg\n`);
  expect(inCmd(`${CLI} -c --root .\\photos linux.sums`)).toMatchObject({
    status: 0,
    stdout: '/srv/out/été/b.jpg: OK\n',
  });
});

test('a folder is listed, audited and updated, whatever the spelling of its names', () => {
  for (const name of ['A.txt', 'sub/b.txt', 'sub/junk.TMP'])
    project.write(`archive/${name}`, 'abc');
  project.write('archive.sums', `${ABC}  ARCHIVE\\a.TXT\r\n`);
  const audit = `${CLI} -c --quiet archive.sums --audit .\\Archive --exclude sub\\*.tmp`;
  expect(inCmd(audit)).toMatchObject({
    status: 1,
    stdout: './Archive/sub/b.txt: FAILED not listed\n',
  });
  expect(inCmd(`${CLI} -r archive --exclude *.tmp --update archive.sums`)).toEqual(
    listOf('archive/sub/b.txt'),
  );
  expect(inCmd(`${audit} --json`)).toEqual({
    ...listOf(),
    stderr: "md5-turbo: 'ARCHIVE\\a.TXT': the file that was read is archive/A.txt\n",
  });
  expect(inCmd(`${CLI} -c --root archive --strip-components 1 archive.sums`).status).toBe(0);
});

test('a list in its own folder leaves itself out, and is updated only from where it was made', () => {
  project.write('own/a', 'abc');
  expect(inCmd(`${CLI} -r own`, '< NUL > own\\list 2> error.log').status).toBe(0);
  project.write('into-own.cjs', "process.chdir('own');");
  const moving = `-r ./into-own.cjs ${CLI}`;
  expect(inCmd(`${moving} -r --update list`).stderr).toContain('start from another folder');
  expect(readFileSync(project.at('own/list'), 'utf8')).toBe(`${ABC}  own/a\n`);
  expect(inCmd(`${CLI} -c own/list --audit own/a`).stderr).toContain('Not a directory');
});

test('an unusable standard error does not stop it', () => {
  project.write('run.cmd', `@"Z:${NODE.replaceAll('/', '\\')}" ${CLI} c.txt < NUL > out.log\r\n`);
  run('sh', ['-c', 'wine cmd /c run.cmd 2>&1 | cat'], options);
  expect(readFileSync(project.at('out.log'), 'utf8')).toBe(`${ABC}  c.txt\n`);
});

test('a console shows accents', () => {
  const command = `wine "${NODE}" ${CLI} -r photos`;
  run('script', ['-qec', command, 'screen.log'], { ...options, env: { ...env, TERM: 'xterm' } });
  expect(readFileSync(project.at('screen.log'), 'utf8')).toContain('photos/été/b.jpg');
});
