// What the areas share: making files and combinations, and observing a promise or a process.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Only a scenario that hangs waits this long. */
const PATIENCE_MS = 60_000;

export const digestOf = (data) => createHash('md5').update(data).digest('hex');

/** After this long, every file system gives a further change a later time. */
export const AGE_MS = 2100;

/** Makes a new folder with these files, which map names to contents. */
export function folderWith(build, files) {
  const folder = build.newFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Every way to pick one value for each key. */
export const combinations = (choices) =>
  Object.entries(choices).reduce(
    (partial, [key, values]) =>
      partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [key]: value }))),
    [{}],
  );

/** `size=3, threads=2` */
export const nameOf = (combination) =>
  Object.entries(combination)
    .map(([key, value]) => `${key}=${value}`)
    .join(', ');

/** Messages may be reworded, so an error is known by its class and code. */
export const kindOfError = (error) => [error?.name, error?.code].filter(Boolean).join(' ');

/** The promise's value, the kind of its error, or that it never settles. */
export function outcomeOf(promise) {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS, 'never settles');
    promise
      .catch(kindOfError)
      .then(resolve)
      .then(() => clearTimeout(timer));
  });
}

/** Runs a program after the shell commands in `setup`. Each byte of its output is one character. */
export function runProgram(words, { cwd, setup = '', input = '' }) {
  const child = spawn('bash', ['-c', `${setup} exec "$@"`, 'bash', ...words], {
    cwd,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
    timeout: PATIENCE_MS,
  });
  const printed = { output: '', errors: '' };
  for (const [key, stream] of Object.entries({ output: child.stdout, errors: child.stderr })) {
    stream.setEncoding('latin1').on('data', (text) => {
      printed[key] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve) => {
    child.on('close', (code, signal) => resolve({ exit: code ?? signal, ...printed }));
  });
}

/** Runs a program with standard error joined to standard output, so that their order shows. */
export async function runJoined(words, { descriptors, ...options }) {
  const limit = descriptors ? `ulimit -n ${descriptors};` : '';
  const { exit, output } = await runProgram(words, { ...options, setup: `exec 2>&1; ${limit}` });
  return { exit, output };
}

/** Runs a build's command. Messages may be reworded, so they are only counted. */
export async function runCommand(build, args, options) {
  const { exit, output, errors } = await runProgram(
    [process.execPath, build.cli, ...args],
    options,
  );
  const messages = errors.match(/^md5-turbo: /gm)?.length ?? 0;
  return { exit, output: Buffer.from(output, 'latin1').toString(), messages };
}

/** Keeps the place of each message, and drops its words. */
export const withoutMessages = (output) =>
  output.replace(/(md5-turbo|md5sum): .*\n(Try '.*\n)?/g, '(message)\n');
