import { md5Blob } from 'md5-turbo';
import { connectControls } from '../common/controls.ts';
import { type Started, sendMissingParts } from '../common/parts.ts';
import { ACTIONS_PATH, call, put } from '../common/requests.ts';

connectControls(async (attempt) => {
  const { file, upload, signal, onProgress } = attempt;
  // The digest of the whole comes first, so that a file that the server has is not sent again.
  const md5 = await md5Blob(file, {
    signal,
    onProgress: ({ bytes }) => onProgress('Hashing…', bytes),
  });
  const fields = { ...upload, md5 };
  const started = await call<Started & { hasFile: boolean }>('start', fields, { signal });
  if (started.hasFile) {
    attempt.onFinishing(md5);
    return `${md5}, which the server had already`;
  }

  const { parts } = await sendMissingParts(attempt, started, ({ index, body, digest }, options) => {
    const query = new URLSearchParams({ ...upload, size: `${upload.size}`, index: `${index}` });
    return put(`${ACTIONS_PATH}part?${query}`, body, digest, options);
  });

  attempt.onFinishing(md5);
  const digests = parts.map(({ digest }) => digest);
  // The server joins the parts before it answers. This allows for a disk that writes 10 MB a second.
  await call('complete', { ...fields, digests }, { extraMs: upload.size / 10_000 });
  return md5;
});
