import type { Digest, Format } from '../core/format.js';
import type { Md5 } from '../core/hasher.js';
import { checkData, type Input } from '../core/input.js';
import { Job } from './job.js';
import { hashReader, type StreamOptions, stateOf, stateOption } from './single.js';
import { type StreamSource, streamReader } from './stream-reader.js';

/**
 * The MD5 of a `ReadableStream`, a `Response`, a Node stream or any iterable of text or bytes.
 * @example await md5Stream(await fetch(url))
 */
export async function md5Stream<F extends Format = 'hex'>(
  source: StreamSource,
  options?: StreamOptions<F>,
): Promise<Digest<F>> {
  return hashReader(new Job(options), stateOption(options), streamReader(source));
}

/**
 * A stream that passes chunks on unchanged, and feeds them to the hasher.
 * @example await body.pipeThrough(md5Through(hasher)).pipeTo(sink)
 */
export function md5Through<T extends Input = Uint8Array>(hasher: Md5): TransformStream<T, T> {
  stateOf(hasher);
  return new TransformStream<T, T>({
    async transform(chunk, controller) {
      await md5Stream([checkData('md5Through', chunk)], { hasher });
      controller.enqueue(chunk);
    },
  });
}
