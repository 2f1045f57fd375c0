// One line with an MD5 and a name. To read another layout of lines, add a row to PATTERNS.
import type { Token } from '../digests.js';
import { OTHER_ALGORITHM } from '../digests.js';
import type { Field } from '../findings.js';
import type { Name } from '../names.js';
import { hasExtension, looksLikePath, trimName } from '../names.js';
import { isNoName, unmarked } from './cells.js';

export interface Reading {
  /** Empty if the line has none. */
  readonly name: Name;
  /** Which pattern it has. `tagged` leaves no doubt, and `other` is another algorithm's. */
  readonly layout: string;
  /** The name without a number beside it, which may be a size or a part of the name. */
  readonly shorter?: { name: Name; size: number } | undefined;
}

const MD5 =
  '(?:(?:content|file|hash)[ _-]?)?(?:md-?5|hash|check ?sum|digest|etag)(?:[ _-]?(?:sum|hash|check ?sum|digest|value))?(?: ?\\((?:md5|hex|base64)\\))?';
/** A label, quotes and brackets that belong to the digest, which is written as NUL. */
const AROUND_DIGEST = new RegExp(
  `(?:(^|[ \\t,;|({[])[*_"]{0,2}${MD5}[*_"]{0,2}[ \\t]*(?:[:=][*_]{0,2}|[ \\t])[ \\t]*)?(?:md5:|W/|\\\\?["'\`*([]){0,4}\0(?:\\\\?["'\`)\\]]|\\*\\*){0,4}(?:[.,]$)?`,
  'i',
);
const NAME_LABEL = /^"?(?:file[ _-]?(?:name|path)?|name|path)"? *[:=] */i;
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
  ['digest first', `^\0(?:${GAP}|[ \\t]*\\*|[ \\t])(.+)$`],
  ['name first', `^(.+?)(?:${GAP}|[,;]?[ \\t])?[ \\t]*[([]?\0$`],
  ['both sides', `^(.+?)(?:${GAP}|[,;]?[ \\t])?[ \\t]*[([]?\0(?:${GAP}|[,;]|[ \\t]*\\*)?(.+)$`],
];
let compiled: RegExp[] | undefined;

function unquoted(text: Name): Name {
  const bare = trimName(text).replace(NAME_LABEL, '');
  const [, , inner] = /^(["'])(.*)\1$/s.exec(bare) ?? [];
  return inner ?? unmarked(bare);
}

/** Cuts sizes, dates and other digests off both ends, where they cannot be part of the name. */
function withoutColumns(side: Name): Pick<Reading, 'name' | 'shorter'> {
  let name = trimName(side);
  const isSure = (column: Name, gap: Name): boolean =>
    gap !== ' ' || /:|^[0-9a-f]{32}|^md5$/i.test(column);
  while (name.length < 4096) {
    const [, rest, gap, last] =
      /^(.*[^ \t])([ \t]+)(\([^()]*\)|\S+)$/s.exec(
        name.replace(/(\d) ([kmgt]i?b|bytes)(\)?)$/i, '$1$2$3'),
      ) ?? [];
    const isCopy = /^\(\d+\)$/.test(last);
    if (
      rest &&
      isNoName(last) &&
      !isCopy &&
      (isSure(last, gap) || hasExtension(rest) || (/[a-z]\)?$/i.test(last) && /\d/.test(last)))
    ) {
      name = rest;
      continue;
    }
    const [, first, space, more] = /^(\d\d\S+ \d\d?:[\d:.]+|\S+)([ \t]+)(.*)$/s.exec(name) ?? [];
    if (!more || !isNoName(first) || !isSure(first, space)) break;
    name = more;
  }
  const [, before, leading, after, trailing] = /^(?:(\d+) (.+)|(.+) (\d+))$/s.exec(name) ?? [];
  const size = Number(before ?? trailing);
  return {
    name: unquoted(name),
    shorter: size >= 0 ? { name: leading ?? after, size } : undefined,
  };
}

/** Undefined if the line has no pattern, or words on both sides of its digest. */
export function readLine({ before, after }: Token): Reading | undefined {
  compiled ??= PATTERNS.map(([, pattern]) => new RegExp(pattern, 'is'));
  const start = before
    .replace(/^[ \t]*(?:[-*+>] +|\d+\. (?=[`[*]))?/, '')
    .replace(/[ \t]{16,}/g, '\t');
  // A label is looked for only near the digest, which keeps the time linear.
  const head = start.slice(0, -64);
  const text =
    head +
    `${start.slice(head.length)}\0${trimName(`.${after}`).slice(1)}`.replace(AROUND_DIGEST, '$1\0');
  for (let n = 0; n < compiled.length; n++) {
    const match = compiled[n].exec(text);
    if (!match) continue;
    const [layout] = PATTERNS[n];
    if (!/first|sides/.test(layout)) return { layout, name: unquoted(match[1] ?? '') };
    const sides = match.slice(1).map((side) => withoutColumns(side));
    const worded = sides.filter(({ name }) => sides.length === 1 || !isNoName(name));
    const named = worded.length > 1 ? worded.filter(({ name }) => looksLikePath(name)) : worded;
    return named.length === 1 ? { layout, ...named[0] } : undefined;
  }
  return undefined;
}

/** A record on one line: a ROM list's `rom ( name "a b.rom" md5 … )`, or YAML's `{ name: a, md5: … }`. */
export function inlineFields(text: Name): Field[] | undefined {
  const rom = /^\s*(?:rom|disk) \( (.*) \)\s*$/s.exec(text)?.[1].replace(/ md5 *$/, ' md5 ?');
  const flow = /^\s*(?:- +)?\{(.*)\},?\s*$/s.exec(text)?.[1];
  const pairs =
    rom?.matchAll(/(\w+) +(?:"([^"]*)"|(\S+))/g) ??
    flow?.matchAll(/(\w+)["']?: *(?:["']([^"']*)["']|([^,]*))/g);
  return (
    pairs &&
    Array.from(pairs, ([, label, quoted, plain]) => ({ label, value: quoted ?? trimName(plain) }))
  );
}

const BESIDE_A_NAME = '0x|(?:0x)?[0-9a-f.+-]+|md5|bytes|checksum(?: of)?|is|file';
const AT_THE_START = new RegExp(`^(?:${BESIDE_A_NAME})?(?:[ \\t,;|:=*("\`]|\xc2\xa0)+`, 'i');
const AT_THE_END = new RegExp(`[ \\t,;|:=()"\`]+(?:${BESIDE_A_NAME})?$`, 'i');

/** The text, and what is left of it each time that the pattern is cut off. */
function cutsOf(text: Name, pattern: RegExp): Name[] {
  const cuts = [text];
  for (let rest = text; cuts.length < 7 && pattern.test(rest); cuts.push(rest)) {
    rest = rest.replace(pattern, '');
  }
  return cuts;
}

/** For a line without a digest, what may be the name of an entry whose digest is cut short or gone. */
export function namesBeside(text: Name): Name[] {
  // A name that stands alone, or after a bullet, is no entry.
  const isAlone = /^(?! [ *]\S)[ \t]*(?:[-*] +)?(?:[^\s,;|:=*()`]+|`[^`]*`)$/.test(text);
  if (isAlone || text.length > 1024) return [];
  return cutsOf(text, AT_THE_START)
    .flatMap((cut) => cutsOf(cut, AT_THE_END))
    .slice(1);
}
