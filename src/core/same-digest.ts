import { checkDigest, partCountOf } from './digest-text.js';
import type { Input } from './input.js';

/**
 * Whether two digests are equal, whatever their formats.
 * @throws TypeError if one is no digest, or only one is a multipart ETag.
 * @example sameDigest(md5(body), response.headers.get('Content-MD5'))
 */
export function sameDigest(a: Input, b: Input): boolean {
  const left = checkDigest('sameDigest', a);
  const right = checkDigest('sameDigest', b);
  if (partCountOf(left) > 0 !== partCountOf(right) > 0) {
    throw new TypeError(
      'sameDigest() got an MD5 and a multipart ETag, which is no MD5. ' +
        'Use verifyBlob(blob, etag) or verifyFile(path, etag).',
    );
  }
  let difference = left.length ^ right.length;
  for (let i = 0; i < left.length; i++) difference |= left.charCodeAt(i) ^ right.charCodeAt(i);
  return difference === 0;
}
