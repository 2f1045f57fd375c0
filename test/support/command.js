import { spawnSync } from 'node:child_process';
import { CLI } from './system.js';

/** Arguments and results are strings of one character to a byte, so names need not be UTF-8. */
function runBytes(program, args, { cwd, input = '', redirect = '' }) {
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
      env: { ...process.env, LC_ALL: 'C.UTF-8', LANGUAGE: '' },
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
