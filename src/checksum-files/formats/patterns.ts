// One line with an MD5 and a name. To read another layout of lines, add a row to PATTERNS.

import type { Fallback, Field } from '../findings.js';
import { OTHER_ALGORITHM } from '../text/algorithms.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { type DigestMatch, findDigests } from '../text/digests.js';
import { hasExtension } from '../text/paths.js';
import { isDetail, NAME_LABEL, nameColumns, withoutMarkup } from './cells.js';

export interface Reading {
  /** Empty if the line has none. */
  readonly name: ByteString;
  /** Which pattern it has. `tagged` leaves no doubt, and `other` is another algorithm's. */
  readonly layout: string;
  /** The name without a number beside it, which may be a size or a part of the name. */
  readonly fallback?: Fallback | undefined;
}

/** Room for the longest path and a few columns. Only GNU's lines and rows may be longer. */
export const LONGEST_PATTERN = 4608;

const MD5 =
  '(?:(?:content|file|hash)[ _-]?)?(?:md-?5|hash|check ?sum|digest|etag)(?:[ _-]?(?:sum|hash|check ?sum|digest|value))?(?: ?\\((?:md5|hex|base64)\\))?';
/** A label, quotes and brackets that belong to the digest, which is written as NUL. */
const AROUND_DIGEST = new RegExp(
  `(?:(^|[ \\t,;|({[])[*_"]{0,2}${MD5}[*_"]{0,2}[ \\t]*(?:[:=][*_]{0,2}|[ \\t])[ \\t]*)?(?:md5:|W/|\\\\?["'\`*([]){0,4}\0(?:\\\\?["'\`)\\]]|\\*\\*){0,4}(?:[.,]$)?`,
  'i',
);
const GAP = '[ \\t]+(?:-{1,2}|[-=]>|[=:|]|\xe2\x80[\x93\x94])[ \\t]+|[ \\t]*[=:]';

const PATTERNS: [layout: string, pattern: string][] = [
  ['tagged', '^md5(?:sum)? *\\((.*)\\) *[=:] *\0$'],
  ['other', `^${OTHER_ALGORITHM} *\\(.*\\) *= *\0$`],
  [
    'other',
    `(?:^|[ \\t,;|(])[*"]{0,2}((?:${OTHER_ALGORITHM})(?:sum)?)[*"]{0,2}\\)?[ \\t]*[:=][ \\t*]*\0$`,
  ],
  ['tagged', '^FILE:(.+):\0$'],
  ['tagged', `^(?:the )?(?:md5 )?${MD5} (?:of|for)(?: file)? (.+?)(?: is:?|:| =)? *\0$`],
  ['nameless', '^[([]?()\0$'],
  ['digest first', `^\0(?:${GAP}|[ \\t]*\\*|[,;]?[ \\t])(.+)$`],
  ['name first', `^(.+?)(?:${GAP}|[,;]?[ \\t])?[ \\t]*[([]?\0$`],
  ['both sides', `^(.+?)(?:${GAP}|[,;]?[ \\t])?[ \\t]*[([]?\0(?:${GAP}|[,;]|[ \\t]*\\*)?(.+)$`],
];
let compiled: RegExp[] | undefined;

function unquoted(text: ByteString): ByteString {
  const bare = trimBlanks(text).replace(NAME_LABEL, '');
  const [, , inner] = /^(["'])(.*)\1$/s.exec(bare) ?? [];
  return inner ?? withoutMarkup(bare);
}

/** Cuts sizes, dates and other digests off both ends, where they cannot be part of the name. */
function withoutColumns(side: ByteString): Pick<Reading, 'name' | 'fallback'> {
  let name = trimBlanks(side);
  const isSure = (column: ByteString, gap: ByteString): boolean =>
    gap !== ' ' || /:|^[0-9a-f]{32}|^md5$/i.test(column);
  while (name.length < 4096) {
    const [, rest, gap, last] =
      /^(.*[^ \t])([ \t]+)(\([^()]*\)|\S+)$/s.exec(
        name.replace(/(\d) ([kmgt]i?b|bytes)(\)?)$/i, '$1$2$3'),
      ) ?? [];
    const isCopy = /^\(\d+\)$/.test(last);
    if (
      rest &&
      isDetail(last) &&
      !isCopy &&
      (isSure(last, gap) || hasExtension(rest) || (/[a-z]\)?$/i.test(last) && /\d/.test(last)))
    ) {
      name = rest;
      continue;
    }
    const [, first, space, more] =
      /^(\d\d\S+ \d\d?:[\d:.]+|[\d.,]+ (?:[kKMGT]i?B|bytes)|\S+)([ \t]+)(.*)$/s.exec(name) ?? [];
    if (!more || !isDetail(first) || !isSure(first, space)) break;
    name = more;
  }
  const [, before, leading, after, trailing] = /^(?:(\d+) (.+)|(.+) (\d+))$/s.exec(name) ?? [];
  const size = Number(before ?? trailing);
  return {
    name: unquoted(name),
    fallback: size >= 0 ? { name: leading ?? after, size } : undefined,
  };
}

