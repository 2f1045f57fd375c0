// The cells of a row, and the name within a cell.
import { OTHER_ALGORITHM } from '../digests.js';
import type { Name } from '../names.js';
import { trimName } from '../names.js';

/** Stands for two or more blanks. */
export const ALIGNED = '  ';

const SIZE = '\\d[\\d,.]*(?: ?(?:bytes?|[kmgt]i?b?|b))?|bytes?|[kmgt]i?b';
const MOMENT =
  '\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}(?:[t ][\\d:.+z-]+)?|\\d{1,4}:\\d\\d[\\d:.]*|[ap]m';
const NO_NAME = new RegExp(
  `^\\(?(?:${SIZE}|${MOMENT}|[0-9a-f]{8}|[0-9a-f]{32,}|md5|(?=\\D+\\d)${OTHER_ALGORITHM}|[-*=:]?)[):,]*$`,
  'i',
);

/** Whether it is a size, a date, another digest or the like. */
export const isNoName = (cell: Name): boolean => NO_NAME.test(cell);

/** Without Markdown around it. Code, bold text or a link is the name, and the rest a remark. */
export function unmarked(cell: Name): Name {
  const [, code, bold, link] =
    /^(?:`(.+?)`|\*\*(.+?)\*\*|\[(.+?)\]\(\S*\))(?=$|[ :,])/s.exec(cell) ?? [];
  if (code !== undefined) return code;
  const inner = bold ?? link;
  return inner === undefined ? cell : unmarked(inner);
}

/** Undefined if a quote is still open at the end, as when a cell holds a line break. */
export function cellsOf(row: Name, separator: string): Name[] | undefined {
  if (separator === ALIGNED) return trimName(row).split(/[ \t]{2,}|\t/);
  if (separator === '|' && /^\s*\||\s\|\s/.test(row)) {
    const cells = trimName(row)
      .replace(/\\\|/g, '\0')
      .replace(/^\||\|$/g, '')
      .split('|');
    return cells.map((cell) => {
      const text = trimName(cell).replace(/\0/g, '|');
      return /^`/.test(text) ? unmarked(text) : unmarked(text).replace(/\\([_*[\]])/g, '$1');
    });
  }
  if (!row.includes('"')) return row.split(separator).map(trimName);
  const cell = new RegExp(` *"((?:[^"]|"")*)(" *(?=$|[${separator}])|$)|[^${separator}]*`, 'y');
  const cells: Name[] = [];
  for (; cell.lastIndex <= row.length; cell.lastIndex++) {
    const [plain, quoted, end] = cell.exec(row) as RegExpExecArray;
    if (end === '') return undefined;
    cells.push(quoted?.replace(/""/g, '"') ?? trimName(plain));
  }
  return cells;
}
