// Expected digests, and how files compare with them.
import { md5 } from 'md5-turbo';
import { matchesDigest } from '../../src/checksum-files/findings.js';
import { findDigests } from '../../src/checksum-files/text/digests.js';
import { readDigest } from '../../src/core/digest-text.js';
import { awsPartSize } from '../../src/parts/part-sizes.js';
import { type Item, newItem } from './item.js';

const MIN_PART = 5 * 2 ** 20;

/** Web pages put these around a digest. Inside a name they may be meant, so they stay there. */
const SPACES_BY_DIGEST =
  /(?<=^|[:=]|[\w=/+-]{22})[\p{Zs}\u200b\ufeff]+|[\p{Zs}\u200b\ufeff]+(?=$|[\w=/+-]{22})/gmu;

/** The reader of lists wants a digest to stand alone. In a page it may be part of a URL or a sentence. */
const DIGEST_IN_TEXT =
  /(?<![\da-f])[\da-f]{32}(-\d+)?(?![\da-f])|(?<![\w+/-])[\w+/-]{22}==(?!\w)/gi;

export interface Pasted {
  readonly text: string;
  /** Every MD5 and ETag in the text. */
  readonly digests: Set<string>;
  readonly etags: string[];
  /** The text as a file, if it has several digests and so may be a list. */
  readonly list: Item | undefined;
}

function digestsIn(line: string): string[] {
  const digests = [
    ...findDigests(line.trim()).map(({ digest }) => digest),
    ...(line.match(DIGEST_IN_TEXT) ?? []).map(readDigest),
  ];
  return [...new Set(digests)].filter((digest = ''): digest is string => digest.length >= 32);
}

export function readPasted(pasted: string): Pasted {
  const text = pasted.replace(SPACES_BY_DIGEST, (spaces) => ' '.repeat(spaces.length));
  const found = text.split('\n').flatMap(digestsIn);
  const digests = new Set(found);
  const etags = [...digests].filter((digest) => partsOf(digest) > 0);
  const list = found.length > 1 ? newItem(new File([text], ''), 'the pasted list') : undefined;
  return { text, digests, etags, list };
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
  if (item.error) return undefined;
  if ([...item.etags.values()].includes(digest)) return true;
  if (partsOf(digest) > 1)
    return item.searched.has(digest) ? item.searched.get(digest) !== false : undefined;
  if (item.md5 === undefined) return undefined;
  return partsOf(digest) === 1
    ? `${md5(bytesOfHex(item.md5))}-1` === digest
    : matchesDigest(digest, item.md5);
}

/** The pasted digest that the file has, if any. */
export function pastedMatchOf(item: Item, { digests, etags }: Pasted): string | undefined {
  if (item.md5 && !item.error && digests.has(item.md5)) return item.md5;
  return etags.find((etag) => matches(item, etag));
}

/** Whether the file has one of the pasted digests. It is undefined until that is known. */
export function matchesPasted(item: Item, pasted: Pasted): boolean | undefined {
  if (pastedMatchOf(item, pasted)) return true;
  const [digest] = pasted.digests;
  const isKnown =
    digest && [digest, ...pasted.etags].every((each) => matches(item, each) === false);
  return isKnown ? false : undefined;
}

/** Such as "parts of 5 MiB", if the file matches this multipart ETag. */
export function matchingPartsOf(item: Item, etag: string): string | undefined {
  const shown = [...item.etags].find(([, each]) => each === etag);
  const size = shown ? (shown[0] ?? awsPartSize(item.size)) : item.searched.get(etag);
  if (!size || partsOf(etag) < 2) return undefined;
  return `parts of ${size % 2 ** 20 === 0 ? `${size / 2 ** 20} MiB` : `${size.toLocaleString('en')} bytes`}`;
}
