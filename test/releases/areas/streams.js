// Node streams whose data is still arriving, hashed alone or beside another consumer.
import { setTimeout as sleep } from 'node:timers/promises';
import { sampleBytes } from '../../../bench/samples.ts';
import { runCell } from '../../streams/matrix/cell.js';
import { CELLS } from '../../streams/matrix/cells.js';
import { SOURCES } from '../../streams/matrix/sources.js';
import { seededSample } from '../../support/sample.js';
import { combinations, digestOf, nameOf, outcomeOf } from '../scenario.js';
import { watchState } from '../stream-state.js';

export const AT_ONCE = 16;

const BYTES = Buffer.from(sampleBytes(100_000));
const HEADER = 4;
const BODY = {
  bytes: BYTES,
  reach: async () => {},
  chunks: () => [BYTES.subarray(0, 50_000), BYTES.subarray(50_000)],
};

/** Many short waits let the event loop run that often, even if the process is held up meanwhile. */
async function waitFor(isDone, times) {
  for (let n = 0; n < times && !isDone(); n++) await sleep(10);
}

/** Returns how many bytes it took. Some libraries give more than they are asked for, or nothing. */
async function takeHeader(stream) {
  let header;
  await waitFor(() => {
    header = stream.read(HEADER);
    return header;
  }, 300);
  return header?.length ?? 0;
}

async function hashAlone(build, { source, before }) {
  const stream = await new Promise((resolve) => SOURCES[source](BODY, resolve));
  stream.on('error', () => {});
  const expected = digestOf(BYTES.subarray(before === 'a header' ? await takeHeader(stream) : 0));
  const stateNow = watchState(stream);
  const digest = build.require('md5-turbo').md5Stream(stream);
  const outcome = await outcomeOf(digest.then((hex) => (hex === expected ? 'right' : 'wrong')));
  await waitFor(() => false, 20);
  return { outcome, ...stateNow() };
}

export function* scenarios(build) {
  const before = ['nothing', 'a header'];
  for (const combination of combinations({ source: Object.keys(SOURCES), before })) {
    yield {
      name: nameOf(combination),
      run: () => hashAlone(build, combination),
      // An empty minipass stream looks the same whether or not a loop is between two of its steps.
      isRight: ({ outcome, read }) =>
        outcome === 'right' &&
        (read === null || nameOf(combination) === 'source=minipass, before=nothing'),
    };
  }
  // A stream that is shared from the start, so that the outcome does not depend on timing.
  const shared = CELLS.filter(
    ({ order = 'ours first', ending }) => order === 'ours first' && /the end|slow/.test(ending),
  );
  const api = { ...build.require('md5-turbo'), ...build.require('md5-turbo/node') };
  for (const cell of seededSample(shared, 300)) {
    yield {
      name: nameOf(cell),
      run: () => runCell(cell, api).then(({ ours, copy }) => ({ ours, copy })),
      isRight: ({ ours, copy }) => ours === 'right' && /whole|none/.test(copy),
    };
  }
}
