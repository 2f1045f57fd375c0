// The peers that can hash a piece at a time, behind one interface.
import { md5 as noble } from '@noble/hashes/legacy.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { createMD5 } from 'hash-wasm';
import { md5 as jsMd5 } from 'js-md5';
import Spark from 'spark-md5';

export interface Hasher {
  update(bytes: Uint8Array): unknown;
  /** The digest in hex. The hasher then starts over. */
  end(): string;
}

export type NewHasher = () => Hasher | Promise<Hasher>;

export function restarting<H extends { update(bytes: Uint8Array): unknown }>(
  create: () => H,
  digest: (hasher: H) => string,
): NewHasher {
  return () => {
    let hasher = create();
    return {
      update: (bytes) => hasher.update(bytes),
      end() {
        const last = hasher;
        hasher = create();
        return digest(last);
      },
    };
  };
}

export const HASHERS: Record<string, NewHasher> = {
  async 'hash-wasm'() {
    const hasher = await createMD5();
    return {
      update: (bytes) => hasher.update(bytes),
      end() {
        const digest = hasher.digest();
        hasher.init();
        return digest;
      },
    };
  },
  'spark-md5'() {
    const hasher = new Spark.ArrayBuffer();
    // It takes a view too, whatever its types say.
    return { update: (bytes) => hasher.append(bytes as never), end: () => hasher.end() };
  },
  'js-md5': restarting(jsMd5.create, (hasher) => hasher.hex()),
  '@noble/hashes': restarting(noble.create, (hasher) => bytesToHex(hasher.digest())),
};
