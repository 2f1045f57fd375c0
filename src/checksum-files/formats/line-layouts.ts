// One line with an MD5 and a name. To read another layout of lines, add a row to LAYOUTS.
import type { Fallback } from '../findings.js';
import { OTHER_ALGORITHM } from '../text/algorithms.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import type { DigestMatch } from '../text/digests.js';
import { hasExtension } from '../text/paths.js';
import { decodeIfEscaped } from '../text/yaml-escapes.js';
import { insideQuotes, isDetail, NAME_LABEL, nameColumns, withoutMarkup } from './cells.js';

export interface ParsedLine {
  /** Empty if the line has none. */
  readonly name: ByteString;
  readonly layout: Layout;
  /** The name without a number beside it, which may be a size or a part of the name. */
  readonly fallback?: Fallback | undefined;
}

/**
 * A `tagged` line says outright that it is a file's MD5. An `other` line is another algorithm's.
 */
type Layout = 'tagged' | 'other' | 'nameless' | 'digest first' | 'name first' | 'both sides';

/**
 * A line of this length has room for the longest path and a few columns. Only `md5sum`'s lines and
 * the rows of tables may be longer.
 */
export const MAX_FREE_LINE_LENGTH = 4608;
/** A label is looked for only this near the digest, which keeps the time linear. */
const MAX_LABEL_LENGTH = 64;

const MD5 =
  '(?:(?:content|file|hash)[ _-]?)?(?:md-?5|hash|check ?sum|digest|etag)(?:[ _-]?(?:sum|hash|check ?sum|digest|value))?(?: ?\\((?:md5|hex|base64)\\))?';
const GAP = '[ \\t]+(?:-{1,2}|[-=]>|[=:|]|\xe2\x80[\x93\x94])[ \\t]+|[ \\t]*[=:]';

// In these patterns NUL stands for the digest, and in their examples D does.
/** Matches a digest with the label, quotes and brackets that belong to it: `MD5: "D".` */
const AROUND_DIGEST = new RegExp(
  `(?:(^|[ \\t,;|({[])[*_"]{0,2}${MD5}[*_"]{0,2}[ \\t]*(?:[:=][*_]{0,2}|[ \\t])[ \\t]*)?(?:md5:|W/|\\\\?["'\`*([]){0,4}\0(?:\\\\?["'\`)\\]]|\\*\\*){0,4}(?:[.,]$)?`,
  'i',
);

const row = (name: Layout, pattern: string): [Layout, RegExp] => [name, new RegExp(pattern, 'is')];

const LAYOUTS = [
  // MD5 (a.txt) = D
  row('tagged', '^md5(?:sum)? *\\((.*)\\) *[=:] *\0$'),
  // MD4 (a.txt) = D
  row('other', `^${OTHER_ALGORITHM} *\\(.*\\) *= *\0$`),
  // a.txt: XXH128 = D
  row(
    'other',
    `(?:^|[ \\t,;|(])[*"]{0,2}((?:${OTHER_ALGORITHM})(?:sum)?)[*"]{0,2}\\)?[ \\t]*[:=][ \\t*]*\0$`,
  ),
  // FILE:a.txt:D
  row('tagged', '^FILE:(.+):\0$'),
  // The MD5 checksum of a.txt is D
  row('tagged', `^(?:the )?(?:md5 )?${MD5} (?:of|for)(?: file)? (.+?)(?: is:?|:| =)? *\0$`),
  // D
  row('nameless', '^[([]?()\0$'),
  // D - a.txt
  row('digest first', `^\0(?:${GAP}|[ \\t]*\\*|[,;]?[ \\t])(.+)$`),
  // a.txt: D
  row('name first', `^(.+?)(?:${GAP}|[,;]?[ \\t])?[ \\t]*[([]?\0$`),
  // 135  D  a.txt
  row('both sides', `^(.+?)(?:${GAP}|[,;]?[ \\t])?[ \\t]*[([]?\0(?:${GAP}|[,;]|[ \\t]*\\*)?(.+)$`),
];

