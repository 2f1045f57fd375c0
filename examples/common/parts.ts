// Hashes a file in parts, and sends those that are not stored yet.
import { md5Parts, type Part, type Parts, sameDigest } from 'md5-turbo';
import type { Attempt } from './controls.ts';
import { retrying } from './requests.ts';

/** What a server says of an upload that has begun. */
export interface Started {
  partSize: number;
  /** The digest of each part that is stored, by its index from 0. */
  stored: Record<number, string | undefined>;
}

type SendPart = (
  part: { index: number; body: Blob; digest: string },
  options: { signal: AbortSignal; onSent(bytes: number): void },
) => Promise<unknown>;

/** Hashing pauses while four parts are being sent, so memory does not grow with the file. */
export function sendMissingParts(
  { file, signal, onProgress, pending }: Attempt,
  { partSize, stored }: Started,
  send: SendPart,
): Promise<Parts<'base64'>> {
  const sentBytes: number[] = [];
  let totalBytes = 0;

  async function sendPart({ start, end, digest }: Part<'base64'>, index: number): Promise<void> {
    const body = file.slice(start, end);
    function onSent(bytes: number): void {
      totalBytes += bytes - (sentBytes[index] ?? 0);
      sentBytes[index] = bytes;
      onProgress('Uploading…', totalBytes);
    }
    // A stored part may be from another file with the same name, so only its digest can tell.
    const storedDigest = stored[index];
    if (!storedDigest || !sameDigest(storedDigest, digest))
      await retrying(() => send({ index, body, digest }, { signal, onSent }), signal);
    onSent(end - start);
  }

  return md5Parts(file, {
    partSize,
    // Even a small file goes as a part, so that there is one way for all sizes.
    threshold: 0,
    format: 'base64',
    concurrency: 4,
    signal,
    onPart(part, index) {
      const sending = sendPart(part, index);
      pending.push(sending);
      return sending;
    },
  });
}
