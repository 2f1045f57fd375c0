// Finds what may be an MD5 in a line or a field, and tells it from the digests of other algorithms.
import { readDigest } from '../../core/digest-text.js';
import type { ByteString } from './byte-string.js';

export interface DigestMatch {
  /** Lower-case hex or a multipart ETag. Undefined if it is mistyped. */
  readonly digest: string | undefined;
  readonly before: ByteString;
  readonly after: ByteString;
}

const EDGE = '[ \\t=:,;|"\'`*()[\\]{}<>]';
const standingAlone = (pattern: string): RegExp =>
  new RegExp(`(^|${EDGE})(${pattern})(?=$|\\\\"|\\.(?: |$)|${EDGE})`, 'gi');
const groupsOf = (width: number): string =>
  `[0-9a-f]{${width}}(?:[ :-]{1,2}[0-9a-f]{${width}}){3,}`;

/** A program that prints a digest as a number drops its leading zeros. */
const readAny = (written: ByteString): string | undefined =>
  /^[0-9a-f]{29,31}$/i.test(written) ? written.toLowerCase() : readDigest(written);

export const matchesDigest = (listed: string, actual: string): boolean =>
  listed.padStart(32, '0') === actual;

/** The least doubtful first: the later ones could also be names or words. */
const SPELLINGS = [
  standingAlone('(?:0x)?[0-9a-f]{32}(?:-\\d{1,7})?'),
  standingAlone('[\\w+/-]{22}==|[a-z2-7]{26}={6}'),
  standingAlone([2, 4, 8].map(groupsOf).join('|')),
  standingAlone('[0-9a-f]{29,31}'),
  standingAlone('(?=[\\w+/-]*[\\dA-Z])(?:[\\w+/-]{22}|[a-z2-7]{26})(?!==)'),
];
/** Hex of nearly the right length with a few other characters, or a spreadsheet's number. */
const MISTYPED = standingAlone(
  '[\\w?-]{20,39}|[\\w+/]{20,24}==|\\d[.,]\\d+e\\+\\d\\d|(?:\\w\\w[ :-]){14,16}\\w{1,2}',
);
/** Hex with a slip in the middle: a blank, a stop, or a letter of another script. */
const BROKEN = standingAlone(
  '(?=.{30})[0-9a-f]{1,31}(?:[^\\w\\t,;|]|[\x80-\xff]{2,3})[0-9a-f]{1,31}',
);
const CUT_DIGEST = standingAlone('(?=\\d*[a-f])[0-9a-f]{6,28}');
const MOST_TOKENS = 16;

function isMistyped(written: ByteString): boolean {
  if (/==|\+\d\d$|^(..[ :-]){9}/.test(written)) return true;
  const strays = written.replace(/[0-9a-f]/gi, '').length;
  return /\d/.test(written) && strays <= 3 && written.length >= 20 && written.length < 40;
}

/** Gives a token's digest, or false for a match that is no token at all. */
type Read = (written: ByteString) => DigestMatch['digest'] | false;

function tokensLike(pattern: RegExp, text: ByteString, read: Read): DigestMatch[] {
  const tokens: DigestMatch[] = [];
  pattern.lastIndex = 0;
  for (
    let match = pattern.exec(text);
    match && tokens.length < MOST_TOKENS;
    match = pattern.exec(text)
  ) {
    const [whole, edge, written] = match;
    const digest = read(written);
    const before = text.slice(0, match.index) + edge;
    if (digest !== false)
      tokens.push({ digest, before, after: text.slice(match.index + whole.length) });
    // A broken digest may start at the second half of a match that is none.
    else if (pattern === BROKEN) pattern.lastIndex = before.length + 1;
  }
  return tokens;
}

const isWord = (written: ByteString): boolean => /^[a-z]+$/.test(written) && /[g-z]/.test(written);
const readSpelled: Read = (written) => !isWord(written) && (readAny(written) ?? false);
const readMistyped: Read = (written) => (isMistyped(written) ? undefined : false);

const SEARCHES: [RegExp, Read][] = [
  ...SPELLINGS.map((pattern): [RegExp, Read] => [pattern, readSpelled]),
  [MISTYPED, readMistyped],
  [BROKEN, readMistyped],
];

export function findDigests(text: ByteString): DigestMatch[] {
  for (const [pattern, read] of SEARCHES) {
    const tokens = tokensLike(pattern, text, read);
    if (tokens.length > 0) return tokens;
  }
  return [];
}

/** Where a digest may have stood that is cut too short to be known for one. */
export const findCutDigests = (text: ByteString): DigestMatch[] =>
  tokensLike(CUT_DIGEST, text, () => undefined);

export const OTHER_ALGORITHM =
  '(?:sha|blake|md[24]|ripemd|rmd|sm3|crc|ed2k|snefru|tiger|haval|xxh(?:ash)?|ntlm|adler)[\\d/-]{0,8}[a-c]?';
const ENDS_IN_OTHER_ALGORITHM = new RegExp(`${OTHER_ALGORITHM}\\W*$`, 'i');

/** The digest that a field holds, in any quotes or markup. */
export function digestIn(value: ByteString): string | undefined {
  if (value.length > 200) return undefined;
  return readAny(
    value.replace(/^(?:W\/|[\s"'`*=]|<\w+>)*(?:md5[:=-] ?)?["`]?|(?:[\s"'`*.]|<\/\w+>)*$/gi, ''),
  );
}

/** The same for a field that is labelled as an MD5, which may hold other digests or a remark too. */
export function labelledDigestIn(value: ByteString): string | undefined {
  const whole = digestIn(value);
  if (whole || value.length > 1024) return whole;
  const tokens = findDigests(value).filter(({ before }) => !ENDS_IN_OTHER_ALGORITHM.test(before));
  return tokens.length === 1 ? tokens[0].digest : undefined;
}

const ALGORITHMS: Record<number, string> = {
  40: 'SHA-1',
  56: 'SHA-224',
  64: 'SHA-256',
  96: 'SHA-384',
  128: 'SHA-512',
};

/** The algorithm that a line would suit, if that is not MD5. */
export function otherAlgorithmOf(text: ByteString): string | undefined {
  const tag = /^[ \t]*\\?((?:SHA|BLAKE|MD[24]|RIPEMD|RMD|SM3)[\w/-]{0,12}) {0,4}\(/.exec(text)?.[1];
  return tag ?? ALGORITHMS[/\b[0-9a-f]{40,128}\b/i.exec(text)?.[0].length ?? 0];
}
