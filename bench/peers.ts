// The peers that hash one input in one call.
import { md5 as nobleMd5 } from '@noble/hashes/legacy.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import blueimp from 'blueimp-md5';
import { createMD5 } from 'hash-wasm';
import md5Package from 'md5';
import Spark from 'spark-md5';
import type { Data, Hash, Host } from './host.js';

const hashWasm = await createMD5();

const viaNoble: Hash = (data) =>
  bytesToHex(nobleMd5(typeof data === 'string' ? utf8ToBytes(data) : data));

export const viaSpark =
  (spark: typeof Spark): Hash =>
  (data) => {
    if (typeof data === 'string') return spark.hash(data);
    // It copies a view, but not a buffer.
    return spark.ArrayBuffer.hash(
      data.length === data.buffer.byteLength ? data.buffer : (data as never),
    );
  };

export const purePeers = (host: Host): Record<string, Hash> => ({
  '@noble/hashes': viaNoble,
  'spark-md5': viaSpark(Spark),
  'js-md5': host.pureJsMd5,
  md5: md5Package,
});

/** All that can hash these. blueimp-md5 takes only text. */
export const peersOf = (host: Host, items: Data[]): Record<string, Hash> => ({
  ...(host.native && { 'node:crypto': host.native.once }),
  'hash-wasm': (data) => hashWasm.init().update(data).digest(),
  ...purePeers(host),
  ...(typeof items[0] === 'string' && { 'blueimp-md5': blueimp as Hash }),
});
