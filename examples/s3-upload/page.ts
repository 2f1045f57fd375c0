import { sameDigest } from 'md5-turbo';
import { Refusal } from '../common/checks.ts';
import { connectControls } from '../common/controls.ts';
import { type Started, sendMissingParts } from '../common/parts.ts';
import { call, post, put } from '../common/requests.ts';

connectControls(async (attempt) => {
  const { upload, signal } = attempt;
  const started = await call<Started & { uploadId: string }>('start', upload, { signal });
  const multipart = { ...upload, uploadId: started.uploadId };

  const { parts, etag } = await sendMissingParts(attempt, started, async (part, options) => {
    const { index, body, digest } = part;
    // Each try gets a new URL, since the last one may have expired.
    const { url } = await post<{ url: string }>(
      'sign',
      { ...multipart, index, digest },
      { signal },
    );
    const partEtag = await put(url, body, digest, options);
    if (!partEtag) throw new Refusal("The bucket's CORS rules must have ETag in ExposeHeaders.");
    if (!sameDigest(partEtag, digest))
      throw new Refusal('The ETag is no MD5. Does the bucket use SSE-KMS?');
  });

  attempt.onFinishing(etag);
  const fields = { ...multipart, digests: parts.map(({ digest }) => digest) };
  // S3 may take minutes to join the parts of a large file. This allows a second for each 10 MB.
  const options = { extraMs: upload.size / 10_000 };
  const stored = await call<{ key: string; etag: string }>('complete', fields, options);
  if (!sameDigest(stored.etag, etag)) throw new Error('The stored object differs from the file.');
  return stored.key;
});
