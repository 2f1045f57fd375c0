import { ABC } from '../support/reference.js';

const ETAG = '4e982d58b6c2ce178ae042c23f9bca6e-3';

/** What apps/probe.mjs finds where both kernels run. */
export const PROBED = {
  digest: ABC,
  engine: 'wasm',
  many: ABC,
  kernels: 2,
  stream: ABC,
  etag: ETAG,
  etagByWorkers: ETAG,
};
