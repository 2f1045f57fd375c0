import * as api from 'md5-turbo';
import * as workers from 'md5-turbo/worker';
import { probe } from './probe.mjs';

const SPENDERS = {
  piped: (body) => body.pipeTo(new WritableStream()),
  cancelled: (body) => body.cancel(),
  async looped(body) {
    for await (const _ of body);
  },
  untouched() {},
};

export default {
  async fetch(request) {
    if (request?.method === 'PUT') {
      await SPENDERS[new URL(request.url).pathname.slice(1)](request.body);
      return new Response(await api.md5Stream(request.body).catch(({ name }) => name));
    }
    if (request?.method === 'POST') return new Response(await api.md5Stream(request));
    return Response.json(await probe(api, workers));
  },
};
