import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { CLI } from './system.js';

/** Arguments and results are strings of one character to a byte, so names need not be UTF-8. */
function runBytes(program, args, { cwd, input = '', redirect = '', env }) {
  const words = args.map(
    (arg) =>
      `$'${[...arg].map((char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`).join('')}'`,
  );
  const { status, stdout, stderr } = spawnSync(
    'bash',
    ['-c', `"$0" ${words.join(' ')} ${redirect}`, program],
    {
      cwd,
      input: Buffer.from(input, 'latin1'),
      env: { ...process.env, LC_ALL: 'C.UTF-8', LANGUAGE: '', ...env },
      maxBuffer: 2 ** 28,
    },
  );
  return { status, stdout: stdout.toString('latin1'), stderr: stderr.toString('latin1') };
}

export const ours = (args, options) => runBytes(CLI, args, options);

export function gnu(args, options) {
  const result = runBytes('md5sum', args, options);
  return { ...result, stderr: result.stderr.replace(/^(Try ')?md5sum/gm, '$1md5-turbo') };
}

export const utf8 = (text) => Buffer.from(text).toString('latin1');
export const pathIn = (folder, name) => Buffer.from(`${folder.path}/${name}`, 'latin1');

/** Makes a new subfolder that holds the files, whose names are strings of bytes. */
export function treeIn(folder, files) {
  const cwd = mkdtempSync(folder.at('tree-'));
  const at = (name) => pathIn({ path: cwd }, name);
  const write = (name, content) => {
    mkdirSync(at(dirname(name)), { recursive: true });
    writeFileSync(at(name), content, 'latin1');
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    cwd,
    at,
    write,
    read: (name) => readFileSync(at(name), 'latin1'),
    /** The arguments are an array, or words with single spaces between them. */
    run: (args, more) => ours(args.split?.(' ') ?? args, { cwd, ...more }),
  };
}

export const jsonLines = (output) =>
  Buffer.from(output, 'latin1')
    .toString()
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
