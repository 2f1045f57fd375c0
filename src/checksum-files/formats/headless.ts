// A table without a header. Its rows show which column is the name and which the MD5, and it is
// read only where just one column can be the name.
import { CAUSES, type Candidate, type Emit, entryOf, fault, prose } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn } from '../text/digests.js';
import { looksLikePath } from '../text/paths.js';
import { cellsOf, NAME_LABEL, nameColumns, withoutMarkup } from './cells.js';
import { decodeKey, inventoryKey, isBucket, listsNoFile, withEncodedKey } from './inventory.js';

const MAX_WAITING = 1000;

/** Matches a digest that is longer than an MD5, such as the 40 digits of a SHA-1. */
const LONGER_DIGEST = /[0-9a-f]{40}/i;
/** Matches a run of hex as long as an MD5's, which tells that notation from base64. */
const HEX_RUN = /[0-9a-f]{29}/i;
/**
 * Matches a comma and a space beside a digest, which shows that the row has spaces between its
 * cells.
 */
const SPACED_COMMA = /, +"?[0-9a-f]{29}|[0-9a-f]{29}"?, /i;

/** The indexes of the name and digest columns, and the number of columns. */
interface Columns {
  readonly name: number;
  readonly digest: number;
  readonly count: number;
}

interface Row {
  readonly line: number;
  readonly cells: ByteString[];
}

const isHexDigest = (cell: ByteString): boolean =>
  HEX_RUN.test(cell) && (digestIn(cell)?.length ?? 0) >= 32;

/**
 * Returns the columns that hold digests. If one is hex, cells that look like base64 are ignored.
 */
function digestColumns(cells: ByteString[]): number[] {
  const isDigest = cells.some(isHexDigest) ? isHexDigest : digestIn;
  return cells.flatMap((cell, n) => (isDigest(cell) ? [n] : []));
}

function inferColumns(cells: ByteString[], digest: number): Columns | undefined {
  const others = cells.flatMap((cell, n) => (cell && n !== digest ? [n] : []));
  const names = others.length === 1 ? others : nameColumns(cells);
  return names.length === 1 ? { name: names[0], digest, count: cells.length } : undefined;
}

export class HeadlessTable {
  private columns: Columns | undefined;
  private isInventory = false;
  /** The rows before the first one that shows the columns. */
  private readonly waiting: Row[] = [];

  constructor(
    private readonly separator: string,
    private readonly emit: Emit,
  ) {}

  /** Whether a line without a digest is a row of this table whose digest is gone. */
  hasLostDigest(text: ByteString): boolean {
    const cells = text.includes(this.separator) ? cellsOf(text, this.separator) : undefined;
    const { columns } = this;
    if (!cells) return false;
    if (inventoryKey(cells, this.isInventory)) return !listsNoFile(cells);
    if (cells.length !== columns?.count) return false;
    return looksLikePath(cells[columns.name]) && !LONGER_DIGEST.test(cells[columns.digest]);
  }

  /** Returns false if no cell is a digest. */
  take(text: ByteString, line: number): boolean {
    const cells = this.split(text);
    if (!cells) this.emit(fault(line, CAUSES.row));
    else if (cells.some(digestIn)) this.takeRow({ line, cells });
    else return false;
    return true;
  }

  end(): void {
    for (const { line, cells } of this.waiting.splice(0)) {
      this.emit(this.candidateOf(line, cells) ?? fault(line, CAUSES.pairing));
    }
  }

  private split(text: ByteString): ByteString[] | undefined {
    // If the row's separators have no space after them, a comma with a space is part of a name. NUL
    // stands in for such a comma while the row is split.
    const isTight = this.separator === ',' && !SPACED_COMMA.test(text);
    const cells = cellsOf(isTight ? text.split(', ').join('\0 ') : text, this.separator);
    return cells?.map((cell) => withoutMarkup(cell.split('\0').join(',').replace(NAME_LABEL, '')));
  }

  private takeRow(row: Row): void {
    const { line, cells } = row;
    const columns = digestColumns(cells);
    const digests = columns.map((n) => digestIn(cells[n]) as string);
    const key = inventoryKey(cells, this.isInventory);
    if (key) {
      this.isInventory = true;
      // A version's id may be 32 hex digits too, and comes before the ETag.
      this.emit(
        key.endsWith('/')
          ? prose(line)
          : entryOf(line, digests[digests.length - 1], decodeKey(key)),
      );
    } else if (digests.length > 1) {
      this.pairInOrder(row, digests);
    } else {
      this.columns ??= inferColumns(cells, columns[0]);
      if (this.waiting.push(row) > MAX_WAITING || this.columns) this.end();
    }
  }

  private pairInOrder({ line, cells }: Row, digests: string[]): void {
    const names = nameColumns(cells);
    if (names.length !== digests.length) this.emit(fault(line, CAUSES.pairing));
    else
      for (let n = 0; n < names.length; n++) this.emit(entryOf(line, digests[n], cells[names[n]]));
  }

  /** Returns a row's name and digest, or undefined if the row does not fit the columns. */
  private nameAndDigest(
    cells: ByteString[],
    columns: Columns,
  ): [ByteString, ByteString] | undefined {
    if (cells.slice(columns.count).every((cell) => !cell)) {
      const hasRival = nameColumns(cells).some(
        (n) => n !== columns.name && looksLikePath(cells[n]),
      );
      return hasRival ? undefined : [cells[columns.name], cells[columns.digest] ?? ''];
    }
    if (columns.count > 2) return undefined;
    // The table has two columns and this row has more, so its name contains the separator.
    if (columns.digest === 0) return [cells.slice(1).join(this.separator), cells[0]];
    return [cells.slice(0, -1).join(this.separator), cells[cells.length - 1]];
  }

  private candidateOf(line: number, cells: ByteString[]): Candidate | undefined {
    const { columns, separator } = this;
    const [name, value = ''] = (columns && this.nameAndDigest(cells, columns)) ?? [];
    const digest = digestIn(value);
    if (!columns || !name || !digest) return undefined;
    const candidate: Candidate = {
      kind: 'candidate',
      line,
      name,
      digest,
      layout: separator,
      isDoubtful: false,
    };
    const mayBeInventory = columns.name === 1 && columns.digest > 1 && isBucket(cells[0]);
    return mayBeInventory ? withEncodedKey(candidate) : candidate;
  }
}
