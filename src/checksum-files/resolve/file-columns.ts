// Decides which columns of a list hold second files. A column does if the text shows it in any row,
// or if it names an existing file in any row. A further MD5 with no such column is not checked.
import { CAUSES, type Emit, type Entry, type FurtherMd5, fault, setAside } from '../findings.js';

/**
 * How many MD5s of one shape wait for evidence. If it comes, their files are missing, so the list
 * fails without the rest of them.
 */
const MAX_WAITING = 1000;

export class FileColumns {
  private readonly labels = new Set<string>();
  /** The MD5s that have no file so far, grouped by their shape. */
  private readonly waiting = new Map<string, FurtherMd5[]>();

  constructor(
    private readonly exists: (entry: Entry) => boolean,
    private readonly emit: Emit,
  ) {}

  take(further: FurtherMd5): void {
    const { line, label, value, cells, needsNote } = further;
    for (const cell of cells) {
      if (this.labels.has(cell.label)) continue;
      if (cell.isShownByText || cell.entries.some(this.exists)) this.labels.add(cell.label);
    }
    if (this.emitIfPaired(further)) return;
    this.emit(setAside(line, value));
    const shape = JSON.stringify([
      label,
      needsNote,
      further.isRequired,
      cells.map((cell) => cell.label),
    ]);
    const alike = this.waiting.get(shape) ?? [];
    if (alike.length < MAX_WAITING) alike.push(further);
    this.waiting.set(shape, alike);
  }

  /** Settles the MD5s that have waited, and returns the labels of those that stay unchecked. */
  end(): string[] {
    const unchecked = new Set<string>();
    for (const further of Array.from(this.waiting.values()).flat()) {
      if (this.emitIfPaired(further)) continue;
      if (further.isRequired) this.emit(fault(further.line, CAUSES.pairing));
      else if (further.needsNote) unchecked.add(further.label);
    }
    return Array.from(unchecked);
  }

  private emitIfPaired(further: FurtherMd5): boolean {
    const findings = further.pairWith(this.labels);
    for (const finding of findings) this.emit(finding);
    return findings.length > 0;
  }
}
