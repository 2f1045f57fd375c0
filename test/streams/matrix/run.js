// Prints every cell with its outcome. It needs no test runner, so that any Node can run it.
import { BREAKS, ENDINGS, ORDERS, runCell } from './cell.js';
import { CONSUMERS } from './consumers.js';
import { SOURCES } from './sources.js';

const AT_ONCE = 48;

async function runAll(cells) {
  const waiting = cells.values();
  const work = async () => {
    for (const cell of waiting) Object.assign(cell, await runCell(cell));
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return cells;
}

const pairs = Object.keys(SOURCES).flatMap((source) =>
  Object.keys(CONSUMERS).map((consumer) => ({ source, consumer })),
);
const isShared = ({ consumer }) => consumer !== 'none';
const controls = await runAll(
  pairs.filter(isShared).map((pair) => ({ ...pair, way: 'nothing', ending: 'the end' })),
);
const unusable = controls.filter(({ copy }) => copy !== 'whole');
const works = (pair) =>
  !unusable.some(({ source, consumer }) => source === pair.source && consumer === pair.consumer);

const cells = [];
for (const pair of pairs) {
  for (const ending of ENDINGS.filter((name) => isShared(pair) || !name.endsWith('sink'))) {
    const orders = isShared(pair) ? Object.keys(ORDERS) : ['ours first'];
    for (const order of works(pair) ? orders : []) {
      const isCostly = ending === 'a stalled sink' && order.includes('microtask');
      if (!isCostly) cells.push({ ...pair, way: 'md5Stream', order, ending });
    }
    if (isShared(pair) && !(ending in BREAKS)) cells.push({ ...pair, way: 'md5Transform', ending });
  }
}
await runAll(cells);
process.stdout.write(JSON.stringify({ unusable, cells }), () => process.exit());
