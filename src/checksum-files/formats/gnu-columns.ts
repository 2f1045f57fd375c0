// A line that `md5sum` reads may have more columns, which `md5sum` takes for part of the name.
import type { Fallback } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { findDigests } from '../text/digests.js';
import { hasExtension } from '../text/paths.js';
import { isDetail, nameColumns } from './cells.js';
import { MAX_FREE_LINE_LENGTH, readLine, unquoted } from './line-layouts.js';

/** Matches the bar and the space that start a cell of a table. */
const LEADING_BAR = /^\| /;
/** Matches a gap between cells: a tab, ` | `, or two or more spaces. */
const CELL_GAP = / *\t *| +\| +| {2,}/;
/**
 * Matches text that has more than a name: a second column, a leading mark as in `- a.txt`, or
 * another digest or a time in front.
 */
const MORE_THAN_A_NAME = /\t| {2}|^[-*=:|"'`]|^(?:\w{8} )?[0-9a-f]{40,} |^[\d-]{10}[ T]\d\d:/i;
/** Matches a number before a name, such as `135 ` in `135 a.txt`. */
const LEADING_NUMBER = /^\s*\d+ /;
/** Matches a number after a name, such as ` 135` in `a.txt 135`. */
const TRAILING_NUMBER = / (\d+)$/;

function onlyNameCell(name: ByteString): ByteString | undefined {
  const cells = trimBlanks(name).replace(LEADING_BAR, '').split(CELL_GAP);
  const isRow = name.includes('\t') || name.includes('|');
  const named = isRow
    ? nameColumns(cells).map((n) => cells[n])
    : cells.filter((cell) => !isDetail(cell));
  return cells.length > 1 && named.length === 1 ? unquoted(named[0]) : undefined;
}

/**
 * Returns the name without any further columns. `name` is what `md5sum` reads in the line `text`.
 */
export function withoutGnuColumns(text: ByteString, name: ByteString): Fallback | undefined {
  if (text.length > MAX_FREE_LINE_LENGTH || text.includes('\0')) return undefined;
  const cell = onlyNameCell(name);
  if (cell !== undefined) return { name: cell };
  const [match] = findDigests(text);
  const parsed = match && readLine(match);
  if (!parsed) return undefined;
  const { fallback } = parsed;
  if (MORE_THAN_A_NAME.test(trimBlanks(name)))
    return fallback && LEADING_NUMBER.test(name) ? fallback : parsed;
  const size = TRAILING_NUMBER.exec(name)?.[1];
  if (size && !parsed.name.endsWith(size)) return { name: parsed.name, size: Number(size) };
  return fallback ?? (hasExtension(parsed.name) && parsed.name !== name ? parsed : undefined);
}
