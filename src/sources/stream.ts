// Finds the reader for whatever md5Stream() is given.
import { tagOf, wrongType } from '../core/errors.js';
import { adviceFor, checkIterable, type Input, iteratorOf } from '../core/input.js';
import { adviceForUrl } from './blob.js';
import { IteratorReader } from './iterator.js';
import { adapterFor } from './node-stream/libraries.js';
import { NodeStreamReader } from './node-stream/node-stream-reader.js';
import type { Reader } from './reader.js';
import { usedSourceError, type WebStream, webStreamReader } from './web-stream.js';

export interface WebResponse {
  readonly bodyUsed: boolean;
  readonly body: WebStream | AsyncIterable<Input> | null;
  readonly type?: string;
}

/** A stream of Node or of a stream library, some of which cannot be iterated. */
export interface PipingStream {
  pipe(destination: never): unknown;
  read(): unknown;
}

export type StreamSource =
  WebStream | WebResponse | PipingStream | AsyncIterable<Input> | Iterable<Input>;

/** The single-use sources that a call has taken. A second call on one would miss chunks. */
const taken = /* @__PURE__ */ new WeakSet<object>();

function takeOnce<S extends object>(source: S, open: (source: S) => Reader): Reader {
  if (taken.has(source)) throw usedSourceError();
  const reader = open(source);
  taken.add(source);
  return reader;
}

function responseReader(response: WebResponse): Reader {
  if (response.bodyUsed) {
    throw new TypeError('md5Stream() got a Response whose body was used. Pass response.clone().');
  }
  if (/^(opaque|error)/.test(response.type ?? '') || response.body === undefined) {
    throw new TypeError('md5Stream() got a Response whose body cannot be read as a stream.');
  }
  return streamReader(response.body ?? []);
}

export function isStream(source: unknown): source is StreamSource {
  if (typeof source !== 'object' || source === null || ArrayBuffer.isView(source)) return false;
  const marks = [
    'getReader',
    'bodyUsed',
    'pipe',
    Symbol.iterator,
    Symbol.asyncIterator,
    '@@asyncIterator',
  ];
  return marks.some((mark) => mark in source);
}

export function streamReader(source: StreamSource): Reader {
  const wanted = 'md5Stream() takes a stream, a Response or an iterable of chunks';
  if (typeof source !== 'object' || source === null)
    throw wrongType(wanted, source, adviceForUrl(source) ?? 'Use md5()');
  if ('getReader' in source) return takeOnce(source, webStreamReader);
  // Node streams are tried before a Response, since undici's streams have `bodyUsed` too.
  const adapter = adapterFor(source);
  if (adapter) return takeOnce(source, () => new NodeStreamReader(adapter));
  if ('bodyUsed' in source) return responseReader(source);
  const tag = tagOf(source);
  const advice = /Blob|File/.test(tag) ? adviceFor(source) : adviceForUrl(source);
  checkIterable(wanted, source, advice ?? 'For text or bytes, use md5()', true);
  const open = (): Reader => new IteratorReader(iteratorOf(source as Iterable<Input>), true);
  return /Generator|Iterator/.test(tag) ? takeOnce(source, open) : open();
}
