// Prints every cell with its outcome. It needs no test runner, so that any Node can run it.
import { BREAKS, BUFFERED, ENDINGS, ORDERS, runCell, SINKS } from './cell.js';
import { CONSUMERS } from './consumers.js';
import { SOURCES } from './sources.js';

const AT_ONCE = 96;

/** Consumers that a library does not serve even without md5-turbo. */
const UNSUPPORTED = {
  'readable-stream 2': /generator|web transform|for await/,
  minipass: /read/,
  tar: /read/,
};

function* cellsOfPair(pair) {
  const isAlone = pair.consumer === 'none';
  const orders = isAlone ? ['ours first'] : Object.keys(ORDERS);
  const inOneTick = orders.filter((order) => !order.includes(','));
  for (const ending of ENDINGS.filter((name) => !(isAlone && SINKS.includes(name)))) {
    const isCostly = ending.includes('stall');
    const cell = { ...pair, way: 'md5Stream', ending };
    for (const order of orders.filter((name) => !(isCostly && name.includes('microtask')))) {
      yield { ...cell, order };
    }
    if (ending in BREAKS) continue;
    if (!isAlone) yield { ...cell, way: 'md5Transform' };
    if (ending === 'a stalled sink') continue;
    for (const buffered of Object.keys(BUFFERED)) {
      for (const order of inOneTick) yield { ...cell, order, buffered };
    }
  }
}

const cells = Object.keys(SOURCES).flatMap((source) =>
  Object.keys(CONSUMERS)
    .filter((consumer) => !UNSUPPORTED[source]?.test(consumer))
    .flatMap((consumer) => [...cellsOfPair({ source, consumer })]),
);
const waiting = cells.values();
const work = async () => {
  for (const cell of waiting) Object.assign(cell, await runCell(cell));
};
await Promise.all(Array.from({ length: AT_ONCE }, work));
process.stdout.write(JSON.stringify(cells), () => process.exit());
