// A table without a header. It is read only where just one column can be the name.

import { CAUSES, type Candidate, type Emit, entryOf, fault, prose } from '../findings.js';
import { type ByteString, looksLikePath } from '../text/byte-string.js';
import { digestIn } from '../text/digests.js';
import { candidatesAmong, cellsOf, NAME_LABEL, unmarked } from './cells.js';
import { asKey, decodeKey, inventoryKey, isBucket, listsNoFile } from './inventory.js';

const MOST_WAITING = 1000;

interface Row {
  readonly line: number;
  readonly cells: ByteString[];
}

export class HeadlessTable {
  /** Where the name and the MD5 are, once a row has shown that. */
  private shape: { name: number; digest: number; count: number } | undefined;
  private isInventory = false;
  private readonly waiting: Row[] = [];

  constructor(
    private readonly separator: string,
    private readonly emit: Emit,
  ) {}

  /** For a line without a digest: whether it is a row that has lost its digest. */
  misses(text: ByteString): boolean {
    const cells = text.includes(this.separator) ? cellsOf(text, this.separator) : undefined;
    const { shape } = this;
    if (!cells) return false;
    if (inventoryKey(cells, this.isInventory)) return !listsNoFile(cells);
    return (
      cells.length === shape?.count &&
      looksLikePath(cells[shape.name]) &&
      !/[0-9a-f]{40}/i.test(cells[shape.digest])
    );
  }

  /** Returns false if no cell is a digest. */
  take(text: ByteString, line: number): boolean {
    const { separator } = this;
    // Where the cells have no space between them, a comma before one belongs to a name.
    const isTight = separator === ',' && !/, +"?[0-9a-f]{29}|[0-9a-f]{29}"?, /i.test(text);
    const cells = cellsOf(isTight ? text.replace(/, /g, '\0 ') : text, separator)?.map((cell) =>
      unmarked(cell.replace(/\0/g, ',').replace(NAME_LABEL, '')),
    );
    if (!cells) this.emit(fault(line, CAUSES.row));
    else if (cells.some(digestIn)) this.takeRow({ line, cells });
    else return false;
    return true;
  }

  private takeRow({ line, cells }: Row): void {
    const { emit } = this;
    const isHex = (cell: ByteString): boolean =>
      /^[0-9a-f]{32}/.test(digestIn(cell) ?? '') && /[0-9a-f]{29}/i.test(cell);
    const isDigest = cells.some(isHex) ? isHex : digestIn;
    const columns = cells.flatMap((cell, n) => (isDigest(cell) ? [n] : []));
    const digestAt = (n: number): string => digestIn(cells[columns[n]]) as string;
    const key = inventoryKey(cells, this.isInventory);
    if (key) {
      this.isInventory = true;
      // A version's id may be 32 hex digits too, and comes before the ETag.
      const entry = entryOf(line, digestAt(columns.length - 1), decodeKey(key));
      return void emit(key.endsWith('/') ? prose(line) : entry);
    }
    const names = candidatesAmong(cells);
    if (columns.length > 1) {
      if (names.length !== columns.length) return void emit(fault(line, CAUSES.pairing));
      for (let n = 0; n < names.length; n++) emit(entryOf(line, digestAt(n), cells[names[n]]));
      return;
    }
    const [digest] = columns;
    if (cells.filter(Boolean).length === 2) {
      this.shape ??= {
        name: cells.findIndex((cell, n) => cell && n !== digest),
        digest,
        count: cells.length,
      };
    } else if (names.length === 1) {
      this.shape ??= { name: names[0], digest, count: cells.length };
    }
    if (this.waiting.push({ line, cells }) > MOST_WAITING || this.shape) this.end();
  }

  end(): void {
    for (const row of this.waiting.splice(0)) this.settle(row);
  }

  private settle({ line, cells }: Row): void {
    const { shape, separator } = this;
    const fits = shape !== undefined && cells.slice(shape.count).every((cell) => !cell);
    let name = fits ? cells[shape.name] : undefined;
    let digest = fits ? digestIn(cells[shape.digest] ?? '') : undefined;
    if (!fits && shape?.count === 2) {
      // The separator is part of the name.
      digest = digestIn(cells[shape.digest && cells.length - 1]);
      name = (shape.digest ? cells.slice(0, -1) : cells.slice(1)).join(separator);
    }
    const rivals = fits
      ? candidatesAmong(cells).filter((n) => n !== shape.name && looksLikePath(cells[n]))
      : [];
    if (!name || !digest || rivals.length > 0) return void this.emit(fault(line, CAUSES.pairing));
    const entry: Candidate = {
      kind: 'candidate',
      line,
      name,
      digest,
      layout: separator,
      isDoubtful: false,
    };
    this.emit(shape?.name === 1 && shape.digest > 1 && isBucket(cells[0]) ? asKey(entry) : entry);
  }
}
