// Expected digests, and how files compare with them.
import { md5 } from 'md5-turbo';
import { matchesDigest } from '../../src/checksum-files/findings.js';
import { findDigests } from '../../src/checksum-files/text/digests.js';
import type { Item } from './item.js';

const MIN_PART = 5 * 2 ** 20;

/** The digest in whatever was pasted, such as a whole line of a list. */
export function digestIn(pasted: string): string | undefined {
  const digests = findDigests(pasted.trim().replace(/^\\/, '')).map(({ digest }) => digest);
  return digests.find((digest) => /^\w{32}(-|$)/.test(digest ?? ''));
}

/** 0 for a plain digest. */
export const partsOf = (digest: string): number => Number(digest.split('-')[1] ?? 0);

/** Whether S3 could have cut the file into that many parts. */
export const isLargeEnough = ({ size }: Item, digest: string): boolean =>
  size > (partsOf(digest) - 1) * MIN_PART;

export const bytesOfHex = (hex: string): Uint8Array =>
  Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));

/** Undefined until that is known. */
export function matches(item: Item, digest: string): boolean | undefined {
  if ([...item.etags.values()].includes(digest)) return true;
  if (partsOf(digest) > 1) return item.searched.get(digest);
  if (item.md5 === undefined) return undefined;
  return partsOf(digest) === 1
    ? `${md5(bytesOfHex(item.md5))}-1` === digest
    : matchesDigest(digest, item.md5);
}
