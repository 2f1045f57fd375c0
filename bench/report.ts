// Outcomes as Markdown, printed and on request written into the docs.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import type { Outcome } from './race.js';

const PAGE = 'docs/performance.md';

export const { values: flags } = parseArgs({
  options: { only: { type: 'string', default: '' }, write: { type: 'boolean' } },
});

const hardware = (): string => `${cpus().length} cores of an ${cpus()[0].model.trim()}`;

function speed({ bytes, calls }: Outcome, ms: number): string {
  const whole = (value: number): string => Math.round(value).toLocaleString('en');
  if (bytes) return `${whole(bytes / ms / 1000)} MB/s`;
  return calls ? `${whole((ms * 1e6) / calls)} ns` : `${whole(ms)} ms`;
}

function targetFor({ targets = {}, peers }: Outcome, peer: string): number | undefined {
  const packages = Object.keys(peers).filter((name) => name !== 'node:crypto');
  const fastest = packages.sort((a, b) => peers[a] - peers[b])[0];
  return targets[peer] ?? (peer === fastest ? targets.fastest : undefined);
}

function rowOf(outcome: Outcome): string {
  const [first] = Object.values(outcome.ours);
  const ours = Object.entries(outcome.ours).map(
    ([name, ms]) => `\`${name}\` ${speed(outcome, ms)}`,
  );
  const ratios = Object.entries(outcome.peers).map(([name, ms]) => {
    const ratio = (ms / first).toFixed(2);
    const target = targetFor(outcome, name);
    const verdict =
      Number(ratio) < (target ?? 0) ? `, **short of ${target}**` : `, target ${target}`;
    return `${ratio} × ${name} (${speed(outcome, ms)}${target ? verdict : ''})`;
  });
  return `| ${outcome.name} | ${ours.join('<br>')} | ${ratios.join('<br>')} |`;
}

export function report(
  section: string,
  heading: string,
  outcomes: Outcome[],
  notes: string[],
): void {
  const table = [
    '| Work | md5-turbo | Ratio to each peer |',
    '|---|---|---|',
    ...outcomes.map(rowOf),
  ];
  const text = [`${heading}, on ${hardware()}.`, table.join('\n'), ...notes].join('\n\n');
  console.log(`${text.replaceAll('<br>', '\n      ')}\n`);
  if (!flags.write || flags.only) return;
  const marked = new RegExp(`(<!-- ${section} -->\n).*?(<!-- end -->)`, 's');
  const page = readFileSync(PAGE, 'utf8');
  if (!marked.test(page)) throw new Error(`${PAGE} has no place for ${section}.`);
  writeFileSync(
    PAGE,
    page.replace(marked, (_, start, end) => `${start}\n${text}\n\n${end}`),
  );
}
