// One bucket in memory, which answers as the Amazon S3 API Reference says. It is for the cases in
// which MinIO differs or never gets there. It checks a URL's expiry, but not its signature.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { reference } from '../support/reference.js';

const MAX_PARTS_IN_A_PAGE = 1000;
const CORS = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Methods': 'PUT',
  'Access-Control-Allow-Headers': 'content-md5, content-type',
  'Access-Control-Expose-Headers': 'ETag',
};
const ERRORS = {
  AccessDenied: [403, 'Request has expired'],
  BadDigest: [400, 'The Content-MD5 is not that of the body.'],
  InternalError: [500, 'Try again.'],
  InvalidPart: [400, 'A part was not found.'],
  NoSuchUpload: [404, 'The upload does not exist.'],
};

const elements = (fields) =>
  Object.entries(fields)
    .flatMap(([name, values]) =>
      [values].flat().map((value) => {
        const content = typeof value === 'object' ? elements(value) : value;
        return `<${name}>${content}</${name}>`;
      }),
    )
    .join('');

const failure = (Code) => ({
  status: ERRORS[Code][0],
  xml: { Error: { Code, Message: ERRORS[Code][1] } },
});
const etagOf = (bytes) => `"${reference(bytes)}"`;

function expiryOf(query) {
  const date = query.get('X-Amz-Date').replace(/(....)(..)(..T..)(..)/, '$1-$2-$3:$4:');
  return Date.parse(date) + 1000 * query.get('X-Amz-Expires');
}

function listParts({ upload, query }) {
  const marker = Number(query.get('part-number-marker'));
  const rest = [...upload.parts.keys()].filter((number) => number > marker).sort((a, b) => a - b);
  const page = rest.slice(0, MAX_PARTS_IN_A_PAGE);
  const ListPartsResult = {
    // AWS gives this on the last page too, and gives 0 on an empty one.
    NextPartNumberMarker: page.at(-1) ?? 0,
    IsTruncated: rest.length > page.length,
    Part: page.map((PartNumber) => ({ PartNumber, ETag: etagOf(upload.parts.get(PartNumber)) })),
  };
  return { xml: { ListPartsResult } };
}

function uploadPart({ upload, query, headers, body, now }) {
  if (now > expiryOf(query)) return failure('AccessDenied');
  if (headers['content-md5'] !== reference(body, 'base64')) return failure('BadDigest');
  upload.parts.set(Number(query.get('partNumber')), body);
  return { headers: { ETag: etagOf(body) } };
}

/**
 * `bucket.before(action, request)` may wait, change the request, or return the code of an error to
 * answer with. `bucket.log` has each action with its status or error.
 */
export async function startAwsStandIn() {
  const uploads = new Map();
  const objects = new Map();
  const bucket = { uploads, objects, log: [], before() {} };

  function complete({ upload, id, Key, body }) {
    const digests = `${body}`.match(/[0-9a-f]{32}/g);
    const parts = digests.map((_, index) => upload.parts.get(index + 1));
    if (parts.some((part, index) => !part || reference(part) !== digests[index]))
      return failure('InvalidPart');
    const ETag = `"${reference(Buffer.from(digests.join(''), 'hex'))}-${parts.length}"`;
    objects.set(Key, { ETag, bytes: Buffer.concat(parts) });
    uploads.delete(id);
    return { xml: { CompleteMultipartUploadResult: { Key, ETag } } };
  }

  const actions = {
    listParts,
    uploadPart,
    complete,
    abort({ id }) {
      uploads.delete(id);
      return { status: 204 };
    },
    create({ Key }) {
      const UploadId = randomUUID();
      uploads.set(UploadId, { Key, parts: new Map() });
      return { xml: { InitiateMultipartUploadResult: { Key, UploadId } } };
    },
    listUploads({ query }) {
      const Upload = Array.from(uploads, ([UploadId, { Key }]) => ({ Key, UploadId })).filter(
        ({ Key }) => Key.startsWith(query.get('prefix')),
      );
      return { xml: { ListMultipartUploadsResult: { IsTruncated: false, Upload } } };
    },
    head: ({ Key }) =>
      objects.has(Key) ? { headers: { ETag: objects.get(Key).ETag } } : { status: 404 },
  };
  const WITH_ID = { GET: 'listParts', PUT: 'uploadPart', POST: 'complete', DELETE: 'abort' };
  const WITHOUT_ID = { GET: 'listUploads', POST: 'create', HEAD: 'head' };

  const server = createServer(async (incoming, response) => {
    const { method, headers } = incoming;
    if (method === 'OPTIONS') return response.writeHead(200, CORS).end();
    const { pathname, searchParams: query } = new URL(incoming.url, 'http://127.0.0.1');
    const id = query.get('uploadId');
    const action = (id ? WITH_ID : WITHOUT_ID)[method];
    const Key = decodeURIComponent(pathname.split('/').slice(2).join('/'));
    const body = await buffer(incoming).catch(() => '');
    const request = { id, Key, query, headers, body, upload: uploads.get(id), now: Date.now() };
    // S3 sends the status of a completion before it knows the outcome, and then white space.
    if (action === 'complete' && request.upload)
      response.writeHead(200).write('<?xml version="1.0" encoding="UTF-8"?>\n  ');
    const code =
      (await bucket.before(action, request)) || (id && !request.upload && 'NoSuchUpload');
    const answer = code ? failure(code) : actions[action](request);
    const { status = 200, xml = {} } = answer;
    bucket.log.push(`${action} ${xml.Error?.Code ?? status}`);
    if (!response.headersSent)
      response.writeHead(status, { ...CORS, 'Content-Type': 'application/xml', ...answer.headers });
    response.end(elements(xml));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  bucket.url = `http://127.0.0.1:${server.address().port}`;
  bucket.close = () => server.close().closeAllConnections();
  return bucket;
}
