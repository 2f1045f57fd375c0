// The parts of a multipart upload, and the ETag that S3 makes of them.
import { checkInteger } from '../core/errors.js';
import type { Digest, Format } from '../core/format.js';
import { formatDigest } from '../core/format.js';
import { Md5 } from '../core/hasher.js';
import { checkNoDecoding, formatOption } from '../core/options.js';
import type { ByteRange } from '../sources/range.js';
import type { AsyncOptions } from './call.js';
import { Call } from './call.js';
import { digestOfTask, hashList } from './list.js';
import { AWS_PART_SIZE, awsPartSize } from './part-sizes.js';
import type { HashTask } from './task.js';
import { taskOf } from './task.js';

const MOST_PARTS = 1_000_000;

export interface PartsOptions<F extends Format = Format> extends AsyncOptions<F> {
  /** By default the AWS CLI's: 8 MiB, doubled until there are at most 10,000 parts. */
  partSize?: number | undefined;
  /** Below this size there is one part and a plain ETag. `partSize` by default, or else 8 MiB. */
  threshold?: number | undefined;
}

export interface Part<F extends Format = 'hex'> {
  start: number;
  /** Exclusive. */
  end: number;
  digest: Digest<F>;
}

export interface Parts<F extends Format = 'hex'> {
  /** What S3 reports, without the quotes. It is hex whatever the format. */
  etag: string;
  parts: Part<F>[];
}

interface Cut {
  readonly partSize: number;
  readonly multipart: boolean;
}

function cutOf(size: number, options: PartsOptions | undefined): Cut {
  const { partSize: given, threshold = given ?? AWS_PART_SIZE } = options ?? {};
  const partSize = given === undefined ? awsPartSize(size) : checkInteger('partSize', given, 1);
  if (size < checkInteger('threshold', threshold, 0)) return { partSize: size, multipart: false };
  if (size > partSize * MOST_PARTS) {
    throw new RangeError(
      `A partSize of ${partSize} cuts ${size} bytes into more than 1,000,000 parts. Raise it.`,
    );
  }
  return { partSize, multipart: true };
}

function* rangesOf(size: number, partSize: number): Generator<ByteRange> {
  let start = 0;
  do {
    yield { start, end: Math.min(start + partSize, size) };
    start += partSize;
  } while (start < size);
}

export async function hashParts<S, F extends Format>(
  hash: HashTask<S>,
  source: S,
  size: number,
  options: PartsOptions<F> | undefined,
): Promise<Parts<F>> {
  const format = formatOption(options, ['partSize', 'threshold']) as F;
  checkNoDecoding(options);
  const call = new Call({
    signal: options?.signal,
    onProgress: options?.onProgress,
    format: 'bytes',
  });
  call.total = size;
  const { partSize, multipart } = cutOf(size, options);
  const results = hashList(call, rangesOf(size, partSize), {
    digestOf: (range, count) => digestOfTask(call, hash, taskOf(source, range), count),
  });
  const parts: Part<F>[] = [];
  const joined = new Md5();
  let etag = '';
  for await (const { input, digest, error } of results) {
    if (!digest) throw error;
    joined.update(digest);
    parts.push({ ...input, digest: formatDigest(format, digest, 0) });
    if (!multipart) etag = formatDigest('hex', digest, 0);
  }
  return { etag: multipart ? `${joined.hexdigest()}-${parts.length}` : etag, parts };
}
