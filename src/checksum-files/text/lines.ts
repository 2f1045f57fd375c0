// From the bytes of a checksum file to its lines, in bounded memory.
import { isHighSurrogate } from '../../core/segments.js';
import { type ByteString, encodeUtf8, stringOfCodes } from './byte-string.js';
import { ZeroTerminated } from './zero-terminated.js';

const MAX_LINE_LENGTH = 2 ** 20;
/** JSON or XML may be all on one line. */
export const MAX_DOCUMENT_LENGTH = 2 ** 26;

/** Matches the start of little-endian UTF-16: its byte-order mark, or ASCII such as `a\0b\0`. */
const LITTLE_ENDIAN_START = /^(\xff\xfe|([\t-~]\0){2})/;
/** Matches the start of big-endian UTF-16: its byte-order mark, or ASCII such as `\0a\0b`. */
const BIG_ENDIAN_START = /^(\xfe\xff|(\0[\t-~]){2})/;
/** Matches either of UTF-16's byte-order marks. */
const UTF16_MARK = /^(\xff\xfe|\xfe\xff)/;
/** Matches a line of UTF-16, as PowerShell's `>>` appends it to a file of bytes: `a\0b\0c\0d\0`. */
const APPENDED_UTF16 = /^(\xff\xfe)?([\t-~]\0){4}/;
/** Matches a CR, with which old Macs end lines, or a NUL, with which `md5sum -z` does. */
const OTHER_LINE_END = /[\r\0]/;
/** Matches a CR or a NUL, but not the last CR of a line that ended in CRLF. */
const OTHER_LINE_ENDS = /\r(?!$)|\0/;
/**
 * Matches the start of a digest, without gaps or in groups: `900150983cd24fb0d6963f` or
 * `90 01 50 98 …`.
 */
const START_OF_DIGEST = /[\w+/-]{22}|(?:\w\w ){8}/;
/** Matches the bracket with which JSON or XML starts. */
const DOCUMENT_START = /^(\xef\xbb\xbf)?\s*[[{<]/;

/** Undefined stands for a line that was too long to keep. */
export type Line = ByteString | undefined;

type ByteOrder = 'little' | 'big';

function encodingOf(start: ByteString): ByteOrder | 'bytes' {
  if (LITTLE_ENDIAN_START.test(start)) return 'little';
  return BIG_ENDIAN_START.test(start) ? 'big' : 'bytes';
}

function decodeUtf16(bytes: ByteString, order: ByteOrder): string {
  const low = order === 'little' ? 0 : 1;
  const units = new Uint16Array(bytes.length >> 1).map(
    (_, n) => bytes.charCodeAt(2 * n + low) | (bytes.charCodeAt(2 * n + 1 - low) << 8),
  );
  return stringOfCodes(units);
}

/** Splits what `md5sum` takes for one line, if it is really several that end in CR or NUL. */
function splitFurther(line: ByteString): ByteString[] {
  const end = line.search(OTHER_LINE_END);
  if (end < 0) return [line];
  const appended = line.startsWith('\0') ? line.slice(1) : line;
  if (APPENDED_UTF16.test(appended)) return [encodeUtf8(decodeUtf16(appended, 'little'))];
  return START_OF_DIGEST.test(line.slice(end)) ? line.split(OTHER_LINE_ENDS) : [line];
}

export class LineSplitter {
  /** Bytes that cannot be decoded yet. */
  private held: ByteString = '';
  private encoding: ByteOrder | 'bytes' | undefined;
  private partial: Line = '';
  private maxLength: number | undefined;
  private readonly zeroTerminated = new ZeroTerminated();

  /** `strict` ends lines only where `md5sum` does. */
  constructor(private readonly strict = true) {}

  /** The lines that this chunk completes. UTF-16 comes out as UTF-8. */
  push(chunk: Uint8Array, isLast: boolean): Line[] {
    const lines: Line[] = [];
    const text = this.decode(chunk, isLast);
    const stretches = (this.strict ? text : this.zeroTerminated.convert(text, isLast)).split('\n');
    const rest = stretches.pop() as ByteString;
    for (const stretch of stretches) {
      this.append(stretch);
      this.endLine(lines);
    }
    this.append(rest);
    if (isLast && this.partial !== '') {
      this.endLine(lines);
    } else if (this.isTooLong(this.partial)) {
      // It may be many lines that end in CR, the last of which goes on.
      this.endLine(lines);
      this.partial = lines.pop();
    }
    return lines;
  }

  private append(stretch: ByteString): void {
    if (this.partial !== undefined) this.partial += stretch;
    if (this.maxLength !== undefined || !this.partial) return;
    const isDocument = !this.strict && DOCUMENT_START.test(this.partial);
    this.maxLength = isDocument ? MAX_DOCUMENT_LENGTH : MAX_LINE_LENGTH;
  }

  private isTooLong(line: Line): boolean {
    return line !== undefined && line.length > (this.maxLength ?? MAX_LINE_LENGTH);
  }

  private endLine(lines: Line[]): void {
    const { partial } = this;
    const found = this.strict || partial === undefined ? [partial] : splitFurther(partial);
    for (const line of found) lines.push(this.isTooLong(line) ? undefined : line);
    this.partial = '';
  }

  private decode(chunk: Uint8Array, isLast: boolean): ByteString {
    let bytes = this.held + stringOfCodes(chunk);
    this.held = bytes;
    if (!this.encoding && bytes.length < 4 && !isLast) return '';
    if (!this.encoding) {
      this.encoding = encodingOf(bytes);
      bytes = bytes.replace(UTF16_MARK, '');
    }
    this.held = '';
    if (this.encoding === 'bytes') return bytes;
    const text = decodeUtf16(bytes, this.encoding);
    const endsInHighSurrogate = !isLast && isHighSurrogate(text.charCodeAt(text.length - 1));
    const whole = endsInHighSurrogate ? text.slice(0, -1) : text;
    this.held = bytes.slice(2 * whole.length);
    return encodeUtf8(whole);
  }
}
