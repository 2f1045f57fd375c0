// The rows of a table with a header: CSV, TSV, Markdown, or columns aligned by blanks.
import {
  CAUSES,
  type Emit,
  type Field,
  type Finding,
  fault,
  hasDigest,
  mapEntries,
  prose,
} from '../findings.js';
import { otherAlgorithmOf } from '../text/algorithms.js';
import { type ByteString, wordCount } from '../text/byte-string.js';
import { digestIn, findCutDigests } from '../text/digests.js';
import { kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { joinFolder, looksLikePath } from '../text/paths.js';
import { ALIGNED, cellsOf } from './cells.js';
import { withEncodedKey } from './inventory.js';
import { nameFields } from './name-fields.js';
import { digestFields, fieldsOfKind } from './pairing.js';
import { readRecord } from './records.js';
import type { Header } from './table-header.js';

const MAX_ROW_LENGTH = 2 ** 16;
const MAX_UNPROVEN = 1000;

/** Matches the rule under a Markdown table's header, such as `|---|:--|`. */
const RULE = /^[-:| ]+$/;
/** Matches a cell that is empty or is a part of a rule, such as `---` or `=+=`. */
const CELL_OF_RULE = /^[-: =+]*$/;
/**
 * Matches a footer that only looks like a path: `ann@example.org`, `See: a.txt` or `at https://…`.
 */
const CONTACT_OR_SENTENCE = /@|: | \w+:\/\//;
/** Matches the start of a heading or of a row of totals: `## Notes` or `Total`. */
const HEADING_OR_TOTAL = /^(#+ |total\b|sum\b)/i;
/** Matches a run of hex inside a name, which shows that the separator before a digest was lost. */
const GLUED_DIGEST = /[0-9a-f]{20}/i;
/** Matches `Bucket`, which is the first label of an S3 inventory. */
const BUCKET_LABEL = /^bucket/i;

const mayListFile = (cell: ByteString): boolean =>
  findCutDigests(cell).length > 0 || (looksLikePath(cell) && !CONTACT_OR_SENTENCE.test(cell));

const mayBeEntry = (name: ByteString): boolean => looksLikePath(name) || GLUED_DIGEST.test(name);

/**
 * Returns the names in a row that has no MD5 and no path. Such a row counts as a heading or a
 * total, unless a file turns out to have one of those names.
 */
function headingsIn(fields: Field[]): ByteString[] | undefined {
  const digests = digestFields(fields);
  if (digests.length === 0 || digests.some(({ value }) => value !== '')) return undefined;
  const folder = fieldsOfKind(fields, 'folder')[0]?.value;
  const names = nameFields(fields).map(({ value }) => joinFolder(folder, value));
  return names.length > 0 && !names.some(mayBeEntry) ? names : undefined;
}

interface Row {
  readonly line: number;
  readonly text: ByteString;
  readonly cells: ByteString[];
  readonly holdsDigest: boolean;
}

export class Table {
  private readonly labels: ByteString[];
  private readonly separator: string;
  /**
   * The findings that are held back until a row has an MD5. Before that, the header may have been
   * only a sentence with commas. Undefined once the table is proven.
   */
  private unproven: Finding[] | undefined = [];
  /** Set from an empty row to the next entry: what follows may be a footer, or another table. */
  private isAfterGap = false;
  /** Whether a rule stands right under the header, so that an empty line ends the table. */
  private isRuled: boolean | undefined;
  /** Whether each row has a first cell that the header has no label for, as R writes them. */
  private hasRowNames: boolean | undefined;
  /** A row that goes on in the next line, inside a quoted cell. */
  private open: { text: ByteString; line: number } | undefined;

  constructor(
    { labels, separator }: Header,
    private readonly emit: Emit,
  ) {
    this.labels = labels;
    this.separator = separator;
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
    const line = this.open?.line ?? at;
    const text = this.open ? `${this.open.text}\n${more}` : more;
    const cells = cellsOf(text, this.separator);
    this.open = cells || text.length > MAX_ROW_LENGTH ? undefined : { text, line };
    if (cells) {
      const row = { line, text, cells, holdsDigest };
      return this.takeFiller(row) || this.takeRow(row);
    }
    if (!this.open) this.emit(fault(line, CAUSES.row));
    return true;
  }

  end(): void {
    if (this.open) this.emit(fault(this.open.line, CAUSES.row));
    for (const finding of this.unproven ?? [])
      this.emit(this.namesFiles ? finding : prose(finding.line));
  }

  /** Returns whether the row is a rule, an empty one, or a footer below that. */
  private takeFiller({ line, text, cells, holdsDigest }: Row): boolean {
    this.isRuled ??= RULE.test(text);
    if (cells.every((cell) => cell === '')) this.isAfterGap = this.isProven;
    if (cells.every((cell) => CELL_OF_RULE.test(cell))) return true;
    this.isAfterGap &&= !holdsDigest && !cells.some(mayListFile);
    if (this.isAfterGap) this.emit(prose(line, { names: () => cells }));
    return this.isAfterGap;
  }

  private takeRow(row: Row): boolean {
    const { line, holdsDigest } = row;
    if (row.cells.length === 1 && !this.isLoneName(row)) return false;
    this.hasRowNames ??= holdsDigest ? this.startsWithRowName(row) : undefined;
    const cells = this.fitted(this.hasRowNames ? { ...row, cells: row.cells.slice(1) } : row);
    if (!cells) {
      if (this.separator === ALIGNED || !this.isProven) return false;
      this.emit(
        holdsDigest || row.cells.some(looksLikePath) ? fault(line, CAUSES.row) : prose(line),
      );
      return true;
    }
    if (!holdsDigest && HEADING_OR_TOTAL.test(cells[0]) && !cells.some(looksLikePath)) return false;
    return this.deliver(this.findingsOf({ ...row, cells }), holdsDigest);
  }

  /**
   * Whether the row has one more cell at its start than the header has. Between commas, that cell
   * could also be the start of a name, so more evidence is needed there.
   */
  private startsWithRowName({ cells, text }: Row): boolean {
    const { labels, separator } = this;
    if (cells.length !== labels.length + 1 || separator === ALIGNED) return false;
    const isShifted = labels.some(
      (label, n) => labelsDigest(label) && digestIn(cells[n + 1]) && !digestIn(cells[n]),
    );
    return (
      isShifted &&
      (separator === '\t' || text.startsWith('"') || cells[0] === '1' || cells[0] === cells[1])
    );
  }

  /** Whether a row of one cell is a name that has lost the rest of its row. */
  private isLoneName({ text, holdsDigest }: Row): boolean {
    const isLoose = this.separator === ALIGNED || this.separator === '|';
    return (
      !holdsDigest && !isLoose && this.namesFiles && looksLikePath(text) && wordCount(text) === 1
    );
  }

  /**
   * Fits a row to the header. If it has too many cells, this joins those of a name that contains
   * the separator, or else returns undefined.
   */
  private fitted({ cells, text }: Row): ByteString[] | undefined {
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

  private findingsOf({ line, text, cells }: Row): Finding[] {
    const fields = this.labels.map((label, n) => ({ label, value: cells[n] ?? '' }));
    const headings = headingsIn(fields);
    if (headings) return [prose(line, { names: () => headings })];
    const findings = readRecord(line, fields) ?? [];
    const listed = findings.filter(({ kind }) => kind !== 'set aside' && kind !== 'further md5');
    if (listed.length === 0) return [prose(line, { algorithm: otherAlgorithmOf(text) })];
    if (listed.length === 1 && !this.namesFiles) this.learnNameColumn(listed[0], cells);
    if (!BUCKET_LABEL.test(this.labels[0])) return findings;
    return findings.map((finding) => mapEntries(finding, withEncodedKey));
  }

  /**
   * If no label says which column has the names, the first column that gave one is used from then
   * on.
   */
  private learnNameColumn(finding: Finding, cells: ByteString[]): void {
    const column = finding.kind === 'entry' ? cells.indexOf(finding.name) : -1;
    if (column >= 0 && kindOf(this.labels[column]) === 'unknown') this.labels[column] += ' file';
  }

  /** Holds findings back until the table is proven. Returns false if the row is not this table's. */
  private deliver(findings: Finding[], holdsDigest: boolean): boolean {
    const { unproven } = this;
    const waits = unproven !== undefined && !findings.some(hasDigest);
    if (waits && holdsDigest && !this.namesFiles) return false;
    unproven?.push(...findings);
    if (waits && unproven.length < MAX_UNPROVEN) return true;
    for (const finding of unproven ?? findings) this.emit(finding);
    this.unproven = undefined;
    return true;
  }
}
