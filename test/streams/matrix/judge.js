// What each cell of the matrix has to end in.
import { expect } from 'vitest';
import { MIB } from '../../support/reference.js';
import { run } from '../../support/system.js';

const PULLS = /generator|web transform|for await|readable/;

/** The only cells in which a stream that arrives whole may be refused. */
function mayBeRefused({ way, source, consumer, order }) {
  if (way !== 'md5Stream' || consumer === 'none') return false;
  // Chunks have gone to one party before the other came.
  if (order.includes('timer') || order === 'theirs, a microtask, ours') return true;
  if (order !== 'theirs first') return false;
  // A loop takes a chunk that is waiting at once.
  if (source === 'undici') return /generator|web transform|for await/.test(consumer);
  // These do not tell whether a reader that is there already has had a chunk.
  return /readable-stream [23]|tar-stream/.test(source) && PULLS.test(consumer);
}

function faultOf(cell) {
  const { ours, copy, error, ending, ahead, order } = cell;
  if (ours === 'hangs' || ours === 'wrong') return ours;
  const isRefused = /^TypeError.*md5Transform/.test(error);
  if (isRefused && !mayBeRefused(cell)) return 'refused';
  if (!isRefused && ahead > 2 * MIB) return 'runs ahead of a stalled sink';
  const arrives = !/error|cut/.test(ending);
  if (!isRefused) {
    if (
      ending === 'an abort' ? !/aborted by the test/.test(error) : arrives === (ours === 'rejects')
    )
      return 'ends otherwise than the stream';
  }
  const cameLate = ours === 'rejects' && order === 'ours, a timer, theirs';
  return arrives && !cameLate && !/whole|none/.test(copy) ? 'harms the copy' : undefined;
}

export function expectMatrixToHold(node) {
  const { unusable, cells } = JSON.parse(run(node, ['test/streams/matrix/run.js']));
  expect(cells.flatMap((cell) => (faultOf(cell) ? [[faultOf(cell), cell]] : []))).toEqual([]);
  // Consumers that a library does not serve even without md5-turbo are left out.
  expect(unusable.filter(({ source }) => !/^(readable-stream 2|tar)$/.test(source))).toEqual([]);
  expect(cells.length).toBeGreaterThan(3000);
}
