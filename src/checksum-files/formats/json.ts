// JSON, as programs and people write it: also with comments, trailing commas, Python's quotes, or
// several values one after another.
import { CAUSES, CUT_SHORT, type Emit, type Field, fault, setAside } from '../findings.js';
import { type ByteString, decodeUtf8, encodeUtf8 } from '../text/byte-string.js';
import { decodeLikeliest } from '../text/code-pages.js';
import { digestIn } from '../text/digests.js';
import { emitTree } from './tree.js';
import { MAX_DEPTH, type TreeNode } from './tree-node.js';

/** Matches the first line of JSON, such as `{"a"`, `[{` or a bracket alone. */
const JSON_START = /^\s*(\{\s*("|}|$)|\[\s*([{"\]]|\[\s*["[]|\[?\s*$))/;
/** Matches a value without quotes: a number, `true`, `null`, or Python's `None` and `NaN`. */
const BARE_VALUE =
  /-?(?:\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|Infinity)|true|false|null|True|False|None|NaN/y;
/** Matches a comment of either of JavaScript's kinds, such as `// made by build.sh`. */
const COMMENT = /\/\/[^\n]*|\/\*.*?\*\//sy;
/**
 * Matches each escape, such as `\n`. A run of `\u` escapes is one match, which keeps surrogate
 * pairs together.
 */
const ESCAPES = /(?:\\u[0-9a-fA-F]{4})+|\\./gs;

const SHORT_ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export const startsJson = (line: ByteString): boolean => JSON_START.test(line);

/** `--json` and Python write a byte that is not UTF-8 as a lone surrogate, such as `\udce9`. */
const encodeWithRawBytes = (text: string): ByteString =>
  text.replace(/([\udc80-\udcff])|[^\udc80-\udcff]+/gu, (run, raw?: string) =>
    raw ? String.fromCharCode(raw.charCodeAt(0) & 0xff) : encodeUtf8(run),
  );

function decodeEscape(written: ByteString): ByteString {
  if (written.length > 2) return encodeWithRawBytes(JSON.parse(`"${written}"`));
  if (!`"'/\\bfnrt`.includes(written[1]))
    throw new SyntaxError('has a backslash that is not doubled');
  return SHORT_ESCAPES[written[1]] ?? written[1];
}

/**
 * `JSON.parse` would not do here. It gives no line numbers, and drops the first of two equal keys.
 */
class JsonParser {
  private at = 0;

  constructor(
    private readonly text: ByteString,
    private line: number,
    private readonly emit: Emit,
  ) {}

  topValues(): TreeNode[] {
    const values: TreeNode[] = [];
    while (this.peek() !== undefined) {
      values.push(this.container('', 0));
      this.skip(',');
    }
    return values;
  }

  private container(label: ByteString, depth: number): TreeNode {
    const node: TreeNode = { label, line: this.line, isKeyed: true, fields: [], children: [] };
    const isObject = this.skip('{');
    if (depth > MAX_DEPTH || !(isObject || this.skip('['))) throw this.unexpected();
    const keys = new Map<ByteString, Member>();
    for (const end = isObject ? '}' : ']'; !this.skip(end); ) {
      const member = this.member(isObject ? this.key() : '', depth);
      if (isObject) checkRepeat(keys, member);
      if ('value' in member) node.fields.push(member);
      else node.children.push(member);
      if (!this.skip(',') && this.peek() !== end) throw this.unexpected();
    }
    return node;
  }

  private key(): ByteString {
    const key = this.string();
    if (key === undefined || !this.skip(':')) throw this.unexpected();
    return key;
  }

  private member(label: ByteString, depth: number): Member {
    const next = this.peek();
    if (next === '{' || next === '[') return this.container(label, depth + 1);
    const { line } = this;
    const quoted = this.string();
    const value = quoted ?? this.match(BARE_VALUE);
    if (value === undefined) throw this.unexpected();
    const isNull = quoted === undefined && (value === 'null' || value === 'None');
    return { label, value: isNull ? '' : value, line };
  }

  private string(): ByteString | undefined {
    const { text } = this;
    const quote = this.peek();
    if (quote !== '"' && quote !== "'") return undefined;
    const start = ++this.at;
    for (; text[this.at] !== quote; this.at += text[this.at] === '\\' ? 2 : 1) {
      if (this.at >= text.length || text[this.at] === '\n') throw this.unexpected();
    }
    const written = text.slice(start, this.at++);
    return written.includes('\\') ? written.replace(ESCAPES, decodeEscape) : written;
  }

  /** The next character that is neither white space nor in a comment. */
  private peek(): string | undefined {
    for (;;) {
      const next = this.text[this.at];
      const comment = next === '/' ? this.match(COMMENT) : undefined;
      if (comment) this.passComment(comment);
      else if (next === undefined || !' \t\r\n'.includes(next)) return next;
      else if (this.text[this.at++] === '\n') this.line++;
    }
  }

  private passComment(comment: ByteString): void {
    this.emit(setAside(this.line, comment));
    this.line += comment.split('\n').length - 1;
  }

  private skip(character: string): boolean {
    const isThere = this.peek() === character;
    if (isThere) this.at++;
    return isThere;
  }

  private match(pattern: RegExp): ByteString | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private unexpected(): SyntaxError {
    return new SyntaxError(
      this.text.slice(this.at).trim() === '' ? CUT_SHORT : `cannot be read in line ${this.line}`,
    );
  }
}

type Member = Field | TreeNode;

const holdsDigest = (member: Member): boolean =>
  'value' in member
    ? digestIn(member.value) !== undefined
    : member.fields.some(holdsDigest) || member.children.some(holdsDigest);

/**
 * Refuses a repeated key if its first value holds an MD5. Most programs would see only the second
 * value, so it is unclear whether that MD5 counts.
 */
function checkRepeat(keys: Map<ByteString, Member>, member: Member): void {
  const earlier = keys.get(member.label);
  if (earlier && holdsDigest(earlier)) throw new SyntaxError('has the same key twice');
  keys.set(member.label, member);
}

/** `line` is the number of the text's first line. */
export function readJson(text: ByteString, line: number, emit: Emit): void {
  const utf8 = decodeUtf8(text) === undefined ? encodeUtf8(decodeLikeliest(text)) : text;
  try {
    for (const root of new JsonParser(utf8, line, emit).topValues()) emitTree(root, emit);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    emit(fault(line, CAUSES.syntax('JSON', error.message)));
  }
}

/** Whether the line holds only complete JSON values, as each line of JSON Lines does. */
export function isWholeJson(line: ByteString): boolean {
  try {
    return new JsonParser(line, 1, () => {}).topValues().length > 0;
  } catch {
    return false;
  }
}
