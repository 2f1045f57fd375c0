// An S3 inventory: a table without a header, whose rows start with a bucket and a key.
import type { Candidate, Entry } from '../findings.js';
import { type ByteString, decodePercents } from '../text/byte-string.js';
import { hasExtension } from '../text/paths.js';

/** Matches a name that S3 allows for a bucket, such as `my-bucket`, unless it is a digest. */
const BUCKET = /^(?![0-9a-f]{29})[a-z0-9][a-z0-9.-]{2,62}$/;
/**
 * Matches the end of a domain, such as `.org`. A bucket that is named after one looks like a file.
 */
const DOMAIN = /\.(?:com|org|net|edu|gov|io|dev|cloud|co|de|uk|fr|eu|jp)$/;
/**
 * Matches a time or a storage class as S3 writes them: `2026-01-02T03:04:05.000Z` or `STANDARD_IA`.
 */
const TIME_OR_CLASS =
  /^(?:\d{4}-\d\d-\d\dT[\d:.]+Z|STANDARD|GLACIER|DEEP_ARCHIVE|\w+_(?:IA|IR|TIERING))$/;
/** Matches a number, a time or a digest, none of which is taken for a key. */
const NUMBER_OR_DIGEST = /^[\d:.TZ-]+$|^[0-9a-f]{32,}(-\d+)?$/i;

/** S3 encodes a key as an HTML form does, with percent escapes and `+` for a space. */
export const decodeKey = (key: ByteString): ByteString => decodePercents(key.split('+').join(' '));

/**
 * Makes an entry try its name as written, and then as an encoded key, since the table may be an
 * inventory.
 */
export const withEncodedKey = <E extends Entry | Candidate>(entry: E): E => ({
  ...entry,
  fallback: () => ({ name: decodeKey(entry.name) }),
});

export const isBucket = (cell: ByteString): boolean => BUCKET.test(cell);

/**
 * Returns the key if the cells are a row of an inventory. `isKnown` says that an earlier row was
 * one.
 */
export function inventoryKey(
  [bucket, key = '', ...rest]: ByteString[],
  isKnown: boolean,
): ByteString | undefined {
  if (!isBucket(bucket) || key === '' || key.includes(' ') || rest.length === 0) return undefined;
  if (isKnown) return key;
  const isBucketNoFile = !hasExtension(bucket) || DOMAIN.test(bucket) || hasExtension(key);
  const hasTimeOrClass = rest.some((cell) => TIME_OR_CLASS.test(cell));
  return isBucketNoFile && hasTimeOrClass && !NUMBER_OR_DIGEST.test(key) ? key : undefined;
}

/** Whether the row is a folder or a delete marker, which have no file to check. */
export const listsNoFile = (cells: ByteString[]): boolean =>
  cells[1].endsWith('/') ||
  cells.some((cell, n) => cell.toLowerCase() === 'true' && cells[n + 1] === '');
