// Reads the lines that the command writes with `--format` or `--etag`. They are `md5sum`'s lines with
// the digest in another notation, so their names are exact, whatever they look like.
import type { Entry, Fallback } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { findDigests } from '../text/digests.js';
import { unescapeName } from '../text/paths.js';
import { MAX_FREE_LINE_LENGTH, readLine } from './line-layouts.js';

/** Matches a digest in base64, base64url or base32, or a multipart ETag. */
const DIGEST = '[\\w+/-]{22}(?:==)?|[A-Za-z2-7]{26}(?:={6})?|[0-9a-f]{32}-\\d{1,7}';
/** Matches such a digest, a space, a mode mark and a name: `kAFQmDzST7DWlj99KOF/cg==  a.txt`. */
const UNTAGGED = new RegExp(`^\\\\?(${DIGEST}) [ *]([^\\0]+)$`);
/** Matches a tagged line with such a digest: `MD5 (a.txt) = kAFQmDzST7DWlj99KOF/cg==`. */
const TAGGED = new RegExp(`^\\\\?MD5 \\(([^\\0]+)\\) = (${DIGEST})$`);
/** Matches a digest in hex or base64 that is no part of a path, as in `9001…`, `md5=9001…` or `(9001…)`. */
const DIGEST_WORD = /(?:^|[\s:=(["']|0x)(?:[0-9a-f]{32}|[a-z0-9+/]{22}==)(?:[\s)\]"',;]|$)/i;

/** Other tools' lines may have quotes or a size around the name. This reads the name without them. */
function looseNameIn(text: ByteString, name: ByteString): Fallback | undefined {
  const [match] = text.length > MAX_FREE_LINE_LENGTH || text[0] === '\\' ? [] : findDigests(text);
  const parsed = match && readLine(match);
  return parsed?.name && parsed.name !== name ? parsed : parsed?.fallback;
}

/** `isKnown` says that an earlier line of the list was in such a notation. */
export function entryInOtherNotation(
  text: ByteString,
  line: number,
  isKnown: boolean,
): Entry | undefined {
  const [, taggedName, taggedDigest] = TAGGED.exec(text) ?? [];
  const [, notation = taggedDigest, written = taggedName] = UNTAGGED.exec(text) ?? [];
  if (notation === undefined) return undefined;
  // A name of 22 characters can pass for base64url, as in `Sample_001_L001_R1_raw  9001…`.
  if (!isKnown && !taggedName && notation.length === 22 && DIGEST_WORD.test(written))
    return undefined;
  const digest = findDigests(notation)[0]?.digest;
  const name = text[0] === '\\' ? unescapeName(written) : written;
  if (!digest || !name) return undefined;
  return { kind: 'entry', line, digest, name, fallback: () => looseNameIn(text, name) };
}
