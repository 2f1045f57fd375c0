// Folders, descriptors and child processes.
import { spawnSync } from 'node:child_process';
import {
  fstatSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.cjs');

/** Removed after the test file. `write` returns the path. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'md5-turbo-'));
  afterAll(() => rmSync(path, { recursive: true, force: true }), 300_000);
  const at = (name) => join(path, name);
  const write = (name, content) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
    return at(name);
  };
  /** The file is sparse, so it takes no room however large it is. */
  const zeros = (name, size) => {
    truncateSync(write(name, ''), size);
    return at(name);
  };
  return { path, at, write, zeros };
}

export function openFilesUnder(folder) {
  const identity = ({ dev, ino }) => `${dev}:${ino}`;
  const names = ['.', ...readdirSync(folder, { recursive: true })];
  const files = new Set(names.map((name) => identity(lstatSync(join(folder, name)))));
  return readdirSync('/dev/fd').filter((fd) => {
    try {
      return files.has(identity(fstatSync(Number(fd))));
    } catch {
      return false;
    }
  }).length;
}

/** Returns standard output, and throws unless the program succeeds. */
export function run(command, args, options) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: 280_000,
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (status !== 0)
    throw new Error(`${command} ended with ${status}\n${stdout}${stderr}`, { cause: error });
  return stdout;
}

/** Runs a module in a process of its own, and returns the JSON that it prints. */
export function runScript(source, { flags = [], args = [], before = ':', timeout = 280_000 } = {}) {
  const node = [process.execPath, ...flags, '--input-type=module', '-e', source, ...args];
  // The shell forks, so that the child's peak memory does not start from this process's.
  return JSON.parse(run('bash', ['-c', `${before}; "$@"; exit $?`, 'bash', ...node], { timeout }));
}
