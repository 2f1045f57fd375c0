import { tagOf, wrongType } from './errors.js';

/** Bytes from any realm, at any offset. */
export type BinaryInput = ArrayBuffer | SharedArrayBuffer | ArrayBufferView;
/** Text or bytes. */
export type Input = string | BinaryInput;
/** An input that has been checked. */
export type Data = string | Uint8Array;

/** The bytes of a buffer or view, without a copy. Undefined for anything else, or if detached. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  try {
    if (!ArrayBuffer.isView(value)) {
      // Only a real buffer that is still attached passes DataView's constructor.
      return new Uint8Array(new DataView(value as ArrayBuffer).buffer);
    }
    // A detached or out-of-bounds typed array looks empty, but its methods throw.
    if (value.byteLength === 0) (value as Partial<Uint8Array>).keys?.();
    return value instanceof Uint8Array
      ? value
      : new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  } catch {
    return undefined;
  }
}

/** Shares the bytes. Not by `subarray`, which Firefox forbids an extension on a page's arrays. */
export function sliceOf<D extends Data>(data: D, from: number, to: number): D {
  if (to - from === data.length) return data;
  if (typeof data === 'string') return data.slice(from, to) as D;
  return new Uint8Array(data.buffer, data.byteOffset + from, to - from) as D;
}

export function adviceFor(value: unknown): string {
  const tag = tagOf(value);
  if (/FileHandle/.test(tag)) return 'Use await md5Blob(await handle.getFile())';
  if (/Blob|File/.test(tag)) return 'Use await md5Blob(blob)';
  if (/Promise/.test(tag)) return 'Await it first';
  if (/Stream|Response/.test(tag)) return 'Use await md5Stream(source)';
  if (/.Array|Buffer|View/.test(tag)) return 'Hash it before it is detached or resized';
  return 'Use JSON.stringify() or Uint8Array.from() first';
}

export function checkData(caller: string, value: unknown): Data {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value) && value instanceof Uint8Array && value.length > 0) return value;
  const bytes = bytesOf(value);
  if (bytes) return bytes;
  throw wrongType(`${caller}() takes a string or bytes`, value, adviceFor(value));
}

type Iterate = () => Iterator<unknown> | AsyncIterator<unknown>;

/** Babel uses the string where the symbol is missing, as on Hermes. */
function asyncIterate(list: unknown): Iterate | undefined {
  const methods = list as Record<symbol | string, Iterate | undefined> | undefined;
  return methods?.[Symbol.asyncIterator] ?? methods?.['@@asyncIterator'];
}

/** Refuses one input given in place of a list, since text and bytes can be iterated too. */
export function checkIterable(wanted: string, list: unknown, advice: string, async = false): void {
  const iterate = (list as Iterable<unknown>)?.[Symbol.iterator] ?? (async && asyncIterate(list));
  if (typeof iterate !== 'function' || typeof list === 'string' || ArrayBuffer.isView(list)) {
    throw wrongType(wanted, list, advice);
  }
}

export function iteratorOf<T>(
  list: Iterable<T> | AsyncIterable<T>,
): Iterator<T> | AsyncIterator<T> {
  return (asyncIterate(list) ?? (list as Iterable<T>)[Symbol.iterator]).call(list) as Iterator<T>;
}
