// From the bytes of a checksum file to its lines, through a format's reader, to the resolver.
import {
  CAUSES,
  type Emit,
  type FormatReader,
  hasDigest,
  malformed,
  type Resolved,
  type SetAside,
} from './findings.js';
import { chooseFormat } from './formats/choose.js';
import { bareDigestOf, entryOfGnuLine, GnuReader } from './formats/gnu-line.js';
import { entryInOtherNotation } from './formats/other-notations.js';
import { strictFormat } from './formats/strict.js';
import { Accounting } from './resolve/accounting.js';
import { FileColumns } from './resolve/file-columns.js';
import { type ResolveOptions, Resolver } from './resolve/resolver.js';
import type { ByteString } from './text/byte-string.js';
import { type Line, LineSplitter } from './text/lines.js';

/**
 * Data counts as binary after this many bytes with no entry, if it has bytes that text never has.
 */
const BINARY_AFTER = 2 ** 20;
const UTF8_MARK = '\xef\xbb\xbf';

/** Text has no control characters, but for the zeros of UTF-16, which never come three in a row. */
const isBinary = (chunk: Uint8Array): boolean =>
  chunk.some(
    (byte, n) => byte < 7 && chunk[n + 1] < 7 && (byte > 0 ? chunk[n + 1] > 0 : chunk[n + 2] < 7),
  );

export class Parser {
  /** Set when the data has turned out to be binary, so that the rest need not be read. */
  isBinary = false;
  private readonly splitter: LineSplitter;
  private readonly resolver: Resolver;
  private readonly fileColumns: FileColumns;
  private readonly gnu = new GnuReader();
  private hasOtherNotation = false;
  /**
   * This is created at the first line that is not `md5sum`'s. Strict mode has no need of it, since
   * such a line fails there anyway.
   */
  private accounting: Accounting | undefined;
  private readonly resolved: Resolved[] = [];
  private format: FormatReader | undefined;
  private lineCount = 0;
  private byteCount = 0;
  private hasSeenDigest = false;
  /** The last line that was 32 hex digits and no more. */
  private lastBareLine: number | undefined;

  constructor(private readonly options: ResolveOptions) {
    const { strict = false, bareName, files } = options;
    this.splitter = new LineSplitter(strict);
    this.resolver = new Resolver(options, (finding) => {
      this.account(finding);
      this.resolved.push(finding);
    });
    this.fileColumns = new FileColumns((entry) => this.resolver.hasFile(entry), this.emit);
    // `md5sum` takes blanks after a digest for a file name, so they count as one if that file
    // exists.
    const isBare = (blanks: ByteString): boolean => bareName !== undefined && !files?.find(blanks);
    if (strict) this.format = strictFormat(this.emit, isBare);
  }

  /**
   * Returns the findings that are decided after this chunk. A doubtful line may come out later than
   * the lines that follow it.
   */
  read(chunk: Uint8Array, isLast: boolean): Resolved[] {
    for (const line of this.splitter.push(chunk, isLast)) this.take(line);
    this.byteCount += chunk.length;
    this.isBinary =
      !this.hasSeenDigest &&
      this.byteCount > BINARY_AFTER &&
      !this.options.strict &&
      isBinary(chunk);
    if (isLast) {
      this.format?.end();
      const labels = this.fileColumns.end();
      if (labels.length > 0)
        this.resolved.push({ kind: 'unchecked', line: this.lineCount, labels });
      this.resolver.settle();
      const overlooked = this.accounting?.check(this.resolver);
      if (overlooked) this.resolved.push(overlooked);
    }
    return this.resolved.splice(0);
  }

  private account(finding: Resolved | SetAside): void {
    this.accounting?.seeFinding(finding, this.format?.isDocument === true);
  }

  private readonly emit: Emit = (finding) => {
    this.hasSeenDigest ||= hasDigest(finding);
    if (finding.kind === 'set aside') this.account(finding);
    else if (finding.kind === 'further md5') this.fileColumns.take(finding);
    else
      this.resolver.take(
        finding,
        finding.kind === 'nameless' && finding.line === this.lastBareLine,
      );
  };

  private take(written: Line): void {
    const line = ++this.lineCount;
    if (written === undefined) {
      this.emit(
        this.options.strict ? malformed(line) : { kind: 'suspect', line, cause: CAUSES.length },
      );
      return;
    }
    // Lists that were joined have byte-order marks in the middle too.
    const start = written.startsWith(UTF8_MARK) ? UTF8_MARK.length : 0;
    const text = written.slice(start, written.endsWith('\r') ? -1 : undefined);
    if (!this.format && (text === '' || this.takeGnuLine(text, line))) return;
    if (text.length < 64 && bareDigestOf(text)) this.lastBareLine = line;
    if (!this.format) {
      this.accounting = new Accounting();
      this.format = chooseFormat(text, line, this.emit, this.hasSeenDigest ? this.gnu : undefined);
    }
    this.accounting?.seeLine(text, line);
    this.format.take(text, line);
  }

  /**
   * Takes a line that `md5sum` or this command wrote. Most lists have no other lines, and then no
   * other format is loaded.
   */
  private takeGnuLine(text: ByteString, line: number): boolean {
    const gnu = this.gnu.read(text);
    const isGnu = gnu !== undefined && gnu.name.trim() !== '';
    const entry = isGnu
      ? entryOfGnuLine(gnu, text, line)
      : entryInOtherNotation(text, line, this.hasOtherNotation);
    if (!entry) return false;
    this.hasOtherNotation ||= !isGnu;
    this.emit(entry);
    return true;
  }
}
