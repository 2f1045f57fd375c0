// The server that the recipes talk to. It checks each part's digest, and then that of the whole.
import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';

const digestOf = (data) => createHash('md5').update(data).digest('base64');

export function answerUploads(parts = []) {
  return async (request, response) => {
    const body = await buffer(request);
    const [, start] = /^\/parts\?start=(\d+)$/.exec(request.url) ?? [];
    const isComplete = request.url === '/complete';
    const isIntact = isComplete
      ? `${body}` === digestOf(Buffer.concat(parts))
      : request.method === 'GET' || request.headers['content-md5'] === digestOf(body);
    const isNext = start === undefined || Number(start) === Buffer.concat(parts).length;
    if (start !== undefined) parts.push(body);
    const headers = { 'Content-MD5': digestOf('download'), Connection: 'close' };
    response
      .writeHead(isIntact && isNext ? 200 : 400, headers)
      .end(isComplete ? 'stored' : 'download');
  };
}
