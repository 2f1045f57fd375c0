// With no other consumer, md5Stream has to do what a `for await` loop on node:crypto does.
import { createHash } from 'node:crypto';
import { PassThrough, Readable } from 'node:stream';
import cacache from 'cacache';
import cloneable from 'cloneable-readable';
import { md5Parts, md5Stream } from 'md5-turbo';
import { Minipass } from 'minipass';
import { MinipassSized } from 'minipass-sized';
import stream3 from 'readable-stream3';
import stream4 from 'readable-stream4';
import ssri from 'ssri';
import { describe, expect, test } from 'vitest';
import { reference, sampleBytes } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const cache = scratchFolder().path;
const bytes = Buffer.from(sampleBytes(200_000));
await cacache.put(cache, 'key', bytes);

function writeLater(stream, data = bytes) {
  setImmediate(() => {
    stream.write(data);
    setImmediate(() => stream.end());
  });
  return stream;
}

/** Each `_read` pushes as many lines as it is asked for. */
const sized = (Class, options) => () => {
  let left = 100;
  return new Class({
    ...options,
    read(size) {
      for (let n = 0; n < size && left-- > 0; n++) this.push(`${left} of ${size}\n`);
      if (left <= 0) this.push(null);
    },
  });
};

const startingOn = (Class, events) => () => {
  const stream = new Class();
  const start = (event) => {
    if (!events.includes(event)) return;
    stream.removeListener('newListener', start);
    writeLater(stream);
  };
  stream.on('newListener', start);
  return stream;
};

function endingWith(destroy) {
  const stream = new Readable({ read() {}, destroy });
  stream.push(bytes);
  stream.push(null);
  return stream;
}

const SOURCES = {
  "objects by _read's size": sized(Readable, { objectMode: true }),
  "objects by _read's size, with a mark of 3": sized(Readable, {
    objectMode: true,
    highWaterMark: 3,
  }),
  "bytes by _read's size": sized(Readable, { highWaterMark: 10 }),
  'the same of readable-stream 3': sized(stream3.Readable, { objectMode: true }),
  'the same of readable-stream 4': sized(stream4.Readable, { objectMode: true }),
  'a stream that starts for a listener': startingOn(PassThrough, ['readable', 'data']),
  'a minipass that starts for a listener': startingOn(Minipass, ['data']),
  'cloneable-readable': () => cloneable(Readable.from([bytes], { objectMode: false })),
  cacache: () => cacache.get.stream(cache, 'key'),
  'cacache, with no such key': () => cacache.get.stream(cache, 'other'),
  'minipass-sized': () => writeLater(new MinipassSized({ size: bytes.length })),
  'minipass-sized, cut short': () => writeLater(new MinipassSized({ size: bytes.length + 1 })),
  ssri: () => writeLater(ssri.integrityStream({ integrity: ssri.fromData(bytes) })),
  'ssri, over corrupt data': () =>
    writeLater(ssri.integrityStream({ integrity: ssri.fromData('a') })),
  'a stream that closes slowly': () => endingWith((_, done) => setTimeout(done, 20)),
  'a stream that fails in closing': () =>
    endingWith((_, done) => setTimeout(done, 20, new Error('not closed'))),
  'a stream that fails in flushing': () =>
    writeLater(new PassThrough({ flush: (done) => done(new Error('not flushed')) })),
  'a source that puts bytes back itself': () => {
    const stream = new PassThrough();
    setImmediate(() => [stream.unshift('a'), stream.end('bc')]);
    return stream;
  },
};

async function byLoop(stream) {
  const hasher = createHash('md5');
  for await (const chunk of stream) hasher.update(chunk);
  return hasher.digest('hex');
}

const outcomeOf = (digest) => digest.catch(({ message }) => `rejects: ${message}`);

describe.each([
  ['md5Stream', md5Stream],
  ['md5Parts', async (stream) => (await md5Parts(stream, { whole: true })).digest],
])('%s', (_, hash) => {
  test.each(Object.entries(SOURCES))('ends as a loop does on %s', async (_name, open) => {
    expect(await outcomeOf(hash(open()))).toBe(await outcomeOf(byLoop(open())));
  });
});

test.each([true, false])('the high-water mark stays, with objectMode %s', async (objectMode) => {
  const marks = new Set();
  const stream = Readable.from([bytes, bytes, bytes], { objectMode, highWaterMark: 2 });
  const digest = await md5Stream(stream, {
    onProgress: () => marks.add(stream.readableHighWaterMark),
  });
  expect([digest, [...marks]]).toEqual([reference(Buffer.concat([bytes, bytes, bytes])), [2]]);
});
