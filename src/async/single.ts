// A call that hashes one source, into a state of its own or into the caller's hasher.
import { bitsPerCharOf, UTF8 } from '../core/encodings.js';
import { wrongType } from '../core/errors.js';
import type { Digest, Format } from '../core/format.js';
import type { Md5 } from '../core/hasher.js';
import type { EncodingOptions, RestrictedOption } from '../core/options.js';
import { digestState } from '../core/running.js';
import { newState, type State } from '../core/state.js';
import { bytesReader } from '../sources/decoding.js';
import type { RangeOptions, Reader } from '../sources/reader.js';
import { type StreamSource, streamReader } from '../sources/stream.js';
import { type AsyncOptions, Call } from './call.js';
import { type ProgressCallback, pumpAndClose } from './pump.js';

export interface StreamOptions<F extends Format = Format>
  extends HasherOptions<F>,
    EncodingOptions {}

export interface HasherOptions<F extends Format = Format> extends AsyncOptions<F> {
  /** A hash to continue, in place. After an abort, its `byteLength` says where to resume. */
  hasher?: Md5 | undefined;
}

export interface BlobOptions<F extends Format = Format> extends HasherOptions<F>, RangeOptions {}

export const BLOB_OPTIONS: RestrictedOption[] = ['hasher', 'start', 'end'];

/** Avoids `instanceof`, so that a hasher from the CommonJS build works with the ESM one. */
export function stateOf(hasher: Md5): State {
  if (hasher?.state?.pending) return hasher.state;
  throw wrongType('The hasher must be an Md5', hasher, 'Use new Md5() or Md5.restore(saved)');
}

/** Throws if another call is feeding the state, since the chunks of the two would be mixed. */
export function checkNotInUse(state: State): State {
  if (!state.isInUse?.()) return state;
  throw new TypeError(
    'Another call is still feeding this hasher. Await it, or destroy its stream.',
  );
}

export function stateOption(options: HasherOptions | undefined): State {
  return options?.hasher === undefined ? newState() : checkNotInUse(stateOf(options.hasher));
}

export function progressOf(call: Call, state: State): ProgressCallback {
  const before = state.length;
  return (total): undefined => {
    call.total = total;
    call.report(state.length - before);
  };
}

/**
 * Runs a call on one source. `hash` is called before this returns, so that it can lock or subscribe
 * to its source at once.
 */
export async function hashSingle<F extends Format>(
  options: HasherOptions<F> | undefined,
  supported: RestrictedOption[],
  hash: (call: Call, state: State, onProgress: ProgressCallback) => Promise<void>,
  takesPaths?: boolean,
): Promise<Digest<F>> {
  const call = new Call(options, supported, takesPaths);
  const state = stateOption(options);
  state.isInUse = () => true;
  try {
    await call.run(() => hash(call, state, progressOf(call, state)));
  } finally {
    state.isInUse = undefined;
  }
  return digestState(state, call.format);
}

/**
 * The MD5 of a `ReadableStream`, a `Response`, a Node stream or any iterable of strings or bytes.
 * To hash data while you store it, use `md5Transform` or `md5Through`.
 * @throws TypeError if the source is locked or used up, or cannot be shared with its other consumer.
 * @example await md5Stream(await fetch(url))
 */
export function md5Stream<F extends Format = 'hex'>(
  source: StreamSource,
  options?: StreamOptions<F>,
): Promise<Digest<F>> {
  return hashSingle(options, ['hasher', 'encoding'], (call, state, onProgress) => {
    const open = (): Reader => streamReader(source);
    // UTF-8 text needs no decoding reader, since the hasher encodes it itself.
    const isUtf8 = bitsPerCharOf(options?.encoding ?? undefined) === UTF8;
    const reader = isUtf8 ? open() : bytesReader(open, options?.encoding);
    return pumpAndClose(call, reader, state, onProgress);
  });
}