/** Undefined if the line has no pattern, or words on both sides of its digest. */
export function readLine({ before, after }: DigestMatch): Reading | undefined {
  compiled ??= PATTERNS.map(([, pattern]) => new RegExp(pattern, 'is'));
  const start = before
    .replace(/^[ \t]*(?:[-*+>] +|\d+\. (?=[`[*]))?/, '')
    .replace(/[ \t]{16,}/g, '\t');
  // A label is looked for only near the digest, which keeps the time linear.
  const head = start.slice(0, -64);
  const text =
    head +
    `${start.slice(head.length)}\0${trimBlanks(`.${after}`)
      .slice(1)
      .replace(/<br ?\/?>$/, '')}`.replace(AROUND_DIGEST, '$1\0');
  for (let n = 0; n < compiled.length; n++) {
    const match = compiled[n].exec(text);
    if (!match) continue;
    const [layout] = PATTERNS[n];
    if (!/first|sides/.test(layout)) return { layout, name: unquoted(match[1] ?? '') };
    const sides = match.slice(1).map((side) => withoutColumns(side));
    const worded = sides.filter(
      ({ name }) => sides.length === 1 || !(isDetail(name) || name === 'OK'),
    );
    const named =
      worded.length > 1
        ? nameColumns(worded.map(({ name }) => name)).map((at) => worded[at])
        : worded;
    return named.length === 1 ? { layout, ...named[0] } : undefined;
  }
  return undefined;
}

/** For a line that `md5sum` reads, the name without what may be other columns. */
export function withoutGnuColumns(text: ByteString, name: ByteString): Fallback | undefined {
  if (text.length > LONGEST_PATTERN || text.includes('\0')) return undefined;
  const cells = trimBlanks(name)
    .replace(/^\| /, '')
    .split(/ *\t *| +\| +| {2,}/);
  const named = /\t|\|/.test(name)
    ? nameColumns(cells).map((at) => cells[at])
    : cells.filter((cell) => !isDetail(cell));
  if (cells.length > 1 && named.length === 1) return { name: unquoted(named[0]) };
  const [token] = findDigests(text);
  const reading = token && readLine(token);
  if (!reading) return undefined;
  // Padding, or another digest, a time, a separator or quote at its start shows that it is more than a name.
  if (/\t| {2}|^[-*=:|"'`]|^(?:\w{8} )?[0-9a-f]{40,} |^[\d-]{10}[ T]\d\d:/i.test(trimBlanks(name)))
    return reading.fallback && /^\s*\d+ /.test(name) ? reading.fallback : reading;
  const size = / (\d+)$/.exec(name)?.[1];
  if (size && !reading.name.endsWith(size)) return { name: reading.name, size: Number(size) };
  return (
    reading.fallback ?? (hasExtension(reading.name) && reading.name !== name ? reading : undefined)
  );
}

/** A record on one line: a ROM list's `rom ( name "a b.rom" md5 … )`, or YAML's `{ name: a, md5: … }`. */
export function inlineFields(text: ByteString): Field[] | undefined {
  const rom = /^\s*(?:game \( name (?:"[^"]*"|\S+) )?(?:rom|disk|file) \( (.*?) \)(?: \))?\s*$/s
    .exec(text)?.[1]
    .replace(/ md5 *$/, ' md5 ?');
  const flow = /^\s*(?:- +)?\{(.*)\},?\s*$/s.exec(text)?.[1];
  const pairs =
    rom?.matchAll(/(\w+) +(?:"([^"]*)"|(\S+))/g) ??
    flow?.matchAll(/(\w+)["']?: *(?:["']([^"']*)["']|([^,]*))/g);
  return (
    pairs &&
    Array.from(pairs, ([, label, quoted, plain]) => ({ label, value: quoted ?? trimBlanks(plain) }))
  );
}
