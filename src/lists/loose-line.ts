// A line as a person reads it: one digest and one name, in either order.
import type { Candidate } from './columns.js';
import { columnsOf } from './columns.js';
import type { Token } from './digests.js';
import { OTHER_ALGORITHM, tokensIn } from './digests.js';
import type { Name } from './names.js';
import { hasExtension, trimName, unescapeName } from './names.js';

export interface Reading extends Candidate {
  readonly digest: string;
  /** The same for lines that are written alike. */
  readonly layout: string;
}

export interface LooseLine {
  readonly digest: string;
  /** To be tried against the files, in this order. */
  readonly readings: Reading[];
  /** Undefined if the line has no name. */
  readonly likeliest: Reading | undefined;
}

/** The layout of `md5sum`'s own lines. */
export const DIGEST_FIRST = 'after ';
export const TAGGED = 'tagged';

/** Room for the longest path and a few columns. */
export const LONGEST_LOOSE_LINE = 4608;
/** Labels and punctuation are looked for no farther from the digest, which keeps time linear. */
const NEAR = 48;

const WORD =
  '(?:(?:content|file|hash)[ _-]?)?(?:md-?5|hash|check ?sum|digest|etag)(?:[ _-]?(?:sum|hash|check ?sum|digest|value))?';
const LABEL = new RegExp(
  `(^|[ \\t,;|{(])["<]?${WORD}(?: ?\\((?:md5|hex|base64)\\))?"?[ \\t]*(?:[:=>]|[ \\t]$)[ \\t]*(?:md5:)?$`,
  'i',
);
const OTHER_LABEL = new RegExp(
  `(?:^|[ \\t,;|("])${OTHER_ALGORITHM}(?:sum)?"?\\)?[ \\t]*[:=,]?[ \\t]*$`,
  'i',
);
const OTHER_TAG = new RegExp(`^${OTHER_ALGORITHM} *\\(`, 'i');
const SENTENCE = new RegExp(`^(?:the )?(?:md5 )?${WORD} (?:of|for)(?: file)? (.+?)(?: is)?$`, 'is');
const GAP_BEFORE = /(?:[ \t]+(?:-{1,2}|[-=]>)|[:=,;|])$/;
const GAP_AFTER =
  /^(?:\\?["'`)\]]){0,2}(?:<\/\w+>)?(?:[ \t]*([,;|])(?=[ \t]|$)|([,;|])|[:=*]|[ \t]+(?:(?:-{1,2}|[-=]>|[:=])(?=[ \t])|\*))?/;

/** The blanks of web pages and word processors, in UTF-8. */
const ODD_BLANKS = '(?:[ \\t]|\xc2\xa0|\xe2\x80[\x80-\x8f\xaf]|\xe3\x80\x80|\xef\xbc\x9a){0,8}';
const AROUND_DIGEST = new RegExp(`(${ODD_BLANKS})([0-9a-f]{32})(${ODD_BLANKS})`, 'i');

function withPlainBlanks(text: Name): Name {
  const plain = (blanks: Name): Name => blanks.replace(/[\xc2-\xef][\x80-\xbf]+/g, ' ');
  return text.replace(
    AROUND_DIGEST,
    (_, a: Name, digest: Name, b: Name) => plain(a) + digest + plain(b),
  );
}

function cutEnd(text: Name, pattern: RegExp): [rest: Name, cut: Name] {
  const head = text.slice(0, -NEAR);
  const match = pattern.exec(text.slice(head.length));
  if (!match) return [text, ''];
  const kept = head.length + match.index + (match[1] ?? '').length;
  return [text.slice(0, kept), text.slice(kept)];
}

function readToken({ digest, before, after }: Token, isIndented: boolean): LooseLine | undefined {
  const opened = before.replace(/(?:W\/)?(?:\\?["'`([]){1,2}$/, '').replace(/[ \t]{16,}/g, '\t');
  if (OTHER_TAG.test(before) || OTHER_LABEL.test(opened.slice(-NEAR))) return undefined;
  const tagged = /^md5(?:sum)? *\((.*)\) *[=:]$/is.exec(trimName(before));
  if (tagged && after === '') {
    const reading = { digest, name: tagged[1], layout: TAGGED };
    return { digest, readings: [reading], likeliest: reading };
  }

  const [unlabelled] = cutEnd(opened, LABEL);
  const [left, leftGap] = cutEnd(trimName(unlabelled), GAP_BEFORE);
  const [gapAfter, spaced, tight] = GAP_AFTER.exec(after) as RegExpExecArray;
  const right = after.slice(gapAfter.length).replace(/^[ ]?[}\]]+,?$/, '');
  const delimiter = spaced ?? tight ?? /[,;|]/.exec(leftGap)?.[0] ?? ' ';
  const rightGap = trimName(gapAfter).replace(/[*"]/g, '');
  const sides = [
    {
      layout: `after ${rightGap}`,
      ...columnsOf(right, delimiter, isIndented || /^ {3}/.test(right)),
    },
    {
      layout: `before ${trimName(leftGap)}`,
      ...columnsOf(left.replace(SENTENCE, '$1'), delimiter, false),
    },
  ];
  const rank = (name: Name | undefined): number => (name ? 1 + Number(hasExtension(name)) : 0);
  sides.sort((a, b) => rank(b.likeliest) - rank(a.likeliest));
  const readings = sides.flatMap(({ candidates, layout }) =>
    candidates.map((candidate) => ({ ...candidate, digest, layout })),
  );
  // A file may be called 2024, but only a lone number is taken for one.
  const name = sides[0].likeliest ?? (readings.length === 1 ? readings[0].name : '');
  const likeliest = readings.find((reading) => name && reading.name === name);
  return { digest, readings, likeliest };
}

/** Undefined if the line holds no MD5. */
export function readLoosely(line: Name): LooseLine | undefined {
  if (line.length > LONGEST_LOOSE_LINE) return undefined;
  const text = trimName(withPlainBlanks(line)).replace(/" {0,8}([0-9a-f]{32}) {0,8}"/i, '"$1"');
  const isEscaped = /^\\(?:[\w+/=-]{22,40} |MD5 )/.test(text);
  const lines = tokensIn(isEscaped ? (unescapeName(text.slice(1)) ?? '') : text).flatMap(
    (token) => readToken(token, /^[ \t]/.test(line)) ?? [],
  );
  return lines[0] && { ...lines[0], readings: lines.flatMap(({ readings }) => readings) };
}
