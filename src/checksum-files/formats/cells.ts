// Splits a row into cells, and finds the cell that holds the file name.
import { OTHER_ALGORITHM } from '../text/algorithms.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { digestIn } from '../text/digests.js';
import { baseName, hasExtension, isUrl, isUrlOf, looksLikePath } from '../text/paths.js';

/** The separator of columns that are aligned by two or more blanks. */
export const ALIGNED = '  ';

/** Matches a label in front of a name, such as `File: ` or `- "path" = `. */
export const NAME_LABEL = /^(?:[-*] |\d+\. )?"?(?:file[ _-]?(?:name|path)?|name|path)"? *[:=] */i;

const SIZE = '\\d[\\d,.]*(?: ?(?:bytes?|[kmgt]i?b?|b))?|bytes?|[kmgt]i?b';
const MOMENT =
  '\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}(?:[t ][\\d:.+z-]+)?|\\d{1,4}:\\d\\d[\\d:.]*|[ap]m';
const HEX_VALUE = '[0-9a-f]{8}(?:(?:-[0-9a-f]{4}){4}[0-9a-f]{8})?|[0-9a-f]{32,}';
const MEDIA_TYPE = '(?:text|application)/[\\w+-]+';
/**
 * Matches a cell that describes a file and does not name it: `12 KiB`, `2026-01-02`, a CRC, a UUID,
 * `text/plain` or `SHA1:`.
 */
const DETAIL = new RegExp(
  `^\\(?(?:${SIZE}|${MOMENT}|${HEX_VALUE}|${MEDIA_TYPE}|md5|(?=\\D+\\d)${OTHER_ALGORITHM}|[-*=:]?)[):,]*$`,
  'i',
);
/**
 * Matches Markdown's code, bold text or link at the start of a cell: `**a.txt**` or
 * `[a.txt](https://…)`.
 */
const MARKED_UP = /^(?:`(.+?)`|\*\*(.+?)\*\*|\[(.+?)\]\((\S*)\))(?=$|[ :,<])/s;
/**
 * Matches an email address or a version, which only seem to have an extension: `ann@example.org` or
 * `v1.2.beta`.
 */
const EMAIL_OR_VERSION =
  /^[\w.+-]+@[\w.-]+\.(?:com|org|net|edu|gov|io|de|uk|fr|eu|jp|cn)$|^v?\d+(?:\.\d+)+\.(?:alpha|beta|rc|dev|pre)\d*$/i;
/** Matches the tags `<code>` and `</code>`. */
const CODE_TAGS = /<\/?code>/g;
/** Matches a link's text that is no name, such as `here` in `[here](a.txt)`. */
const LINK_WORD = /^(?:download|link|here|get|mirror)$/i;
/** Matches text in single quotes. */
const SINGLE_QUOTED = /^'(.*)'$/s;
/** Matches text in single or double quotes. */
const QUOTED = /^(["'])(.*)\1$/s;
/** Matches the gap between aligned columns: two or more blanks, or a tab. */
const COLUMN_GAP = /[ \t]{2,}|\t/;
/** Matches a bar as Markdown tables have it, at the start or between blanks: `| a` or `a | b`. */
const MARKDOWN_ROW = /^\s*\||\s\|\s/;
/** Matches the first and the last bar of a row such as `| a | b |`. */
const OUTER_BARS = /^\||\|$/g;
/** Matches each character that Markdown has escaped, such as `\_`. */
const MARKDOWN_ESCAPES = /\\([_*[\]])/g;

/** Matches `"a ""b"""` or `a`, up to the separator. A quote that stays open captures no end. */
const quotedCellOf = (separator: string): RegExp =>
  new RegExp(` *"((?:[^"]|"")*)(" *(?=$|[${separator}])|$)|[^${separator}]*`, 'y');

/** Whether a cell is a size, a date, another digest or the like, and so is no name. */
export const isDetail = (cell: ByteString): boolean => DETAIL.test(cell);

/** Returns the text inside the quotes, or undefined if it has none. */
export const insideQuotes = (text: ByteString): ByteString | undefined => QUOTED.exec(text)?.[2];

/**
 * Removes Markdown from a cell. If it starts with code, bold text or a link, that is the name, and
 * the rest of the cell is dropped as a remark.
 */
export function withoutMarkup(cell: ByteString): ByteString {
  const [, code, bold, link, target] = MARKED_UP.exec(cell.replace(CODE_TAGS, '`')) ?? [];
  if (code !== undefined) return code;
  if (LINK_WORD.test(link ?? '')) return target;
  const inner = bold ?? link;
  return inner === undefined ? cell : withoutMarkup(inner);
}

const plainCell = (cell: ByteString): ByteString => trimBlanks(cell).replace(SINGLE_QUOTED, '$1');

function markdownCells(row: ByteString): ByteString[] {
  // NUL stands in for an escaped bar while the row is split.
  const cells = trimBlanks(row).split('\\|').join('\0').replace(OUTER_BARS, '').split('|');
  return cells.map((cell) => {
    const text = trimBlanks(cell).split('\0').join('|');
    return text.startsWith('`')
      ? withoutMarkup(text)
      : withoutMarkup(text).replace(MARKDOWN_ESCAPES, '$1');
  });
}

/**
 * Splits a row into cells. Returns undefined if a quote is still open at the end, which happens
 * when a cell holds a line break.
 */
export function cellsOf(row: ByteString, separator: string): ByteString[] | undefined {
  if (separator === ALIGNED) return trimBlanks(row).split(COLUMN_GAP);
  if (separator === '|' && MARKDOWN_ROW.test(row)) return markdownCells(row);
  if (!row.includes('"')) return row.split(separator).map(plainCell);
  const cell = quotedCellOf(separator);
  const cells: ByteString[] = [];
  for (; cell.lastIndex <= row.length; cell.lastIndex++) {
    const [plain, quoted, end] = cell.exec(row) as RegExpExecArray;
    if (end === '') return undefined;
    cells.push(quoted?.split('""').join('"') ?? plainCell(plain));
  }
  return cells;
}

const mayBeName = (cell: ByteString): boolean =>
  !isDetail(cell) && (!digestIn(cell) || looksLikePath(cell) || cell.includes('_'));

const isAddress = (cell: ByteString): boolean => isUrl(cell) || EMAIL_OR_VERSION.test(cell);

/**
 * Whether `other` is a better name than `cell` for the same file. A path is better than its last
 * part, and a name is better than a URL that ends in it.
 */
const isBeatenBy = (cell: ByteString, other: ByteString): boolean =>
  isUrl(cell) ? isUrlOf(cell, other) : !isUrl(other) && other !== cell && baseName(other) === cell;

/**
 * Returns the columns that may hold the name: those that look like paths, or else any with words.
 */
export function nameColumns(cells: ByteString[]): number[] {
  const worded = cells.flatMap((cell, n) => (mayBeName(cell) ? [n] : []));
  const best = worded.filter((n) => !worded.some((other) => isBeatenBy(cells[n], cells[other])));
  const isPath = (n: number): boolean =>
    looksLikePath(cells[n]) || worded.some((other) => isUrlOf(cells[other], cells[n]));
  const plain = best.filter((n) => !isAddress(cells[n]));
  // A cell that looks like a path is preferred to a URL of a file, but a mere word is not.
  const hasLinkToFile = best.some((n) => isUrl(cells[n]) && hasExtension(cells[n]));
  const likely = plain.some(isPath) || (plain.length > 0 && !hasLinkToFile) ? plain : best;
  return likely.some(isPath) ? likely.filter(isPath) : likely;
}
