// Runs one combination, and says what came of it. The judging is in judge.js.
import { createHash, randomBytes } from 'node:crypto';
import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Md5, md5Stream } from 'md5-turbo';
import { md5Transform } from 'md5-turbo/node';
import { CONSUMERS } from './consumers.js';
import { SOURCES } from './sources.js';

const CHUNK = 20_000;
const USUAL = randomBytes(300_001);
const LARGE = randomBytes(4 * 2 ** 20);
const PATIENCE_MS = 30_000;
const digestOf = (bytes) => createHash('md5').update(bytes).digest('hex');
const DIGESTS = new Map([USUAL, LARGE].map((bytes) => [bytes, digestOf(bytes)]));

function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Its second half waits for the gate, so that no stream is over before all parties have come. */
function bodyOf(bytes, { opened }) {
  const reach = (at) => (at > bytes.length / 2 ? opened : Promise.resolve());
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += CHUNK) {
      await reach(at);
      yield bytes.subarray(at, at + CHUNK);
    }
  }
  return { bytes, reach, chunks };
}

function sinkOf(wait) {
  const hasher = createHash('md5');
  const sink = new Writable({
    write(chunk, _encoding, done) {
      hasher.update(chunk);
      if (wait) wait().then(() => done());
      else done();
    },
  });
  return { sink, digest: () => hasher.digest('hex') };
}

export const ORDERS = {
  'ours first': { isOursFirst: true },
  'theirs first': {},
  'ours, a microtask, theirs': { isOursFirst: true, between: () => undefined },
  'theirs, a microtask, ours': { between: () => undefined },
  'ours, a timer, theirs': { isOursFirst: true, between: () => sleep(5) },
  'theirs, a timer, ours': { between: () => sleep(5) },
};

export const BREAKS = {
  'an error': ({ stream }) => stream.destroy(new Error('broken')),
  'an error without destroying': ({ stream }) => stream.emit('error', new Error('broken')),
  'an abort': ({ controller }) => controller.abort(new Error('aborted by the test')),
  'a cut': ({ cut }) => cut(),
};
export const ENDINGS = ['the end', 'a slow sink', 'a stalled sink', ...Object.keys(BREAKS)];

/** `way` is `md5Stream`, `md5Transform`, or `nothing` to see whether the consumer works at all. */
export function runCell({ way, source, consumer, order, ending }) {
  const isStalled = ending === 'a stalled sink';
  const [secondHalf, sinkWakes, controller] = [gate(), gate(), new AbortController()];
  const body = bodyOf(isStalled ? LARGE : USUAL, secondHalf);
  const wait = isStalled ? () => sinkWakes.opened : ending === 'a slow sink' && (() => sleep(1));
  const { sink, digest: digestOfCopy } = sinkOf(wait);
  const expected = DIGESTS.get(body.bytes);
  const hasher = new Md5();
  const outcome = { ours: 'hangs', copy: CONSUMERS[consumer] ? 'hangs' : 'none' };

  async function play(stream, cut) {
    stream.on('error', () => {});
    let hashing;
    let storing;
    const store = async (from) => {
      await CONSUMERS[consumer](from, sink);
      return digestOfCopy() === expected ? 'whole' : 'short';
    };
    const theirs = (from = stream) => {
      storing = CONSUMERS[consumer] && store(from).catch(() => 'failed');
      storing?.then((copy) => Object.assign(outcome, { copy }));
    };
    const hear = (digest) =>
      digest.then(
        (hex) => Object.assign(outcome, { ours: hex === expected ? 'right' : 'wrong' }),
        (error) => Object.assign(outcome, { ours: 'rejects', error: `${error}` }),
      );
    const ours = () => {
      hashing = hear(md5Stream(stream, { hasher, signal: controller.signal }));
    };

    if (way === 'md5Stream') {
      const { isOursFirst, between } = ORDERS[order];
      (isOursFirst ? ours : theirs)();
      if (between) await between();
      (isOursFirst ? theirs : ours)();
    } else {
      theirs(way === 'md5Transform' ? stream.pipe(md5Transform(hasher)) : stream);
      hashing = hear(storing.then(() => hasher.hexdigest()));
    }
    if (ending in BREAKS) {
      await sleep(5);
      BREAKS[ending]({ stream, cut, controller });
      if (ending !== 'an abort') return hashing;
    }
    secondHalf.open();
    if (isStalled) {
      await sleep(200);
      outcome.ahead = hasher.byteLength;
      sinkWakes.open();
    }
    await hashing;
    // Where ours came first and has failed, nothing is promised to the consumer that came late.
    if (outcome.ours !== 'rejects' || !/^ours, a timer/.test(order)) await storing;
  }

  return new Promise((resolve) => {
    const timer = setTimeout(finish, way === 'nothing' ? 2000 : PATIENCE_MS);
    function finish() {
      clearTimeout(timer);
      resolve({ ...outcome });
      release?.();
    }
    let release;
    setImmediate(() => {
      release = SOURCES[source](body, (stream, cut) => play(stream, cut).then(finish));
    });
  });
}
