// Turns a list that `md5sum -z` wrote into ordinary lines. Its names are not escaped, so a line
// break in one would otherwise end the line, and a CR at its end would be dropped.
import type { ByteString } from './byte-string.js';
import { escapeName } from './paths.js';

/** No path is this long, so text that goes on for longer without a NUL has ordinary lines. */
const MAX_RECORD_LENGTH = 2 ** 16;

const ENTRY_START = '(?:[\\w+/=-]{22,40} [ *]|MD5 \\()';
/** Matches text that starts with a digest and a mode mark, or with the tag `MD5 (`. */
const ENTRY = new RegExp(`^${ENTRY_START}`);
/** Matches text that starts with one entry and a NUL, after which it ends or has another entry. */
const FIRST_ENTRY = new RegExp(
  `^${ENTRY_START}(?![^\\0]*[\\n\\r]\\\\?${ENTRY_START})[^\\0]+\\0(?:$|${ENTRY_START})`,
);
/** Matches a line feed or a CR. */
const LINE_BREAK = /[\n\r]/;

const asLine = (entry: ByteString): ByteString =>
  LINE_BREAK.test(entry) ? `\\${escapeName(entry)}\n` : `${entry}\n`;

export class ZeroTerminated {
  /** Whether the list's entries end in NUL. Its first chunk of text decides that. */
  private isActive: boolean | undefined;
  private held: ByteString = '';

  /** Returns the text with its NUL-terminated entries as lines. Any other text stays as it is. */
  convert(text: ByteString, isLast: boolean): ByteString {
    if (text !== '') this.isActive ??= FIRST_ENTRY.test(text);
    if (!this.isActive) return text;
    const records = (this.held + text).split('\0');
    const end = records.findIndex((record, n) => n === records.length - 1 || !ENTRY.test(record));
    const lines = records.slice(0, end).map(asLine).join('');
    this.held = records.slice(end).join('\0');
    this.isActive = end === records.length - 1 && !isLast && this.held.length < MAX_RECORD_LENGTH;
    return this.isActive ? lines : lines + this.held;
  }
}
