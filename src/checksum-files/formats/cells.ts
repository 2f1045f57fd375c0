// The cells of a row, and the name within a cell.

import type { ByteString } from '../text/byte-string.js';
import { baseName, isUrl, isUrlOf, looksLikePath, trimBlanks } from '../text/byte-string.js';
import { digestIn, OTHER_ALGORITHM } from '../text/digests.js';

/** Stands for two or more blanks. */
export const ALIGNED = '  ';

export const NAME_LABEL = /^(?:[-*] |\d+\. )?"?(?:file[ _-]?(?:name|path)?|name|path)"? *[:=] */i;

const SIZE = '\\d[\\d,.]*(?: ?(?:bytes?|[kmgt]i?b?|b))?|bytes?|[kmgt]i?b';
const MOMENT =
  '\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}(?:[t ][\\d:.+z-]+)?|\\d{1,4}:\\d\\d[\\d:.]*|[ap]m';
const MEDIA_TYPE = '(?:text|application)/[\\w+-]+';
const NO_NAME = new RegExp(
  `^\\(?(?:${SIZE}|${MOMENT}|[0-9a-f]{8}(?:(?:-[0-9a-f]{4}){4}[0-9a-f]{8})?|[0-9a-f]{32,}|${MEDIA_TYPE}|md5|(?=\\D+\\d)${OTHER_ALGORITHM}|[-*=:]?)[):,]*$`,
  'i',
);

/** Whether it is a size, a date, another digest or the like. */
export const isNoName = (cell: ByteString): boolean => NO_NAME.test(cell);

/** Without Markdown around it. Code, bold text or a link is the name, and the rest a remark. */
export function unmarked(cell: ByteString): ByteString {
  const [, code, bold, link, target] =
    /^(?:`(.+?)`|\*\*(.+?)\*\*|\[(.+?)\]\((\S*)\))(?=$|[ :,<])/s.exec(
      cell.replace(/<\/?code>/g, '`'),
    ) ?? [];
  if (code !== undefined) return code;
  if (/^(?:download|link|here|get|mirror)$/i.test(link ?? '')) return target;
  const inner = bold ?? link;
  return inner === undefined ? cell : unmarked(inner);
}

const plainCell = (cell: ByteString): ByteString => trimBlanks(cell).replace(/^'(.*)'$/s, '$1');

/** Undefined if a quote is still open at the end, as when a cell holds a line break. */
export function cellsOf(row: ByteString, separator: string): ByteString[] | undefined {
  if (separator === ALIGNED) return trimBlanks(row).split(/[ \t]{2,}|\t/);
  if (separator === '|' && /^\s*\||\s\|\s/.test(row)) {
    const cells = trimBlanks(row)
      .replace(/\\\|/g, '\0')
      .replace(/^\||\|$/g, '')
      .split('|');
    return cells.map((cell) => {
      const text = trimBlanks(cell).replace(/\0/g, '|');
      return /^`/.test(text) ? unmarked(text) : unmarked(text).replace(/\\([_*[\]])/g, '$1');
    });
  }
  if (!row.includes('"')) return row.split(separator).map(plainCell);
  const cell = new RegExp(` *"((?:[^"]|"")*)(" *(?=$|[${separator}])|$)|[^${separator}]*`, 'y');
  const cells: ByteString[] = [];
  for (; cell.lastIndex <= row.length; cell.lastIndex++) {
    const [plain, quoted, end] = cell.exec(row) as RegExpExecArray;
    if (end === '') return undefined;
    cells.push(quoted?.replace(/""/g, '"') ?? plainCell(plain));
  }
  return cells;
}

/** The columns that may be the name: those that look like paths, or else any with words. */
export function candidatesAmong(cells: ByteString[]): number[] {
  const worded = cells.flatMap((cell, n) =>
    isNoName(cell) || (digestIn(cell) && !looksLikePath(cell) && /^[^_]*$/.test(cell)) ? [] : [n],
  );
  // A path beats its own bare name, and any name beats the URL that ends in it.
  const isBeaten = (cell: ByteString, other: ByteString): boolean =>
    isUrl(cell)
      ? isUrlOf(cell, other)
      : !isUrl(other) && other !== cell && baseName(other) === cell;
  const best = worded.filter((n) => !worded.some((other) => isBeaten(cells[n], cells[other])));
  const isPath = (n: number): boolean =>
    looksLikePath(cells[n]) || worded.some((other) => isUrlOf(cells[other], cells[n]));
  return best.some(isPath) ? best.filter(isPath) : best;
}
