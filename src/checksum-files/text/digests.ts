// Finds what may be an MD5 in a line or a field.
import { readDigest } from '../../core/digest-text.js';
import { OTHER_ALGORITHM } from './algorithms.js';
import type { ByteString } from './byte-string.js';

export interface DigestMatch {
  /** Lower-case hex or a multipart ETag. Undefined if it is mistyped. */
  readonly digest: string | undefined;
  readonly before: ByteString;
  readonly after: ByteString;
}

const MAX_MATCHES = 16;

const EDGE = '[ \\t=:,;|"\'`*()[\\]{}<>]';
const standingAlone = (pattern: string): RegExp =>
  new RegExp(`(^|${EDGE})(${pattern})(?=$|\\\\"|\\.(?: |$)|${EDGE})`, 'gi');
const groupsOf = (width: number): string =>
  `[0-9a-f]{${width}}(?:[ :-]{1,2}[0-9a-f]{${width}}){3,}`;

/** Matches 32 hex digits, also after `0x` or before an ETag's `-3`. */
const HEX = standingAlone('(?:0x)?[0-9a-f]{32}(?:-\\d{1,7})?');
/** Matches an MD5 in padded base64 or base32, such as `kAFQmDzST7DWlj99KOF/cg==`. */
const PADDED = standingAlone('[\\w+/-]{22}==|[a-z2-7]{26}={6}');
/** Matches hex in groups of 2, 4 or 8 digits, such as `90 01 50 98 …` or `9001-5098-…`. */
const GROUPED = standingAlone([2, 4, 8].map(groupsOf).join('|'));
/** Matches 29 to 31 hex digits, which a program leaves if it prints an MD5 as a number. */
const WITHOUT_LEADING_ZEROS = standingAlone('[0-9a-f]{29,31}');
/** Matches an MD5 in base64 or base32 without padding, such as `kAFQmDzST7DWlj99KOF_cg`. */
const UNPADDED = standingAlone('(?=[\\w+/-]*[\\dA-Z])(?:[\\w+/-]{22}|[a-z2-7]{26})(?!==)');
/**
 * Matches what may be a mistyped MD5, such as `9OO150983cd24fb0d6963f7d28e17f7` or a spreadsheet's
 * `9.00151E+31`.
 */
const MISTYPED = standingAlone(
  '[\\w?-]{20,39}|[\\w+/]{20,24}==|\\d[.,]\\d+e\\+\\d\\d|(?:\\w\\w[ :-]){14,16}\\w{1,2}',
);
/**
 * Matches hex that a blank, a stop or a letter of another script has broken in two:
 * `900150983cd24fb0 d6963f7d28e17f72`.
 */
const BROKEN = standingAlone(
  '(?=.{30})[0-9a-f]{1,31}(?:[^\\w\\t,;|]|[\x80-\xff]{2,3})[0-9a-f]{1,31}',
);
/** Matches 6 to 28 hex digits with a letter among them, such as `900150983cd`. */
const CUT_DIGEST = standingAlone('(?=\\d*[a-f])[0-9a-f]{6,28}');

/**
 * Matches any text in which a pattern above could find an MD5. This quick test saves the full
 * search on most lines of prose.
 */
const MAY_HOLD_DIGEST =
  /[\w?+/-]{20}|[0-9a-f]{8}|\+\d\d|(?:\w\w[ :-]{1,2}){8}|(?:[0-9a-f]{4}[ :-]{1,2}){3}/i;
/** Matches 22 characters without a gap, which every digest has unless it is in groups. */
const LONG_RUN = /(?:^|[^\w+/-])[\w+/-]{22}/;
/** Matches a whole value of 29 to 31 hex digits. */
const SHORT_HEX = /^[0-9a-f]{29,31}$/i;
/**
 * Matches text that can only have been meant as a digest: `…cg==`, `9.00151E+31` or
 * `90 01 50 98 …`.
 */
const UNMISTAKABLE = /==|\+\d\d$|^(..[ :-]){9}/;
/** Matches each hex digit. */
const HEX_DIGITS = /[0-9a-f]/gi;
/** Matches a decimal digit. */
const DIGIT = /\d/;
/**
 * Matches a word in lower case that is not hex. `internationalisations` would otherwise pass for
 * base64.
 */
const WORD = /^(?=.*[g-z])[a-z]+$/;
/** Matches text that ends in another algorithm's name and its punctuation, such as `SHA-1: `. */
const ENDS_IN_OTHER_ALGORITHM = new RegExp(`${OTHER_ALGORITHM}\\W*$`, 'i');
/** Matches the quotes, tags and prefixes around a digest, as in `W/"md5:9001…"`. */
const MARKUP_AROUND_VALUE =
  /^(?:W\/|[\s"'`*=]|<\w+>)*(?:md5[:=-] ?)?["`]?|(?:[\s"'`*.]|<\/\w+>)*$/gi;

