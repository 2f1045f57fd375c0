// Joins a name that a YAML writer has wrapped over several lines. Without this, its first line
// would be taken for the whole name.
import type { FormatReader } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { digestPositions } from '../text/digests.js';
import { isOfKind, labelsName } from '../text/labels.js';
import { hasExtension } from '../text/paths.js';
import { MAX_FREE_LINE_LENGTH } from './line-layouts.js';
import { indentOf } from './yaml-keys.js';

/** YAML writers wrap at about this column. */
const USUAL_WIDTH = 76;

/** Matches a key and its value, and captures the indent with any bullet: `  - path: a.txt`. */
const KEY_AND_VALUE = /^( *(?:- +)*)([A-Za-z][\w -]{0,30}): +(\S.*)$/s;
/** Matches a quoted value whose closing quote is still to come: `"a long` or `'it''s a`. */
const OPEN_QUOTE = /^(?:"(?:[^"\\]|\\.)*\\?|'(?:[^']|'')*)$/s;
/** Matches the mark of a value that starts on the next line: `>-` or `|-`. */
const BLOCK_MARK = /^[>|]-?$/;
/** Matches what a plain value cannot hold: a colon before a space or the end, or a comment. */
const KEY_OR_COMMENT = /:(?: |$)|(?:^| )#/;
/** Matches a line that has nothing but blanks, or a comment. */
const BLANK_OR_COMMENT = /^\s*(?:#|$)/;
/** Matches the backslash that ends a wrapped line of a double-quoted value. */
const ESCAPED_BREAK = /(?:^|[^\\])(?:\\\\)*\\$/;

/** A key whose value may go on in the next line. */
class Value {
  private readonly isBlock: boolean;
  private readonly written: ByteString[];
  private text: ByteString;

  constructor(
    firstLine: ByteString,
    private readonly indent: string,
    private readonly key: string,
    start: ByteString,
  ) {
    this.isBlock = BLOCK_MARK.test(start);
    this.text = this.isBlock ? '' : start;
    this.written = [firstLine];
  }

  /** Adds the line to the value, or returns false if it is no part of it. */
  takes(line: ByteString): boolean {
    const more = trimBlanks(line);
    if (this.text.length > MAX_FREE_LINE_LENGTH || !this.goesOnIn(line, more)) return false;
    const { text } = this;
    // An empty line stands for a line break, and any other break for a space.
    if (more === '') this.text += '\n';
    else if (text[0] === '"' && ESCAPED_BREAK.test(text))
      this.text = text.slice(0, -1) + (more.startsWith('\\ ') ? more.slice(1) : more);
    else this.text += text === '' || text.endsWith('\n') ? more : ` ${more}`;
    this.written.push(line);
    return true;
  }

  /**
   * Returns the key and the whole value as one line, given the line that follows them. In YAML,
   * nothing is indented below a finished value. So if that line is, as a digest is below a heading
   * and a name, the text is not YAML, and its lines are returned as they were written.
   */
  linesBefore(next: ByteString): ByteString[] {
    const isNested = indentOf(next) > this.indent.length && !BLANK_OR_COMMENT.test(next);
    if (this.written.length === 1 || isNested) return this.written;
    const value = this.isBlock ? `'${this.text.split("'").join("''")}'` : this.text;
    return [`${this.indent}${this.key}: ${value}`];
  }

  private goesOnIn(line: ByteString, more: ByteString): boolean {
    const isQuoted = !this.isBlock && OPEN_QUOTE.test(this.text);
    if (more === '') return isQuoted;
    // A block such as `checksums: |` may hold entries of its own.
    if (indentOf(line) <= this.indent.length || digestPositions(more).length > 0) return false;
    const isName = labelsName(this.key);
    if (isQuoted || this.isBlock) return isName || !KEY_OR_COMMENT.test(more);
    if (KEY_OR_COMMENT.test(more)) return false;
    // Other lists have a remark below a name, so a plain value has to look unfinished.
    const lastLine = this.written[this.written.length - 1];
    const isFull = lastLine.length + more.split(' ', 1)[0].length >= USUAL_WIDTH;
    if (hasExtension(this.text)) return isFull && hasExtension(more);
    return isFull || (isName && this.text.includes(' ') && hasExtension(more));
  }
}

/** Passes lines on, with each wrapped name on one line. */
export function joiningWrappedNames(format: FormatReader): FormatReader {
  let held: { value: Value; line: number } | undefined;
  const release = (next: ByteString): void => {
    if (!held) return;
    let { line } = held;
    for (const text of held.value.linesBefore(next)) format.take(text, line++);
    held = undefined;
  };
  return {
    take(text, line) {
      if (held?.value.takes(text)) return;
      release(text);
      const [, indent, key, start] = KEY_AND_VALUE.exec(text) ?? [];
      const mayBeName =
        key !== undefined && (labelsName(key) || isOfKind(key, 'folder', 'unknown'));
      if (mayBeName && digestPositions(start).length === 0)
        held = { value: new Value(text, indent, key, start), line };
      else format.take(text, line);
    },
    end() {
      release('');
      format.end();
    },
  };
}
