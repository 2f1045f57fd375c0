// Finds what may be an MD5 in a line or a field, and tells it from the digests of other algorithms.
import { readDigest } from '../core/digest-text.js';
import type { Name } from './names.js';

export interface Token {
  /** Lower-case hex or a multipart ETag. Undefined if it is mistyped. */
  readonly digest: string | undefined;
  readonly before: Name;
  readonly after: Name;
}

const EDGE = '[ \\t=:,;|"\'`*()[\\]{}<>]';
const standingAlone = (pattern: string): RegExp =>
  new RegExp(`(^|${EDGE})(${pattern})(?=$|\\\\"|\\.(?: |$)|${EDGE})`, 'gi');
const groupsOf = (width: number): string =>
  `[0-9a-f]{${width}}(?:[ :-]{1,2}[0-9a-f]{${width}}){3,}`;

/** A program that prints a digest as a number drops its leading zeros. */
const readAny = (written: Name): string | undefined =>
  /^[0-9a-f]{29,31}$/i.test(written) ? written.toLowerCase() : readDigest(written);

export const agrees = (listed: string, actual: string): boolean =>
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
const MOST_TOKENS = 16;

function isMistyped(written: Name): boolean {
  if (/==|\+|^(..[ :-]){9}/.test(written)) return true;
  return /\d/.test(written) && written.replace(/[0-9a-f]/gi, '').length <= 3;
}

export function tokensIn(text: Name): Token[] {
  for (const spelling of SPELLINGS.concat(MISTYPED)) {
    const tokens: Token[] = [];
    spelling.lastIndex = 0;
    for (
      let match = spelling.exec(text);
      match && tokens.length < MOST_TOKENS;
      match = spelling.exec(text)
    ) {
      const [whole, edge, written] = match;
      const digest = spelling === MISTYPED ? undefined : readAny(written);
      if (
        spelling === MISTYPED
          ? !isMistyped(written)
          : !digest || (/^[a-z]+$/.test(written) && /[g-z]/.test(written))
      )
        continue;
      const before = text.slice(0, match.index) + edge;
      tokens.push({ digest, before, after: text.slice(match.index + whole.length) });
    }
    if (tokens.length > 0) return tokens;
  }
  return [];
}

/** The digest that a field holds, in any quotes or markup. */
export function digestIn(value: Name): string | undefined {
  if (value.length > 200) return undefined;
  return readAny(
    value.replace(/^(?:W\/|[\s"'`*=]|<\w+>)*(?:md5[:=-] ?)?["`]?|(?:[\s"'`*.]|<\/\w+>)*$/gi, ''),
  );
}

export const OTHER_ALGORITHM =
  '(?:sha|blake|md[24]|ripemd|rmd|sm3|crc|ed2k|snefru|tiger|haval|xxh(?:ash)?|ntlm|adler)[\\d/-]{0,8}[a-c]?';

const ALGORITHMS: Record<number, string> = {
  40: 'SHA-1',
  56: 'SHA-224',
  64: 'SHA-256',
  96: 'SHA-384',
  128: 'SHA-512',
};

/** The algorithm that a line would suit, if that is not MD5. */
export function otherAlgorithmOf(text: Name): string | undefined {
  const tag = /^[ \t]*\\?((?:SHA|BLAKE|MD[24]|RIPEMD|RMD|SM3)[\w/-]{0,12}) {0,4}\(/.exec(text)?.[1];
  return tag ?? ALGORITHMS[/\b[0-9a-f]{40,128}\b/i.exec(text)?.[0].length ?? 0];
}