/** Matches what stands in an empty cell: `-`, `n/a`, `null`, `none`, or nothing. */
const PLACEHOLDER = /^(?:-|n\/?a|null|none)?$/i;

export const isBlank = (value: ByteString): boolean => PLACEHOLDER.test(value);

/** Whether the text before a digest names another algorithm, as `xxh128:` and `UNF:6:` do. */
export const isOtherAlgorithms = ({ before }: DigestMatch): boolean =>
  ENDS_IN_OTHER_ALGORITHM.test(before);

/** Gives the digest of a match, undefined for a mistyped one, or false if it is none at all. */
type ReadMatch = (written: ByteString) => string | undefined | false;

const readAny = (written: ByteString): string | undefined =>
  SHORT_HEX.test(written) ? written.toLowerCase() : readDigest(written);

function isMistyped(written: ByteString): boolean {
  if (UNMISTAKABLE.test(written)) return true;
  const strays = written.replace(HEX_DIGITS, '').length;
  return DIGIT.test(written) && strays <= 3 && written.length >= 20 && written.length < 40;
}

const readSpelled: ReadMatch = (written) => !WORD.test(written) && (readAny(written) ?? false);
const readMistyped: ReadMatch = (written) => (isMistyped(written) ? undefined : false);

/** The searches in order of certainty. What the later ones match could also be names or words. */
const SEARCHES: [RegExp, ReadMatch][] = [
  [HEX, readSpelled],
  [PADDED, readSpelled],
  [GROUPED, readSpelled],
  [WITHOUT_LEADING_ZEROS, readSpelled],
  [UNPADDED, readSpelled],
  [MISTYPED, readMistyped],
  [BROKEN, readMistyped],
];

function matchesOf(pattern: RegExp, text: ByteString, read: ReadMatch): DigestMatch[] {
  const matches: DigestMatch[] = [];
  pattern.lastIndex = 0;
  while (matches.length < MAX_MATCHES) {
    const match = pattern.exec(text);
    if (!match) break;
    const [whole, edge, written] = match;
    const digest = read(written);
    const before = text.slice(0, match.index + edge.length);
    if (digest !== false)
      matches.push({ digest, before, after: text.slice(match.index + whole.length) });
    // A broken digest may start at the second half of a match that is none.
    else if (pattern === BROKEN) pattern.lastIndex = before.length + 1;
  }
  return matches;
}

export function findDigests(text: ByteString): DigestMatch[] {
  if (!MAY_HOLD_DIGEST.test(text)) return [];
  for (const [pattern, read] of SEARCHES) {
    const matches = matchesOf(pattern, text, read);
    if (matches.length > 0) return matches;
  }
  return [];
}

/** Finds runs of hex that are too short to be an MD5, and may be one that was cut off. */
export const findCutDigests = (text: ByteString): DigestMatch[] =>
  matchesOf(CUT_DIGEST, text, () => undefined);

/** The digest that a field holds, in any quotes or markup. */
export function digestIn(value: ByteString): string | undefined {
  return value.length > 200 ? undefined : readAny(value.replace(MARKUP_AROUND_VALUE, ''));
}

/** Whether two fields hold the same digest, in any notation, or neither holds one. */
export const haveSameDigest = (a: ByteString, b: ByteString): boolean =>
  digestIn(a) === digestIn(b);

/**
 * Works like `digestIn`, for a field that is labelled as an MD5. That may hold other digests or a
 * remark beside its MD5.
 */
export function labelledDigestIn(value: ByteString): string | undefined {
  const whole = digestIn(value);
  if (whole || value.length > 1024) return whole;
  const matches = findDigests(value).filter((match) => !isOtherAlgorithms(match));
  return matches.length === 1 ? matches[0].digest : undefined;
}

export interface DigestPosition {
  readonly digest: string;
  readonly start: number;
}

/** Finds every MD5 in hex or in padded base64 or base32. Those notations can be nothing else. */
export function digestPositions(text: ByteString): DigestPosition[] {
  if (!LONG_RUN.test(text)) return [];
  const positions: DigestPosition[] = [];
  for (const pattern of [HEX, PADDED]) {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const digest = readDigest(match[2]);
      if (digest) positions.push({ digest, start: match.index + match[1].length });
    }
  }
  return positions;
}
