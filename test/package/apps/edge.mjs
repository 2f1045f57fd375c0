import * as api from 'md5-turbo';
import * as workers from 'md5-turbo/worker';
import { probe } from './probe.mjs';

export default { fetch: async () => Response.json(await probe(api, workers)) };
