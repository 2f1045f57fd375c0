// The README's chart.
import type { Outcome } from './race.js';

const WIDTH = 720;
const BARS_AT = 150;
const MAX_BAR_WIDTH = 470;
const ROW = 22;

const STYLE = `text{font:13px system-ui,sans-serif;fill:#1f2328}.title,.ours{font-weight:600}
rect{fill:#aeb7c2}rect.ours{fill:#0b7a63}.paper{fill:#fff}
@media(prefers-color-scheme:dark){text{fill:#e6edf3}rect{fill:#56606c}rect.ours{fill:#3ecfae}.paper{fill:#0d1117}}`;

function panel({ name, bytes, calls = 0, ours, peers }: Outcome, top: number): string[] {
  const rate = (ms: number): number => (bytes ?? calls) / ms / 1000;
  const bars = Object.entries({ 'md5-turbo': Object.values(ours)[0], ...peers })
    .filter(([label]) => !['a loop of md5', 'baseline'].includes(label))
    .sort(([, a], [, b]) => a - b);
  const unit = bytes ? 'MB/s' : 'million a second';
  return [
    `<text class="title" x="12" y="${top}">${name} (${unit}, more is better)</text>`,
    ...bars.map(([label, ms], n) => {
      const y = top + ROW * (n + 1);
      const width = Math.round((MAX_BAR_WIDTH * bars[0][1]) / ms);
      const kind = label === 'md5-turbo' ? ' class="ours"' : '';
      return (
        `<text${kind} x="${BARS_AT - 8}" y="${y}" text-anchor="end">${label}</text>` +
        `<rect${kind} x="${BARS_AT}" y="${y - 13}" width="${width}" height="17" rx="2"/>` +
        `<text${kind} x="${BARS_AT + width + 6}" y="${y}">${rate(ms).toFixed(bytes ? 0 : 2)}</text>`
      );
    }),
  ];
}

export function drawChart(outcomes: Outcome[]): string {
  const lines: string[] = [];
  let top = ROW;
  for (const outcome of outcomes) {
    const drawn = panel(outcome, top);
    lines.push(...drawn);
    top += ROW * (drawn.length + 0.5);
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top - ROW / 2}" role="img">`,
    '<title>The speed of md5-turbo and its peers in Node</title>',
    `<style>${STYLE}</style>`,
    '<rect class="paper" width="100%" height="100%"/>',
    ...lines,
    '</svg>\n',
  ].join('\n');
}
