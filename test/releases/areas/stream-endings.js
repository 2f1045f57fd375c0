// How a call on a stream ends: its outcome, the time that it waits, and the state of the stream.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import nodeStream from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { createGunzip, gzipSync } from 'node:zlib';
import { Minipass } from 'minipass';
import stream2 from 'readable-stream2';
import stream3 from 'readable-stream3';
import stream4 from 'readable-stream4';
import tarStream2 from 'tar-stream2';
import through2 from 'through2-2';
import yauzl from 'yauzl2';
import yazl from 'yazl';
import { sampleBytes } from '../../../bench/samples.ts';
import { combinations, digestOf, folderWith, nameOf } from '../scenario.js';
import { passTime, timedOutcomeOf, withSteppedTime } from '../stepped-time.js';
import { watchState } from '../stream-state.js';

const BYTES = Buffer.from(sampleBytes(100_000));
const HEADER = 4;
const LIBRARIES = {
  Node: nodeStream,
  'readable-stream 2': stream2,
  'readable-stream 3': stream3,
  'readable-stream 4': stream4,
};

const failingAfter = (ms) => ({
  destroy: (_, done) => setTimeout(done, ms, new RangeError('It cannot be closed.')),
});
const DESTROYS = {
  usual: {},
  'takes 30 ms': { destroy: (error, done) => setTimeout(done, 30, error) },
  'takes 400 ms': { destroy: (error, done) => setTimeout(done, 400, error) },
  'fails after 30 ms': failingAfter(30),
  'fails after 400 ms': failingAfter(400),
  'fails after 1900 ms': failingAfter(1900),
  'never calls back': { destroy() {} },
  replaced: {},
};

function madeStream({ library, type, autoDestroy, emitClose, destroy }) {
  const options = { autoDestroy, emitClose, ...DESTROYS[destroy] };
  const stream = new LIBRARIES[library][type]({
    ...options,
    ...(type === 'Readable' && { read() {} }),
  });
  if (destroy === 'replaced') stream.destroy = () => {};
  if (type === 'PassThrough') return ended(stream, BYTES);
  stream.push(BYTES);
  stream.push(null);
  return stream;
}

function ended(stream, bytes) {
  stream.end(bytes);
  return stream;
}

const fileWith = (build, content) => join(folderWith(build, { file: content }), 'file');

async function zipEntry(build, compress) {
  const zip = new yazl.ZipFile();
  zip.addBuffer(BYTES, 'entry', { compress, mtime: new Date(2024, 0) });
  zip.end();
  const path = fileWith(build, await buffer(zip.outputStream));
  const archive = await promisify(yauzl.open)(path, { autoClose: false });
  const [entry] = await once(archive, 'entry');
  return promisify(archive.openReadStream.bind(archive))(entry);
}

const REAL_STREAMS = {
  file: (build) => createReadStream(fileWith(build, BYTES)),
  zlib: () => ended(createGunzip(), gzipSync(BYTES)),
  minipass: () => ended(new Minipass(), BYTES),
  'through2 2': () => ended(through2(), BYTES),
  'yauzl 2, stored': (build) => zipEntry(build, false),
  'yauzl 2, deflated': (build) => zipEntry(build, true),
  async 'tar-stream 2'() {
    const [pack, extract] = [tarStream2.pack(), tarStream2.extract()];
    pack.entry({ name: 'entry' }, BYTES);
    pack.finalize();
    return (await once(pack.pipe(extract), 'entry'))[1];
  },
};

/** Only the outcome and the time are observed for these. */
const OTHER_SOURCES = {
  "a child's output": (build) => spawn('cat', [fileWith(build, BYTES)]).stdout,
  'a web stream': () => new Blob([BYTES]).stream(),
  'a Response': () => new Response(BYTES),
  async *'an async generator'() {
    yield BYTES;
  },
};

/** Returns how many bytes it took. Some libraries give more than they are asked for, or nothing. */
async function takeHeader(stream) {
  let header;
  await passTime(() => {
    header = stream.read(HEADER);
    return header;
  });
  return header?.length ?? 0;
}

function hash(build, source, expected) {
  const digest = build.require('md5-turbo').md5Stream(source);
  return timedOutcomeOf(digest.then((hex) => (hex === digestOf(expected) ? 'right' : 'wrong')));
}

const hashNodeStream = (build, open, before) =>
  withSteppedTime(async () => {
    const stream = await open(build);
    stream.on('error', () => {});
    const rest = BYTES.subarray(before === 'a header' ? await takeHeader(stream) : 0);
    const stateNow = watchState(stream);
    const timedOutcome = await hash(build, stream, rest);
    await passTime();
    return { ...timedOutcome, ...stateNow() };
  });

/** Only a current library's own loop is a reference for an error that comes after the end. */
async function rightOutcomes(combination) {
  const { library, type, destroy } = combination;
  if (!destroy.startsWith('fails')) return ['right'];
  if (/[23]/.test(library) || type !== 'Readable') return ['right', 'RangeError'];
  const loop = () => timedOutcomeOf(buffer(madeStream(combination)).then(() => 'right'));
  return [(await withSteppedTime(loop)).outcome];
}

export function* scenarios(build) {
  const before = ['nothing', 'a header'];
  for (const combination of combinations({
    library: Object.keys(LIBRARIES),
    type: ['Readable', 'PassThrough'],
    autoDestroy: [true, false],
    emitClose: [true, false],
    destroy: Object.keys(DESTROYS),
    before,
  })) {
    yield {
      name: nameOf(combination),
      run: () => hashNodeStream(build, () => madeStream(combination), combination.before),
      isRight: async ({ outcome, read }) =>
        read === null && (await rightOutcomes(combination)).includes(outcome),
    };
  }
  for (const combination of combinations({ source: Object.keys(REAL_STREAMS), before })) {
    yield {
      name: nameOf(combination),
      run: () => hashNodeStream(build, REAL_STREAMS[combination.source], combination.before),
      isRight: ({ outcome, read }) => outcome === 'right' && read === null,
    };
  }
  for (const [source, open] of Object.entries(OTHER_SOURCES)) {
    yield {
      name: nameOf({ source }),
      run: () => withSteppedTime(() => hash(build, open(build), BYTES)),
      isRight: ({ outcome }) => outcome === 'right',
    };
  }
}
