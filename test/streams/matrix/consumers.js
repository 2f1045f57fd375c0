// The ways in which a program stores a stream in a Writable. Each starts before it returns.
import { once } from 'node:events';
import { finished, pipeline } from 'node:stream/promises';

async function* passOn(chunks) {
  for await (const chunk of chunks) yield chunk;
}

export const CONSUMERS = {
  none: undefined,
  pipe: (source, sink) => finished(source.pipe(sink)),
  pipeline: (source, sink) => pipeline(source, sink),
  'pipeline with a generator': (source, sink) => pipeline(source, passOn, sink),
  'pipeline with a web transform': (source, sink) => pipeline(source, new TransformStream(), sink),
  async 'for await'(source, sink) {
    for await (const chunk of source) if (!sink.write(chunk)) await once(sink, 'drain');
    await finished(sink.end());
  },
  async 'read() and once'(source, sink) {
    let hasEnded = false;
    const ended = once(source, 'end').then(() => {
      hasEnded = true;
    });
    ended.catch(() => {});
    for (let chunk = source.read(); chunk !== null || !hasEnded; chunk = source.read()) {
      if (chunk === null) await Promise.race([once(source, 'readable'), ended]);
      else if (!sink.write(chunk)) await once(sink, 'drain');
    }
    await finished(sink.end());
  },
  'data listener'(source, sink) {
    source.on('end', () => sink.end());
    sink.on('drain', () => source.resume());
    source.on('data', (chunk) => sink.write(chunk) || source.pause());
    return finished(sink);
  },
  'readable listener'(source, sink) {
    const readSome = () => {
      try {
        while (!sink.writableNeedDrain && !sink.writableEnded) {
          const chunk = source.read();
          if (chunk === null) return;
          sink.write(chunk);
        }
      } catch (error) {
        sink.destroy(error);
      }
    };
    // minipass emits `end` inside the last read.
    source.on('end', () => queueMicrotask(() => sink.end()));
    sink.on('drain', readSome);
    source.on('readable', readSome);
    return finished(sink);
  },
};
