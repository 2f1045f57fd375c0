// From the bytes of a checksum list to its lines, in bounded memory.
import type { ByteString } from './byte-string.js';
import { encodeUtf8, stringOfCodes } from './byte-string.js';

const LONGEST_LINE = 2 ** 20;
/** JSON or XML may be all on one line. */
export const LONGEST_DOCUMENT = 2 ** 26;

/** Undefined stands for a line that was too long to keep. */
export type Line = ByteString | undefined;

type ByteOrder = 'little' | 'big';

/** By the byte-order mark, or else by the zero bytes beside the first two characters. */
function utf16Of(start: ByteString): ByteOrder | undefined {
  if (/^(\xff\xfe|([\t-~]\0){2})/.test(start)) return 'little';
  return /^(\xfe\xff|(\0[\t-~]){2})/.test(start) ? 'big' : undefined;
}

function decodeUtf16(bytes: ByteString, order: ByteOrder): string {
  const low = order === 'little' ? 0 : 1;
  const units = new Uint16Array(bytes.length >> 1).map(
    (_, n) => bytes.charCodeAt(2 * n + low) | (bytes.charCodeAt(2 * n + 1 - low) << 8),
  );
  return stringOfCodes(units);
}

/** What `md5sum` takes for one line, but is several, or is UTF-16 that PowerShell appended. */
function mend(line: ByteString): ByteString[] {
  const appended = line.replace(/^\0/, '');
  if (/^(\xff\xfe)?([\t-~]\0){4}/.test(appended))
    return [encodeUtf8(decodeUtf16(appended, 'little'))];
  // Old Macs end lines with CR, and `md5sum -z` with NUL.
  const end = line.search(/[\r\0]/);
  const holdsMore = end >= 0 && /[\w+/-]{22}|(?:\w\w ){8}/.test(line.slice(end));
  return holdsMore ? line.split(/\r(?!$)|\0/) : [line];
}

const longestOf = (start: ByteString, strict: boolean): number =>
  !strict && /^(\xef\xbb\xbf)?\s*[[{<]/.test(start) ? LONGEST_DOCUMENT : LONGEST_LINE;

export class LineSplitter {
  /** Bytes that cannot be decoded yet. */
  private held: ByteString = '';
  private encoding: ByteOrder | 'bytes' | undefined;
  private partial: Line = '';
  private longest: number | undefined;

  /** `strict` ends lines only where `md5sum` does. */
  constructor(private readonly strict = true) {}

  /** The lines that this chunk completes. UTF-16 comes out as UTF-8. */
  push(chunk: Uint8Array, isLast: boolean): Line[] {
    const lines: Line[] = [];
    const pieces = this.decode(chunk, isLast).split('\n');
    pieces.forEach((piece, n) => {
      if (this.partial !== undefined) this.partial += piece;
      const isEnded = n < pieces.length - 1 || (isLast && this.partial !== '');
      this.longest ??= this.partial ? longestOf(this.partial, this.strict) : undefined;
      const { longest = LONGEST_LINE } = this;
      if (!isEnded && (this.partial ?? '').length <= longest) return;
      const found = this.strict || this.partial === undefined ? [this.partial] : mend(this.partial);
      for (const line of found) lines.push(line && line.length > longest ? undefined : line);
      this.partial = isEnded ? '' : lines.pop();
    });
    return lines;
  }

  private decode(chunk: Uint8Array, isLast: boolean): ByteString {
    let bytes = this.held + stringOfCodes(chunk);
    this.held = bytes;
    if (!this.encoding && bytes.length < 4 && !isLast) return '';
    if (!this.encoding) {
      this.encoding = utf16Of(bytes) ?? 'bytes';
      bytes = bytes.replace(/^(\xff\xfe|\xfe\xff)/, '');
    }
    this.held = '';
    if (this.encoding === 'bytes') return bytes;
    const text = decodeUtf16(bytes, this.encoding);
    const whole = !isLast && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(0, -1) : text;
    this.held = bytes.slice(2 * whole.length);
    return encodeUtf8(whole);
  }
}
