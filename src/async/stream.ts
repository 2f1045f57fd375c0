import { UTF8, widthOf } from '../core/encodings.js';
import type { Digest, Format } from '../core/format.js';
import { DecodingReader } from '../sources/decoding.js';
import type { StreamSource } from '../sources/stream.js';
import { streamReader } from '../sources/stream.js';
import { pumpAndClose } from './pump.js';
import type { StreamOptions } from './single.js';
import { hashSingle } from './single.js';

/**
 * The MD5 of a `ReadableStream`, a `Response`, a Node stream or any iterable of text or bytes.
 * @example await md5Stream(await fetch(url))
 */
export function md5Stream<F extends Format = 'hex'>(
  source: StreamSource,
  options?: StreamOptions<F>,
): Promise<Digest<F>> {
  return hashSingle(options, ['hasher', 'encoding'], (call, state, advanced) => {
    const width = widthOf(options?.encoding ?? undefined);
    const reader = streamReader(source);
    return pumpAndClose(
      call,
      width === UTF8 ? reader : new DecodingReader(reader, width),
      state,
      advanced,
    );
  });
}
