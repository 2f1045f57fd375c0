// A table without a header. It is read only where just one column can be the name.
import { digestIn } from '../digests.js';
import type { Emit } from '../findings.js';
import { CAUSES } from '../findings.js';
import type { Name } from '../names.js';
import { baseOf, decodePercents, looksLikePath } from '../names.js';
import { cellsOf, isNoName, unmarked } from './cells.js';

const MOST_WAITING = 1000;
/** A bucket, a key that is encoded as in a form, and somewhere after them a time. */
const S3_INVENTORY = /^"[a-z0-9][a-z0-9.-]{2,62}","[^" ]*",.*"\d{4}-\d\d-\d\dT[\d:.]+Z"/;

interface Row {
  readonly line: number;
  readonly cells: Name[];
}

/** The columns that may be the name: those that look like paths, or else any with words. */
function candidatesIn(cells: Name[]): number[] {
  const worded = cells.flatMap((cell, n) =>
    isNoName(cell) || (digestIn(cell) && !looksLikePath(cell) && /^[^_]*$/.test(cell)) ? [] : [n],
  );
  const paths = worded.filter((n) => looksLikePath(cells[n]));
  // A path beats its own bare name.
  const longest = paths.filter(
    (n) => !paths.some((other) => cells[other] !== cells[n] && baseOf(cells[other]) === cells[n]),
  );
  return paths.length > 0 ? longest : worded;
}

export class HeadlessTable {
  /** Where the name and the MD5 are, once a row has shown that. */
  private shape: { name: number; digest: number; count: number } | undefined;
  private readonly waiting: Row[] = [];

  constructor(
    private readonly separator: string,
    private readonly emit: Emit,
  ) {}

  /** Whether it is a row of an S3 inventory, and one of a file. */
  static isInventory(text: Name): boolean {
    return S3_INVENTORY.test(text) && !/^[^,]*,"[^"]*\/"|"true",""/.test(text);
  }

  /** For a line without a digest: whether it is a row that has lost its digest. */
  misses(text: Name): boolean {
    const cells = cellsOf(text, this.separator);
    const { shape } = this;
    return (
      cells?.length === shape?.count &&
      shape !== undefined &&
      looksLikePath((cells as Name[])[shape.name]) &&
      !/[0-9a-f]{40}/i.test((cells as Name[])[shape.digest])
    );
  }

  take(text: Name, line: number): void {
    const { separator, emit } = this;
    // Where the cells have no space between them, a comma before one belongs to a name.
    const isTight = separator === ',' && !/, +"?[0-9a-f]{32}|[0-9a-f]{32}"?, /i.test(text);
    const cells = cellsOf(isTight ? text.replace(/, /g, '\0 ') : text, separator)?.map((cell) =>
      unmarked(cell.replace(/\0/g, ',')),
    );
    if (!cells) return void emit({ line, cause: CAUSES.row });
    const isHex = (cell: Name): boolean =>
      /^[0-9a-f]{32}/.test(digestIn(cell) ?? '') && /[0-9a-f]{29}/i.test(cell);
    const columns = cells.flatMap((cell, n) =>
      (cells.some(isHex) ? isHex(cell) : digestIn(cell)) ? [n] : [],
    );
    const digestAt = (n: number): string => digestIn(cells[columns[n]]) as string;
    if (columns.length === 0) return void emit({ line, cause: CAUSES.digest });
    if (S3_INVENTORY.test(text)) {
      const name = decodePercents(cells[1].replace(/\+/g, ' '));
      return void emit(
        name.endsWith('/')
          ? { line, isProse: true }
          : { line, name, digest: digestAt(columns.length - 1) },
      );
    }
    const names = candidatesIn(cells);
    if (columns.length > 1) {
      if (names.length !== columns.length) return void emit({ line, cause: CAUSES.pairing });
      for (let n = 0; n < names.length; n++)
        emit({ line, name: cells[names[n]], digest: digestAt(n) });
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
      ? candidatesIn(cells).filter((n) => n !== shape.name && looksLikePath(cells[n]))
      : [];
    if (name && digest && rivals.length === 0) this.emit({ line, name, digest, layout: separator });
    else this.emit({ line, cause: CAUSES.pairing });
  }
}
