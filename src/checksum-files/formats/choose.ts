// Chooses the reader for a checksum file from its text, never from which files exist.
import { CAUSES, type Emit, type FormatReader, fault } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { MAX_DOCUMENT_LENGTH } from '../text/lines.js';
import { GnuReader } from './gnu-line.js';
import { joiningWrappedLines } from './gpg.js';
import { isWholeJson, readJson, startsJson } from './json.js';
import { LineFormat } from './lines.js';
import { readXml, startsXml } from './xml.js';
import { joiningWrappedNames } from './yaml-folding.js';

/**
 * After this many lines of complete JSON values, the list counts as JSON Lines, and is streamed.
 */
const JSON_LINES_FROM = 1000;

const lineFormat = (emit: Emit, gnu?: GnuReader): FormatReader =>
  joiningWrappedLines(joiningWrappedNames(new LineFormat(emit, gnu)));

/**
 * Reads a list that starts like JSON or XML. It collects the whole text and then parses it. If a
 * line of `md5sum` turns up, the start was only a title or a tag, and the list is read as lines.
 */
class DocumentFormat implements FormatReader {
  isDocument = true;
  private readonly gnu = new GnuReader();
  private lines: ByteString[] = [];
  private size = 0;
  /** The reader that has taken over, if one has. */
  private other: FormatReader | undefined;

  constructor(
    private readonly read: typeof readJson,
    private readonly firstLine: number,
    private readonly emit: Emit,
  ) {}

  take(text: ByteString, line: number): void {
    if (this.other) {
      this.other.take(text, line);
      return;
    }
    this.size += text.length + 1;
    if (this.size > MAX_DOCUMENT_LENGTH) return;
    const { lines, read, emit } = this;
    lines[line - this.firstLine] = text;
    if (this.isMd5sumLine(text)) {
      this.isDocument = false;
      this.handOver(lineFormat(emit));
    } else if (
      lines.length === JSON_LINES_FROM &&
      read === readJson &&
      isWholeJson(lines[0]) &&
      isWholeJson(text)
    ) {
      this.handOver({ take: (json, at) => readJson(json, at, emit), end() {} });
    }
  }

  end(): void {
    if (this.other) this.other.end();
    else if (this.size > MAX_DOCUMENT_LENGTH) this.emit(fault(this.firstLine, CAUSES.size));
    else this.read(this.lines.join('\n'), this.firstLine, this.emit);
  }

  /** `DIGEST </md5>` looks like a line of `md5sum`, but is the end of an XML element. */
  private isMd5sumLine(text: ByteString): boolean {
    const name = this.gnu.read(text)?.name.trim();
    return Boolean(name) && !name?.startsWith('<');
  }

  private handOver(other: FormatReader): void {
    this.other = other;
    this.lines.forEach((text, n) => {
      other.take(text, this.firstLine + n);
    });
    this.lines = [];
  }
}

/** `gnu` is the reader that has taken the lines before this one, if there were any. */
export function chooseFormat(
  first: ByteString,
  line: number,
  emit: Emit,
  gnu?: GnuReader,
): FormatReader {
  if (gnu) return lineFormat(emit, gnu);
  if (startsXml(first)) return new DocumentFormat(readXml, line, emit);
  return startsJson(first) ? new DocumentFormat(readJson, line, emit) : lineFormat(emit);
}
