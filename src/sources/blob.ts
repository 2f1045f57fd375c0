// What counts as a Blob, and the checks that one gets before it is read.
import { tagOf, wrongType } from '../core/errors.js';
import { globals } from '../core/globals.js';
import { adviceFor } from '../core/input.js';
import { type ByteRange, checkWithin } from './reader.js';

/** A Blob or File of any realm or library. */
export interface BlobLike {
  readonly size: number;
  slice(start?: number, end?: number): BlobLike;
  stream?(): unknown;
  arrayBuffer?(): Promise<ArrayBuffer>;
}

/** Advice to hash a URL as text would lead to the digest of the URL, and not of its content. */
export function adviceForUrl(value: unknown): string | undefined {
  const isText = typeof value === 'string' || tagOf(value) === 'URL';
  if (!isText || !/^(data|blob|https?):/i.test(`${value}`)) return undefined;
  return 'For the content at a URL, use await md5Stream(await fetch(url))';
}

function adviceForBlob(caller: string, value: unknown): string {
  if (/FileHandle/.test(tagOf(value))) return 'Pass await handle.getFile()';
  // Bun's S3 files and standard input are Blobs whose size is not known.
  if (/Blob|File$/.test(tagOf(value)))
    return 'Its size is unknown. Use await md5Stream(blob.stream())';
  const forBytes = caller.startsWith('md5Blob')
    ? 'For text or bytes, use md5()'
    : 'For text or bytes, pass new Blob([bytes])';
  return adviceForUrl(value) ?? adviceFor(value) ?? forBytes;
}

export const isBlob = (value: unknown): value is BlobLike =>
  Number.isSafeInteger((value as BlobLike)?.size) &&
  typeof (value as BlobLike).slice === 'function';

export function checkBlob(caller: string, blob: BlobLike): BlobLike {
  if (isBlob(blob)) return blob;
  const kinds = caller === 'md5Parts' ? 'a Blob, a File or a stream' : 'a Blob or File';
  throw wrongType(`${caller}() takes ${kinds}`, blob, adviceForBlob(caller, blob));
}

export function rangeWithin(blob: BlobLike, range: ByteRange): ByteRange {
  checkWithin(range, blob.size);
  return { start: range.start, end: Math.min(range.end, blob.size) };
}

/**
 * Returns a range of a Blob, or the Blob itself if the range covers it. That matters for a deleted
 * file: reading a slice of it gives no bytes, while reading the file itself fails.
 */
export const partOf = (blob: BlobLike, start: number, end: number): BlobLike =>
  start === 0 && end === blob.size ? blob : blob.slice(start, end);

const changedMessage = (what: string): string =>
  `The Blob gave ${what}. If it is a file that has changed, pick it again.`;

export const changedBlobError = (what: string): Error => new Error(changedMessage(what));

/** The file was rewritten while it was read. A second attempt would not notice that. */
export class RewrittenError extends Error {
  constructor() {
    super(changedMessage('other bytes when it was read again'));
  }
}

/** A deep proxy, such as valtio's, breaks a Blob of Node. Putting it into another would abort Node. */
function checkUsable(blob: Blob): void {
  try {
    blob.slice(0, 0);
  } catch {
    throw new TypeError(
      "A Blob inside a proxy cannot be read. Keep it out, as valtio's ref() does.",
    );
  }
}

/**
 * Node's `openAsBlob` reports sizes modulo 4 GiB. To detect that, this appends a marker to the
 * Blob, and checks that the marker starts at the reported size.
 */
export async function checkSizeNotTruncated(blob: BlobLike): Promise<void> {
  if (!isNodeBlob(blob)) return;
  checkUsable(blob);
  const after = new Blob([blob, 'mark']).slice(blob.size);
  if ((await after.text().catch(() => 'mark')) === 'mark') return;
  throw new RangeError(
    'Node gives a wrong size for a Blob of 4 GiB or more. Use md5FileParts(path) or md5File(path).',
  );
}

export function isNodeBlob(blob: BlobLike): blob is Blob {
  // `process` is read from `globals()`, since bundlers add a polyfill where code names it.
  const { process: host } = globals();
  const isNode = host?.release?.name === 'node' && !host.versions.bun && !host.versions.deno;
  // Under Jest, Blob may be jsdom's, which has no stream.
  return isNode && typeof Blob === 'function' && blob instanceof Blob && 'stream' in blob;
}
