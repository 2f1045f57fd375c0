// npm run bench:first-calls -- [--only PATTERN] [--baseline CHECKOUT] [--write]
// One call in a new process, on a file of a few megabytes or on a real folder. That is how most
// programs use the package, so the time includes loading it.
import { execFileSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { once, run } from './command.js';
import * as programs from './first-call-programs.js';
import { median, type Outcome } from './race.js';
import { flags, report } from './report.js';
import { sampleFiles, samplePath } from './sample-files.js';

interface Measurement {
  readonly ms: number;
  readonly cpuMs: number;
  readonly output: string;
}

/** Runs one new process, in a project that has a build of md5-turbo installed. */
type Runner = (project: string) => Measurement;

interface Row {
  readonly name: string;
  readonly ours: Runner;
  readonly peer: [name: string, run: Runner];
  readonly expected: () => string;
  readonly target?: number;
  /** Set for work on many files, which gets fewer rounds and a second row for its CPU time. */
  readonly isTree?: boolean;
}

const ROUNDS = 21;
const TREE_ROUNDS = 9;
const DROP_IN = '@md5-turbo/md5-file';

/** Returns a project with the packages of this checkout, and md5-file beside them. */
function install(name: string, checkout: string): string {
  const at = (path: string): string => samplePath(`${name}/node_modules/${path}`);
  cpSync('node_modules/md5-file', at('md5-file'), { recursive: true });
  for (const path of ['dist', 'package.json'])
    cpSync(resolve(checkout, path), at(`md5-turbo/${path}`), { recursive: true });
  const writeDropIn = `import { writeScripts } from './build/drop-ins/files.ts';
    import { DROP_INS } from './build/drop-ins/table.ts';
    await writeScripts(DROP_INS.find(({ name }) => name === 'md5-file'), process.argv[1]);`;
  const args = ['--import=tsx', '--input-type=module', '-e', writeDropIn, at(DROP_IN)];
  execFileSync(process.execPath, args, { cwd: checkout });
  return samplePath(name);
}

const inProgram =
  (body: string, paths: () => string[]): Runner =>
  (project) => {
    const [program, list] = [`${project}/program.cjs`, `${project}/paths.json`];
    writeFileSync(program, programs.timed(body));
    writeFileSync(list, JSON.stringify(paths()));
    return JSON.parse(run(process.execPath, [program, list]));
  };

/** Times a whole process. Its lines are sorted, since `find` and `-r` differ in their order. */
const asCommand =
  (command: (project: string) => string[]): Runner =>
  (project) => {
    const [output, times] = [`${project}/output`, `${project}/times`];
    const script = `TIMEFORMAT='%R %U %S'; { time "\${@:3}" > "$1"; } 2> "$2"`;
    run('bash', ['-c', script, 'bash', output, times, ...command(project)]);
    const [real, user, system] = readFileSync(times, 'utf8').replaceAll(',', '.').split(' ');
    return {
      ms: 1000 * Number(real),
      cpuMs: 1000 * (Number(user) + Number(system)),
      output: sortedLines(readFileSync(output, 'utf8')),
    };
  };

const sortedLines = (text: string): string => text.split('\n').sort().join('\n');

const findFiles = (...tests: string[]): string[] =>
  run('find', [resolve('node_modules'), ...tests, '-print0'])
    .split('\0')
    .slice(0, -1);

function* libraryRows(tree: () => string[]): Generator<Row> {
  const fileOf = (megabytes: number) => (): string[] =>
    sampleFiles(`first-${megabytes}`, [megabytes * 1e6]);
  const row = (
    name: string,
    paths: () => string[],
    ours: string,
    [peerName, peer]: string[],
    target?: number,
  ): Row => ({
    name,
    ours: inProgram(ours, paths),
    peer: [peerName, inProgram(peer, paths)],
    expected: () => `${paths().map((path) => hash('md5', readFileSync(path)))}`,
    target,
    isTree: paths === tree,
  });
  const md5File = ['md5-file', programs.asyncOf('md5-file')];
  const sync = ['md5-file', programs.syncOf('md5-file')];
  const loop = ['node:crypto, blocking', programs.cryptoLoop];
  yield row('md5File, 8 MB', fileOf(8), programs.md5File, md5File, 1.15);
  yield row('md5File by import, 8 MB', fileOf(8), programs.importedMd5File, [
    'md5-file',
    programs.importedPeer,
  ]);
  yield row('md5File, 64 MB', fileOf(64), programs.md5File, md5File, 1.5);
  yield row('md5FileSync, 8 MB', fileOf(8), programs.md5FileSync, sync, 0.85);
  yield row('the md5-file drop-in, 8 MB', fileOf(8), programs.asyncOf(DROP_IN), md5File, 1.15);
  yield row("the drop-in's sync, 8 MB", fileOf(8), programs.syncOf(DROP_IN), sync, 0.85);
  yield row('md5Stream, 8 MB', fileOf(8), programs.md5Stream, [
    'node:crypto',
    programs.cryptoStream,
  ]);
  yield row('md5Transform, 8 MB', fileOf(8), programs.md5Transform, [
    'node:crypto',
    programs.cryptoTransform,
  ]);
  yield row('md5FileSync, the tree', tree, programs.md5FileSync, sync, 0.95);
  yield row("the drop-in's sync, the tree", tree, programs.syncOf(DROP_IN), sync, 0.95);
  yield row('md5Files on one thread, the tree', tree, programs.md5Files(1), loop, 1.1);
  yield row('md5Files, the tree', tree, programs.md5Files(), loop, 1.35);
}

function* commandRows(tree: () => string[]): Generator<Row> {
  const written = (name: string, content: () => string): (() => string) =>
    once(() => {
      writeFileSync(samplePath(name), content());
      return samplePath(name);
    });
  const md5sumOf = (names: string): string[] => ['-0', '-s', '1000000', '-a', names, 'md5sum'];
  // `-r` also hashes the links to files.
  const allNames = written('all-names', () => findFiles('-xtype', 'f').join('\0'));
  const treeNames = written('tree-names', () => tree().join('\0'));
  const list = written('tree-list', () => run('xargs', md5sumOf(treeNames())));
  const ours = (args: () => string[]): Runner =>
    asCommand((project) => [
      process.execPath,
      `${project}/node_modules/md5-turbo/dist/cli.cjs`,
      ...args(),
    ]);
  yield {
    name: '-r, all of node_modules',
    ours: ours(() => ['-r', resolve('node_modules')]),
    peer: ['md5sum', asCommand(() => ['xargs', ...md5sumOf(allNames())])],
    expected: () => sortedLines(run('xargs', md5sumOf(allNames()))),
    target: 1.3,
    isTree: true,
  };
  yield {
    name: '-c, the tree',
    ours: ours(() => ['-c', list()]),
    peer: ['md5sum', asCommand(() => ['md5sum', '-c', list()])],
    expected: () => sortedLines(run('md5sum', ['-c', list()])),
    target: 0.7,
    isTree: true,
  };
}

/** The contestants take turns, and each is compared with ours from the same round. */
function race(row: Row, project: string, baseline: string | undefined): Outcome[] {
  const [peerName, runPeer] = row.peer;
  const contestants: Record<string, () => Measurement> = {
    ours: () => row.ours(project),
    [peerName]: () => runPeer(project),
    ...(baseline && { baseline: () => row.ours(baseline) }),
  };
  const expected = row.expected();
  const rounds = Array.from({ length: row.isTree ? TREE_ROUNDS : ROUNDS }, () =>
    Object.entries(contestants).map(([name, measure]) => {
      const { output, ...times } = measure();
      if (output !== expected) throw new Error(`${row.name}: ${name} disagrees.`);
      return times;
    }),
  );
  const outcomeBy = (kind: 'ms' | 'cpuMs', name: string): Outcome => {
    const ours = median(rounds.map(([first]) => first[kind]));
    const [, ...peers] = Object.keys(contestants).map((who, n) => [
      who,
      ours * median(rounds.map((round) => round[n][kind] / round[0][kind])),
    ]);
    return { name, ours: { 'md5-turbo': ours }, peers: Object.fromEntries(peers) };
  };
  const onClock = { ...outcomeBy('ms', row.name), targets: { [peerName]: row.target ?? 0 } };
  return row.isTree ? [onClock, outcomeBy('cpuMs', `${row.name}, CPU time`)] : [onClock];
}

// The tree is every file under 4 MB in this project's node_modules.
const tree = once(() => findFiles('-type', 'f', '-size', '-4000000c'));
const project = install('first-calls', '.');
const baseline = flags.baseline && install('first-calls-baseline', flags.baseline);
const outcomes = [...libraryRows(tree), ...commandRows(tree)]
  .filter(({ name }) => new RegExp(flags.only, 'i').test(name))
  .flatMap((row) => race(row, project, baseline));
report('first-calls', `Node ${process.versions.node}`, outcomes);
