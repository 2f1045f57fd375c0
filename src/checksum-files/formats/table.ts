// A table with a header: CSV, TSV, Markdown, or columns aligned by blanks.

import { CAUSES, type Emit, type Finding, fault, hasDigest, prose } from '../findings.js';
import { type ByteString, hasExtension, looksLikePath, wordCount } from '../text/byte-string.js';
import { digestIn, findCutDigests, otherAlgorithmOf } from '../text/digests.js';
import { kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { ALIGNED, cellsOf } from './cells.js';
import { asKey } from './inventory.js';
import { emitRecord } from './records.js';

const SEPARATORS = ['\t', '|', ';', ',', ALIGNED];
const LONGEST_ROW = 2 ** 16;
const MOST_UNPROVEN = 1000;

const mayListFile = (cell: ByteString): boolean =>
  findCutDigests(cell).length > 0 || (looksLikePath(cell) && !/@|: | \w+:\/\//.test(cell));

export class Table {
  /** What rows gave before any had an MD5. Until then the header may be a sentence. */
  private unproven: Finding[] | undefined = [];
  /** Set from an empty row to the next entry: what follows may be a footer, or another table. */
  private isAfterGap = false;
  /** Whether a rule stands right under the header, so that an empty line ends the table. */
  private isRuled: boolean | undefined;
  private open: { text: ByteString; line: number } | undefined;

  private constructor(
    private readonly labels: ByteString[],
    private readonly separator: string,
    private readonly emit: Emit,
  ) {}

  /** Undefined unless the line, which holds no digest, is a header with a column for MD5s. */
  static under(line: ByteString, emit: Emit): Table | undefined {
    if (
      !/md-?5|hash|sum|digest|tag|fixity|somme/i.test(line) ||
      /[:.!?]\s*$|^\s*[\w ]+:\t/.test(line)
    )
      return undefined;
    for (const separator of SEPARATORS) {
      const labels = cellsOf(line.replace(/^(%%%%|#+) ?/, ''), separator) ?? [];
      const isLabel = (label: ByteString): boolean =>
        labelsDigest(label) && wordCount(label) <= 4 && !/:$|\.(?!md5|sum|hash)\w+$/.test(label);
      const isWide = labels.filter(Boolean).length > (separator === ALIGNED ? 2 : 1);
      // As in `a.txt,MD5,` it may be a row that has lost its digest.
      const isRow =
        findCutDigests(line).length > 0 ||
        (!labels.some(labelsName) &&
          labels.some((label) => hasExtension(label) && !isLabel(label)));
      if (isWide && !isRow && labels.some(isLabel)) return new Table(labels, separator, emit);
    }
    return undefined;
  }

  get isProven(): boolean {
    return this.unproven === undefined;
  }

  get namesFiles(): boolean {
    return this.labels.some(labelsName);
  }

  get isInsideCell(): boolean {
    return this.open !== undefined;
  }

  /** Returns whether the table goes on. */
  takeBlank(): boolean {
    this.isAfterGap = this.isProven;
    this.isRuled ??= false;
    return !(this.isRuled && this.separator === '|');
  }

  /** Returns false if the line is no row of this table. */
  take(more: ByteString, at: number, holdsDigest: boolean): boolean {
    const { separator } = this;
    const { text, line } = this.open
      ? { ...this.open, text: `${this.open.text}\n${more}` }
      : { text: more, line: at };
    const written = cellsOf(text, separator);
    this.open = written || text.length > LONGEST_ROW ? undefined : { text, line };
    if (!written) {
      if (!this.open) this.emit(fault(line, CAUSES.row));
      return true;
    }
    this.isRuled ??= /^[-:| ]+$/.test(text);
    if (written.every((cell) => cell === '')) this.isAfterGap = this.isProven;
    if (written.every((cell) => /^[-: =+]*$/.test(cell))) return true;
    if (this.isAfterGap && !holdsDigest && !written.some(mayListFile)) {
      this.emit(prose(line, { names: written }));
      return true;
    }
    this.isAfterGap = false;
    const cells = this.fitted(written, text);
    const isLoose = separator === ALIGNED || separator === '|';
    if (
      written.length === 1 &&
      (holdsDigest || isLoose || !this.namesFiles || !looksLikePath(text) || wordCount(text) > 1)
    )
      return false;
    if (!cells) {
      if (separator === ALIGNED || !this.isProven) return false;
      this.emit(holdsDigest || written.some(looksLikePath) ? fault(line, CAUSES.row) : prose(line));
      return true;
    }
    if (
      !holdsDigest &&
      text === more &&
      /^(#+ |total\b|sum\b)/i.test(cells[0]) &&
      !cells.some(looksLikePath)
    )
      return false;
    const findings: Finding[] = [];
    const fields = this.labels.map((label, n) => ({ label, value: cells[n] ?? '' }));
    emitRecord(line, fields, (finding) =>
      findings.push(
        finding.kind === 'entry' && /^bucket/i.test(this.labels[0]) ? asKey(finding) : finding,
      ),
    );
    // Where no label tells, a column that has named one file names the others too.
    const column =
      this.namesFiles || findings.length !== 1
        ? -1
        : cells.findIndex((cell) =>
            findings.some((each) => each.kind === 'entry' && each.name === cell),
          );
    if (column >= 0 && kindOf(this.labels[column]) === 'unknown') this.labels[column] += ' file';
    if (findings.length === 0) findings.push(prose(line, { algorithm: otherAlgorithmOf(text) }));
    if (this.unproven && !findings.some(hasDigest)) {
      if (holdsDigest && !this.namesFiles) return false;
      if (this.unproven.push(...findings) < MOST_UNPROVEN) return true;
      findings.length = 0;
    }
    for (const finding of (this.unproven ?? []).concat(findings)) this.emit(finding);
    this.unproven = undefined;
    return true;
  }

  end(): void {
    if (this.open) this.emit(fault(this.open.line, CAUSES.row));
    for (const finding of this.unproven ?? []) {
      this.emit(this.namesFiles ? finding : prose(finding.line));
    }
  }

  /** Undefined if there are too many cells, unless they are a name that holds the separator. */
  private fitted(cells: ByteString[], text: ByteString): ByteString[] | undefined {
    const { labels, separator } = this;
    if (separator === ALIGNED) return cells.length === labels.length ? cells : undefined;
    if (cells.slice(labels.length).every((cell) => cell === '')) return cells;
    const at = labels.findIndex(labelsName);
    const end = at + 1 + cells.length - labels.length;
    const isOuter = at === labels.length - 1 || (at === 0 && labels.length === 2);
    const joined = text.split(separator).slice(at, end);
    if (!isOuter || text.includes('"') || joined.some(digestIn)) return undefined;
    return cells.slice(0, at).concat(joined.join(separator), cells.slice(end));
  }
}
