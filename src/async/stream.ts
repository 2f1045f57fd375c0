import { UTF8, widthOf } from '../core/encodings.js';
import type { Digest, Format } from '../core/format.js';
import { bytesReader } from '../sources/decoding.js';
import type { Reader } from '../sources/reader.js';
import { type StreamSource, streamReader } from '../sources/stream.js';
import { pumpAndClose } from './pump.js';
import { hashSingle, type StreamOptions } from './single.js';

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
  return hashSingle(options, ['hasher', 'encoding'], (call, state, advanced) => {
    const open = (): Reader => streamReader(source);
    // The kernels take UTF-8 as it is.
    const isUtf8 = widthOf(options?.encoding ?? undefined) === UTF8;
    const reader = isUtf8 ? open() : bytesReader(open, options?.encoding);
    return pumpAndClose(call, reader, state, advanced);
  });
}
