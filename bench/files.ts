// Files, through the library and through the command.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import md5FilePackage from 'md5-file';
import ourMd5File from 'md5-turbo/compat/md5-file';
import { md5File, md5FileParts, md5FileSync, md5Files } from 'md5-turbo/node';
import type { Contestant, Workload } from './race.js';
import { sampleFiles, samplePath } from './sample-files.js';
import { MIB, sampleSizes } from './samples.js';

const GIB = 1024 * MIB;
export const huge = (): string => sampleFiles('huge', [GIB])[0];
const large = (): string[] => sampleFiles('large', new Array(64).fill(16 * MIB));
export const small = (): string[] => sampleFiles('small', sampleSizes(5000, 16384));

async function sixteenAtATime(paths: string[]): Promise<string[]> {
  const digests: string[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    for (let n = next++; n < paths.length; n = next++) digests[n] = await md5FilePackage(paths[n]);
  };
  await Promise.all(Array.from({ length: 16 }, work));
  return digests;
}

async function viaMd5Files(paths: string[], threads?: number): Promise<unknown[]> {
  const digests: unknown[] = [];
  for await (const { digest } of md5Files(paths, { threads })) digests.push(digest);
  return digests;
}

function partByPart(path: string): string[] {
  const fd = openSync(path, 'r');
  const part = Buffer.allocUnsafe(8 * MIB);
  const digests: string[] = [];
  while (readSync(fd, part) > 0) digests.push(createHash('md5').update(part).digest('hex'));
  closeSync(fd);
  return digests;
}

const viaParts = async (threads?: number): Promise<string[]> =>
  (await md5FileParts(huge(), { threads })).parts.map(({ digest }) => digest);

const byThreads = (name: string, run: (threads?: number) => unknown): Workload['ours'] => ({
  [name]: () => run(),
  [`${name}, 1 thread`]: () => run(1),
  [`${name}, 2 threads`]: () => run(2),
});

export function* files(): Generator<Workload> {
  yield {
    name: 'File: 1 GiB',
    bytes: GIB,
    rounds: 3,
    ours: {
      md5File: () => md5File(huge()),
      md5FileSync: () => md5FileSync(huge()),
      'drop-in': () => ourMd5File(huge()),
    },
    peers: { 'md5-file': () => md5FilePackage(huge()) },
    targets: { 'md5-file': 1.2 },
  };
  yield {
    name: 'File: 1 GiB in parts of 8 MiB',
    bytes: GIB,
    ours: byThreads('md5FileParts', viaParts),
    peers: { 'node:crypto': () => partByPart(huge()) },
    targets: { 'node:crypto': 3 },
  };
  yield {
    name: 'Files: 5,000 of up to 16 KiB',
    ours: byThreads('md5Files', (threads) => viaMd5Files(small(), threads)),
    peers: { 'md5-file': () => sixteenAtATime(small()) },
    targets: { 'md5-file': 2.5 },
  };
}

export const run = (command: string, args: string[]): string =>
  execFileSync(command, args, { encoding: 'utf8', maxBuffer: 64 * MIB });

function listOf(paths: string[]): string {
  const list = samplePath('large.md5');
  writeFileSync(list, run('md5sum', paths));
  return list;
}

export function* command(): Generator<Workload> {
  const workload = (
    name: string,
    args: () => string[],
    target?: number,
    bytes?: number,
  ): Workload => {
    let made: string[] | undefined;
    const via =
      (program: string, ...first: string[]): Contestant =>
      () => {
        made ??= args();
        return run(program, [...first, ...made]);
      };
    const ours = (...flags: string[]): Contestant =>
      via(process.execPath, 'dist/cli.cjs', ...flags);
    return {
      name: `Command: ${name}`,
      bytes,
      ours: { 'md5-turbo': ours(), ...(target === 2.5 && { '--threads=1': ours('--threads=1') }) },
      peers: { md5sum: via('md5sum') },
      targets: target ? { md5sum: target } : {},
    };
  };
  yield workload('64 files of 16 MiB', large, 2.5, GIB);
  yield workload('checking the same', () => ['-c', listOf(large())], 2.5, GIB);
  yield workload('one file of 1 GiB', () => [huge()], 0.9, GIB);
  yield workload('5,000 small files', small);
  yield workload('start-up, on a tiny file', () => ['LICENSE']);
}