/** Matches an indent, and the bullet or number of a Markdown list: `- ` or `1. `. */
const BULLET = /^[ \t]*(?:[-*+>] +|\d+\. (?=[`[*]))?/;
/** Matches a long run of blanks, which only aligns a column. */
const WIDE_GAPS = /[ \t]{16,}/g;
/** Matches `<br>` at the end of a line. */
const TRAILING_BREAK = /<br ?\/?>$/;
/**
 * Matches a size and its unit at the end of a line, such as `12 KiB`, so that they can be made one
 * word.
 */
const SIZE_WITH_UNIT = /(\d) ([kmgt]i?b|bytes)(\)?)$/i;
/** Splits off a line's last word or bracket, such as `135` in `a.txt  135`. */
const LAST_COLUMN = /^(.*[^ \t])([ \t]+)(\([^()]*\)|\S+)$/s;
/**
 * Splits off a line's first column: a time such as `2026-01-02 03:04`, a size such as `12 KiB`, or
 * a word.
 */
const FIRST_COLUMN = /^(\d\d\S+ \d\d?:[\d:.]+|[\d.,]+ (?:[kKMGT]i?B|bytes)|\S+)([ \t]+)(.*)$/s;
/** Matches a word that is unlikely to be a part of a name: a time, a long digest or `md5`. */
const SURE_COLUMN = /:|^[0-9a-f]{32}|^md5$/i;
/** Matches a number at the end, such as ` 18` in `a.txt 18`. */
const ONE_MORE_NUMBER = / \d+$/;
/** Matches the number that starts an item of a list: `1) ` or `1. `. */
const ITEM_NUMBER = /^\d{1,3}[.)] /;
/** Matches a number in brackets, which marks a copy of a file: `(1)`. */
const COPY_NUMBER = /^\(\d+\)$/;
/** Matches a number that ends in a unit, such as `12KiB`. */
const NUMBER_WITH_UNIT = /\d.*[a-z]\)?$/is;
/** Matches a name with a number before or after it: `135 a.txt` or `a.txt 135`. */
const NUMBER_BESIDE_NAME = /^(?:(\d+) (.+)|(.+) (\d+))$/s;

export function unquoted(text: ByteString): ByteString {
  const bare = trimBlanks(text).replace(NAME_LABEL, '');
  const inner = insideQuotes(bare);
  if (inner === undefined) return withoutMarkup(bare);
  return (bare[0] === '"' && decodeIfEscaped(inner)) || inner;
}

const isSetApart = (column: ByteString, gap: ByteString): boolean =>
  gap !== ' ' || SURE_COLUMN.test(column);

function withoutLastColumn(text: ByteString): ByteString | undefined {
  const [, rest, gap, last] = LAST_COLUMN.exec(text.replace(SIZE_WITH_UNIT, '$1$2$3')) ?? [];
  if (!rest || !isDetail(last) || COPY_NUMBER.test(last)) return undefined;
  return isSetApart(last, gap) ||
    hasExtension(rest.replace(ONE_MORE_NUMBER, '')) ||
    NUMBER_WITH_UNIT.test(last)
    ? rest
    : undefined;
}

function withoutFirstColumn(text: ByteString): ByteString | undefined {
  const [, first, gap, rest] = FIRST_COLUMN.exec(text) ?? [];
  return rest && isDetail(first) && isSetApart(first, gap) ? rest : undefined;
}

/** Cuts sizes, dates and other digests off both ends, where they cannot be part of the name. */
function withoutColumns(side: ByteString, mayBeNumbered: boolean): Omit<ParsedLine, 'layout'> {
  let name = trimBlanks(side);
  while (name.length < 4096) {
    const shorter = withoutLastColumn(name) ?? withoutFirstColumn(name);
    if (shorter === undefined) break;
    name = shorter;
  }
  const [, sizeBefore, nameAfter, nameBefore, sizeAfter] = NUMBER_BESIDE_NAME.exec(name) ?? [];
  const size = Number(sizeBefore ?? sizeAfter);
  if (mayBeNumbered && ITEM_NUMBER.test(name))
    return { name: unquoted(name), fallback: { name: unquoted(name.replace(ITEM_NUMBER, '')) } };
  return {
    name: unquoted(name),
    fallback: size >= 0 ? { name: nameAfter ?? nameBefore, size } : undefined,
  };
}

/** Finds the name in the text beside a digest. Returns undefined unless only one side can be it. */
function readSides(layout: Layout, written: ByteString[]): ParsedLine | undefined {
  const sides = written.map((side) => withoutColumns(side, layout === 'name first'));
  if (sides.length === 1) return { layout, ...sides[0] };
  const worded = sides.filter(({ name }) => !isDetail(name) && name !== 'OK');
  const named =
    worded.length > 1 ? nameColumns(worded.map(({ name }) => name)).map((n) => worded[n]) : worded;
  return named.length === 1 ? { layout, ...named[0] } : undefined;
}

/**
 * Parses the line around a digest. Returns undefined if no layout fits, or if the words on both
 * sides of the digest could be the name.
 */
export function readLine({ before, after }: DigestMatch): ParsedLine | undefined {
  const start = before.replace(BULLET, '').replace(WIDE_GAPS, '\t');
  const end = trimBlanks(after, '').replace(TRAILING_BREAK, '');
  const near = `${start.slice(-MAX_LABEL_LENGTH)}\0${end}`;
  const text = start.slice(0, -MAX_LABEL_LENGTH) + near.replace(AROUND_DIGEST, '$1\0');
  for (const [layout, pattern] of LAYOUTS) {
    const match = pattern.exec(text);
    if (!match) continue;
    const hasNoColumns = layout === 'tagged' || layout === 'other' || layout === 'nameless';
    return hasNoColumns
      ? { layout, name: unquoted(match[1] ?? '') }
      : readSides(layout, match.slice(1));
  }
  return undefined;
}
