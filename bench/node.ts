// npm run bench -- [--only PATTERN] [--baseline CHECKOUT] [--write]. Bun runs this file too.
import { writeFileSync } from 'node:fs';
import { describeArchives } from './archives.js';
import { describeSizes } from './bundle-size.js';
import { drawChart } from './chart.js';
import { command } from './command.js';
import { files, filesAtOnce } from './files.js';
import type { Host } from './host.js';
import { dropIns, inMemory, onTypeScriptEngine } from './in-memory.js';
import { interpreted } from './interpreted.js';
import { loading } from './loading.js';
import { describeMemory } from './memory.js';
import { inNewProcesses } from './new-process.js';
import { host as nodeHost, smithy } from './node-host.js';
import { type Outcome, raceAll, type Workload } from './race.js';
import { baselinePath, flags, publish, report } from './report.js';
import { streams } from './streams.js';
import { uploads } from './uploads.js';

const CHARTED = [
  'One 16 MiB buffer',
  '30-character strings',
  'Batches of 5,000 keys of 30 characters',
  'Batch of 64 × 1 MiB',
  '32 concurrent files of 8 MiB',
];

const { bun, node } = process.versions;
const host: Host = { ...nodeHost, baseline: baselinePath && (await import(baselinePath)) };
const race = (...groups: Iterable<Workload>[]): Promise<Outcome[]> => raceAll(groups, flags.only);

if (bun) {
  report('bun', `Bun ${bun}`, await race(inMemory(host), onTypeScriptEngine(host)));
} else {
  const runtime = `Node ${node}`;
  const inProcess = await race(inMemory(host));
  if (/^(new process)?$/.test(flags.only)) inProcess.push(...inNewProcesses());
  const asynchronous = await race(streams(), uploads(), filesAtOnce(), files());
  report('command', runtime, await race(command()));
  report('drop-ins', runtime, await race(dropIns(host), smithy(), loading()));
  if (/^(interpreted)?$/.test(flags.only))
    report('interpreted', `Hermes 0.12 and ${runtime}`, interpreted());
  report('node', runtime, [
    ...inProcess,
    ...(await race(onTypeScriptEngine(host))),
    ...asynchronous,
  ]);
  if (/^(memory)?$/.test(flags.only)) publish('memory', describeMemory());
  if (/^(archives)?$/.test(flags.only)) publish('archives', describeArchives());
  if (/^(size)?$/.test(flags.only)) publish('size', await describeSizes());
  if (flags.write && !flags.only) {
    const charted = [...inProcess, ...asynchronous].filter(({ name }) => CHARTED.includes(name));
    writeFileSync('docs/chart.svg', drawChart(charted));
  }
}
