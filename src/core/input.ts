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

/**
 * Returns a range of the data without copying it. It avoids `subarray`, which a Firefox extension
 * may not call on a page's arrays.
 */
export function sliceOf<D extends Data>(data: D, from: number, to: number): D {
  if (to - from === data.length) return data;
  if (typeof data === 'string') return data.slice(from, to) as D;
  return new Uint8Array(data.buffer, data.byteOffset + from, to - from) as D;
}

/** Names the kind of a value. A Node stream has no tag, so it is recognised by its `read`. */
const kindOf = (value: unknown): string =>
  (value as { read?: unknown })?.read ? 'Stream' : tagOf(value);

/** A page's handle of a folder can be iterated, but gives more handles and no data. */
const isFolderHandle = (value: unknown): boolean =>
  /^FileSystemDirectory(Handle|Entry)$/.test(tagOf(value));

/** WebUploader wraps a File in an object that has its `size` and `slice`, and that in another. */
const holdsData = (value: unknown): boolean =>
  /Blob|File|Stream|.Array|Buffer/.test(kindOf(value)) ||
  ((value as Blob)?.size >= 0 && 'slice' in (value as Blob));

/**
 * Returns advice on how to hash a value that was refused, if it is data or holds some. Upload
 * widgets and HTTP clients often wrap a File or a stream in an object of their own.
 */
export function adviceFor(value: unknown): string | undefined {
  const object = value as Record<string, unknown> | undefined;
  const kind = kindOf(value);
  if (isFolderHandle(value))
    return 'Call getFile() on each file in it, as in the recipe for a folder';
  if (/FileHandle/.test(kind)) return 'Use await md5Blob(await handle.getFile())';
  if (/Blob|File/.test(kindOf(object?.[0])))
    return 'Use md5Blobs(), or md5Blob(new Blob(chunks)) for one digest';
  if (/Blob|File/.test(kind)) return 'Use await md5Blob(blob)';
  if (/Promise/.test(kind)) return 'Await it first';
  if (/Stream|Response/.test(kind))
    return 'Use await md5Stream(source), or md5Transform() if it is still needed';
  // Strings and arrays are not searched, since they may have a billion keys.
  if (!object || object.length) return undefined;
  // A widget's own `file` may not be enumerable, and an input element inherits its `files`.
  const keys = Object.getOwnPropertyNames(object);
  for (const key in object) keys.push(key);
  const key = keys.find((name) => holdsData(object[name]));
  return key && `Use its ${key} property`;
}

export function checkData(caller: string, value: unknown): Data {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value) && value instanceof Uint8Array && value.length > 0) return value;
  const bytes = bytesOf(value);
  if (bytes) return bytes;
  const advice = /.Array|Buffer|View/.test(tagOf(value))
    ? 'Hash it before it is detached or resized'
    : 'For plain data, use JSON.stringify() or Uint8Array.from()';
  throw wrongType(`${caller}() takes a string or bytes`, value, adviceFor(value) ?? advice);
}

type Iterate = () => Iterator<unknown> | AsyncIterator<unknown>;

/**
 * Returns a list's async iterator method. Where the symbol is missing, as on Hermes, Babel stores
 * the method under a string.
 */
function asyncIterate(list: unknown): Iterate | undefined {
  const methods = list as Record<symbol | string, Iterate | undefined> | undefined;
  return methods?.[Symbol.asyncIterator] ?? methods?.['@@asyncIterator'];
}

/** Refuses one input given in place of a list, since text and bytes can be iterated too. */
export function checkIterable(wanted: string, list: unknown, advice: string, async = false): void {
  const iterate = (list as Iterable<unknown>)?.[Symbol.iterator] ?? (async && asyncIterate(list));
  const isOneInput = typeof list === 'string' || ArrayBuffer.isView(list) || isFolderHandle(list);
  if (typeof iterate !== 'function' || isOneInput) {
    const isOneBlob = /Blob|File/.test(tagOf(list)) && !isFolderHandle(list);
    throw wrongType(wanted, list, (!isOneBlob && adviceFor(list)) || advice);
  }
}

export function iteratorOf<T>(
  list: Iterable<T> | AsyncIterable<T>,
): Iterator<T> | AsyncIterator<T> {
  return (asyncIterate(list) ?? (list as Iterable<T>)[Symbol.iterator]).call(list) as Iterator<T>;
}

/** The `Array.prototype` of an array's own realm, which is the one prototype that is an array too. */
function arrayPrototypeOf(array: object): unknown[] | null {
  const prototype = Object.getPrototypeOf(array);
  return !prototype || Array.isArray(prototype) ? prototype : arrayPrototypeOf(prototype);
}

/**
 * Whether a list is an array, a Set or the like. Iterating one runs none of the caller's code,
 * which could otherwise change an item that was given earlier. The iterator method decides, since a
 * subclass or a library can replace it with a generator.
 */
export function isStoredList(list: unknown): boolean {
  if (asyncIterate(list)) return false;
  const iterate = (list as Iterable<unknown>)[Symbol.iterator];
  if (Array.isArray(list)) return iterate === arrayPrototypeOf(list)?.[Symbol.iterator];
  return (
    iterate === Set.prototype[Symbol.iterator] ||
    /^(FileList|(Array|Map|Set) Iterator)$/.test(tagOf(list))
  );
}
