// Files on which another process has a write lease, as Samba takes for its clients.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { md5File, md5FileParts, md5FileSync, md5Files } from 'md5-turbo/node';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { collect, digestsOf, MIB, reference, sampleBytes } from '../support/reference.js';
import { CLI, openFilesUnder, run, scratchFolder } from '../support/system.js';

const folder = scratchFolder();

afterEach(() => expect(openFilesUnder(folder.path)).toBe(0));

/**
 * Takes a lease, which ends this many seconds after another process has asked for the file. Returns
 * the process that holds it, which prints a line at that request.
 */
async function lease(path, seconds) {
  const program = `use Fcntl; my $F_SETLEASE = 1024; $| = 1;
    $SIG{IO} = sub { print "asked\\n"; select(undef, undef, undef, ${seconds}); exit };
    open(my $file, '+<', $ARGV[0]) or die $!;
    fcntl($file, $F_SETLEASE, F_WRLCK) or die $!;
    print "held\\n"; sleep 60`;
  const holder = spawn('perl', ['-e', program, path], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => holder.kill());
  await once(holder.stdout, 'data');
  return holder;
}

function* generate(path) {
  yield path;
}

const LISTS = [
  ['an array', (path) => [path]],
  ['a generator', generate],
];

describe.each([100, 3 * MIB])('a leased file of %i bytes', (size) => {
  const bytes = sampleBytes(size);
  let files = 0;
  const newFile = () => folder.write(`${size}-${files++}`, bytes);

  test.each([
    ['md5File', md5File],
    ['md5FileSync', md5FileSync],
    ['md5FileParts', async (path) => (await md5FileParts(path)).parts[0].digest],
    ['the command', (path) => run(process.execPath, [CLI, path]).slice(0, 32)],
    ...LISTS.map(([name, listOf]) => [
      `md5Files on ${name}`,
      async (path) => (await digestsOf(md5Files(listOf(path))))[0],
    ]),
  ])('is waited for by %s', async (_, hash) => {
    const path = newFile();
    await lease(path, 0.1);
    expect(await hash(path)).toBe(reference(bytes));
  });

  test.each(LISTS)('does not hold up an abort of %s', async (_, listOf) => {
    const path = newFile();
    const holder = await lease(path, 60);
    const controller = new AbortController();
    holder.stdout.once('data', () => controller.abort(new Error('enough')));
    const results = collect(md5Files(listOf(path), { signal: controller.signal }));
    await expect(results).rejects.toThrow('enough');
    expect(holder.exitCode).toBe(null);
  });
});
