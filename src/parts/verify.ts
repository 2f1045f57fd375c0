// Finds the part size at which a source has a given multipart ETag.
import { type AsyncOptions, Call } from '../async/call.js';
import type { RawPart } from '../async/pump.js';
import { partCountOf } from '../core/digest-text.js';
import { checkInteger } from '../core/errors.js';
import { checkNoDecoding, formatOption } from '../core/options.js';
import type { Reader } from '../sources/reader.js';
import { hashParts, type Sized } from './driver.js';
import { MultipartEtag } from './part-list.js';
import { partSizesToTry } from './part-sizes.js';
import { runPass } from './pass.js';

export interface VerifyOptions extends Pick<AsyncOptions, 'signal' | 'onProgress'> {
  /** For a multipart ETag. By default the sizes that uploaders use are tried. */
  partSize?: number | undefined;
}

/** Checked, and with nothing else in them. */
export function verifyOptions(options: VerifyOptions | undefined): VerifyOptions {
  formatOption(options, ['partSize']);
  checkNoDecoding(options);
  const { signal, onProgress, partSize } = options ?? {};
  if (partSize !== undefined) checkInteger('partSize', partSize, 1);
  return { signal, onProgress, partSize };
}

export interface Searchable<S> extends Sized<S> {
  /** A reader of all its bytes. */
  open(): Reader;
}

export interface Search {
  /** Undefined if none matched. */
  readonly partSize: number | undefined;
  readonly tried: number;
}

async function etagsInOnePass(
  call: Call,
  reader: Reader,
  partSizes: number[],
  onBytes: (bytes: number) => void,
): Promise<string[]> {
  const etags = partSizes.map(() => new MultipartEtag());
  const onPart = ({ digest }: RawPart, which: number): undefined => void etags[which].add(digest);
  await runPass(call, reader, { partSizes, onPart, onBytes });
  return etags.map(String);
}

export async function searchPartSize<S>(
  searchable: Searchable<S>,
  etag: string,
  { signal, onProgress, partSize }: VerifyOptions,
): Promise<Search> {
  const { size, open } = searchable;
  const call = new Call({ signal, onProgress });
  // Alone, a size has the lanes and threads for its parts.
  const etagAlone = async (only: number, report: (bytes: number) => void): Promise<string> => {
    const parts = await hashParts(searchable, {
      partSize: only,
      threshold: 0,
      signal,
      onProgress: ({ bytes }) => report(bytes),
    });
    return parts.etag;
  };
  let tried = 0;
  let found: number | undefined;
  call.start();
  try {
    for (const sizes of partSizesToTry(size, partCountOf(etag), partSize)) {
      call.check();
      const before = call.total ?? 0;
      call.total = before + size;
      const report = (bytes: number): void => call.report(before + bytes);
      const etags =
        sizes.length > 1
          ? await etagsInOnePass(call, open(), sizes, report)
          : [await etagAlone(sizes[0], report)];
      tried += sizes.length;
      found = sizes[etags.indexOf(etag)];
      if (found !== undefined) break;
    }
    call.reportEnd();
  } finally {
    call.end();
  }
  return { partSize: found, tried };
}
