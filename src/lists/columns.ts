// Finds the name among the columns on one side of a digest.
import { OTHER_ALGORITHM } from './digests.js';
import type { Name } from './names.js';
import { hasExtension, trimName } from './names.js';

export interface Candidate {
  readonly name: Name;
  /** Set where a number was cut off that may be part of the name. Only this size shows otherwise. */
  readonly size?: number | undefined;
}

export interface Columns {
  /** The most complete first. */
  readonly candidates: Candidate[];
  /** The one that a person would choose without seeing the files. */
  readonly likeliest: Name | undefined;
}

const SIZE = '\\d[\\d,.]*(?: ?(?:bytes?|[kmgt]i?b?|b))?|bytes?|[kmgt]i?b';
const MOMENT =
  '\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}(?:[t ][\\d:.+z-]+)?|\\d{1,4}:\\d\\d[\\d:.]*|[ap]m';
const NO_NAME = new RegExp(
  `^\\(?(?:${SIZE}|${MOMENT}|[0-9a-f]{8}|[0-9a-f]{32,}|md5|${OTHER_ALGORITHM}|[-*=:]?)[):]?$`,
  'i',
);
const MOST_CUT = 12;

export const NAME_LABEL =
  /^[{ \t-]*["<]?(?:file[ _-]?(?:name|path)?|(?:full|relative)?(?:name|path)|key|datei(?:name)?|fichier|archivo)"? *[:=>][ \t]*/i;

/** Without a label, or the quotes of CSV, JSON and Markdown. */
export function unwrap(cell: Name): Name {
  const bare = trimName(cell).replace(NAME_LABEL, '');
  const [, quote, inner] = /^[{ ]*(["'`])(.*)\1[,} ]{0,3}$/s.exec(bare) ?? [];
  if (inner === undefined) return bare.replace(/<\/\w{1,20}>$/, '');
  return quote === '"' ? inner.replace(/""|\\"/g, '"').replace(/(.)\\\\/g, '$1\\') : inner;
}

/**
 * Cuts sizes, dates and other digests off both ends. `delimiter` is a blank unless the line is a
 * table's. In an `aligned` line even one space ends a column.
 */
export function columnsOf(side: Name, delimiter: string, aligned: boolean): Columns {
  const isTable = delimiter !== ' ';
  const cell = isTable ? ` *"(?:[^"]|"")*" *(?=$|[${delimiter}])|[^${delimiter}]+` : '[^ \\t]+';
  const cells = [...side.matchAll(new RegExp(cell, 'g'))];
  const endOf = (n: number): number => cells[n].index + cells[n][0].length;
  const span = (from: number, to: number): Name => unwrap(side.slice(cells[from].index, endOf(to)));
  const isLoneSpaceAfter = (n: number): boolean => side.slice(endOf(n), cells[n + 1].index) === ' ';
  if (cells.length === 0) return { candidates: [], likeliest: undefined };

  let [first, last] = [0, cells.length - 1];
  const candidates: Candidate[] = [{ name: span(first, last) }];
  const canCut = (n: number): boolean =>
    first < last && candidates.length <= MOST_CUT && NO_NAME.test(span(n, n));
  const add = (cut: Name, isInDoubt: boolean): void => {
    const size = /^(0|[1-9]\d*)$/.test(cut) ? Number(cut) : -1;
    candidates.push({ name: span(first, last), size: isInDoubt ? size : undefined });
  };
  while (canCut(last)) {
    last--;
    add(span(last + 1, last + 1), isLoneSpaceAfter(last) && !hasExtension(span(last, last)));
  }
  const doubtAtEnd = candidates[candidates.length - 1].size !== undefined;
  while (canCut(first)) {
    const cut = span(first, first);
    const mayStartName = !aligned && /^(?:[\d.-]+|[0-9a-f]{8}|[a-z]+|[*=:])$/i.test(cut);
    add(cut, (isLoneSpaceAfter(first++) && mayStartName) || doubtAtEnd);
  }
  let likeliest = candidates.filter(({ size }) => size === undefined).pop()?.name as Name;

  // Columns of words, such as an owner's, cannot be told from a name but by its extension.
  const rest = side.slice(cells[first].index, endOf(last));
  const pieces = isTable ? cells.slice(first, last + 1).map(([text]) => text) : rest.split('\t');
  const named = pieces.slice(0, MOST_CUT).map(unwrap).filter(hasExtension);
  if (pieces.length > 1) {
    candidates.push(...named.map((name) => ({ name })));
    if (!hasExtension(likeliest) || /["\t]/.test(rest)) likeliest = named[0] ?? likeliest;
  } else if (aligned && first > 0) {
    candidates.push({ name: span(last, last), size: Number(span(0, 0)) });
  }
  return { candidates, likeliest: NO_NAME.test(likeliest) ? undefined : likeliest };
}
