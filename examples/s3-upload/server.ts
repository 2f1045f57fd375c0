// The signing server. It holds the credentials and stores nothing. No byte of a file passes through it.
import * as S3 from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import {
  checkBase64Digest,
  checkDigests,
  checkPart,
  checkText,
  checkUpload,
  type Fields,
  Refusal,
} from '../common/checks.ts';
import type { Started } from '../common/parts.ts';
import { serve } from '../common/serve.ts';
import { startMinio } from './minio.ts';

/** S3 takes 10,000 parts at most, so this is enough for 78 GiB. */
const PART_SIZE = 8 * 2 ** 20;
const URL_SECONDS = Number(process.env.URL_SECONDS ?? 600);

const Bucket = process.env.BUCKET || 'uploads';
const s3 = new S3.S3Client({
  // Otherwise the SDK signs a CRC32 of an empty body into each URL, and S3 refuses the real body.
  requestChecksumCalculation: 'WHEN_REQUIRED',
  // Otherwise the SDK waits for ever on a connection that has gone silent.
  requestHandler: { socketTimeout: 60_000 },
  forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL),
  ...(!process.env.BUCKET && (await startMinio(Bucket))),
});

/** The id makes each key unique, so that no upload overwrites another. */
function objectOf(fields: Fields): { Bucket: string; Key: string } {
  const { id, name } = checkUpload(fields);
  // MinIO takes 255 bytes between two slashes. A longer name is cut, but keeps its extension.
  const characters = [...name];
  while (Buffer.byteLength(characters.join('')) > 255) characters.splice(-10, 1);
  return { Bucket, Key: `${id}/${characters.join('')}` };
}

/** For `catch`. It turns the named error of S3 into `undefined`. */
const ignoring =
  (name: string) =>
  (error: Error): undefined => {
    if (error.name !== name) throw error;
  };

/** S3 says `NotFound` only to credentials with `s3:ListBucket`. */
const etagOf = (fields: Fields): Promise<string | undefined> =>
  s3
    .send(new S3.HeadObjectCommand(objectOf(fields)))
    .then(({ ETag }) => ETag, ignoring('NotFound'));

const multipartOf = (fields: Fields): S3.ListPartsRequest => ({
  ...objectOf(fields),
  UploadId: checkText('uploadId', fields.uploadId, /^[!-~]{1,1024}$/),
});

async function openUploadsOf(fields: Fields): Promise<(string | undefined)[]> {
  const { Key } = objectOf(fields);
  const { Uploads = [] } = await s3.send(
    new S3.ListMultipartUploadsCommand({ Bucket, Prefix: Key }),
  );
  return Uploads.filter((upload) => upload.Key === Key).map(({ UploadId }) => UploadId);
}

async function storedParts(multipart: S3.ListPartsRequest): Promise<Started['stored']> {
  const stored: Started['stored'] = {};
  for await (const { Parts = [], IsTruncated } of S3.paginateListParts({ client: s3 }, multipart)) {
    for (const { PartNumber = 0, ETag } of Parts) stored[PartNumber - 1] = ETag;
    // Even the last page names a next one, so the SDK alone would go on for ever.
    if (!IsTruncated) break;
  }
  return stored;
}

async function start(fields: Fields): Promise<Started & { uploadId: string | undefined }> {
  const object = objectOf(fields);
  for (const UploadId of await openUploadsOf(fields)) {
    // An upload can be listed although it is aborted.
    const stored = await storedParts({ ...object, UploadId }).catch(ignoring('NoSuchUpload'));
    if (stored) return { uploadId: UploadId, partSize: PART_SIZE, stored };
  }
  const { UploadId } = await s3.send(new S3.CreateMultipartUploadCommand(object));
  return { uploadId: UploadId, partSize: PART_SIZE, stored: {} };
}

/** The signature covers the length and the digest, so the URL is good for these bytes only. */
async function sign(fields: Fields): Promise<object> {
  const { index, length } = checkPart(fields.index, checkUpload(fields).size, PART_SIZE);
  const command = new S3.UploadPartCommand({
    ...multipartOf(fields),
    PartNumber: index + 1,
    ContentLength: length,
    ContentMD5: Buffer.from(checkBase64Digest(fields.digest), 'hex').toString('base64'),
  });
  return { url: await getSignedUrl(s3, command, { expiresIn: URL_SECONDS }) };
}

/** The requests to complete that S3 is still working on, by key. */
const completing = new Map<string, Promise<unknown>>();

/** S3 refuses to complete an upload unless each stored part has the digest that the page computed. */
async function complete(fields: Fields): Promise<object> {
  const { Key } = objectOf(fields);
  const digests = checkDigests(fields.digests, checkUpload(fields).size, PART_SIZE);
  const Parts = digests.map((digest, index) => ({ PartNumber: index + 1, ETag: `"${digest}"` }));
  const request = { ...multipartOf(fields), MultipartUpload: { Parts } };
  const completion = s3.send(new S3.CompleteMultipartUploadCommand(request));
  completing.set(Key, completion);
  try {
    // An earlier request, whose answer was lost, may have completed the upload.
    await completion.catch(ignoring('NoSuchUpload')).catch(ignoring('InvalidPart'));
  } finally {
    completing.delete(Key);
  }
  const etag = await etagOf(fields);
  if (!etag) throw new Refusal('A part is missing or differs. Press Resume to send it again.');
  return { key: Key, etag };
}

/** S3 charges for the parts of an upload until it is completed or aborted. */
async function cancel(fields: Fields): Promise<object> {
  const object = objectOf(fields);
  // An abort may not stop a completion that has begun, so its outcome is awaited.
  await Promise.allSettled([completing.get(object.Key)]);
  for (const UploadId of await openUploadsOf(fields)) {
    const abort = new S3.AbortMultipartUploadCommand({ ...object, UploadId });
    await s3.send(abort).catch(ignoring('NoSuchUpload'));
  }
  const isStored = fields.checksum && (await etagOf(fields)) === `"${fields.checksum}"`;
  return isStored ? { place: object.Key } : {};
}

await serve(new URL('page.ts', import.meta.url), {
  'POST /start': start,
  'POST /sign': sign,
  'POST /complete': complete,
  'POST /cancel': cancel,
});
