// XML. Attributes and the text of elements are fields alike.
import { CAUSES, CUT_SHORT, type Emit, fault, setAside } from '../findings.js';
import { type ByteString, encodeUtf8, trimBlanks } from '../text/byte-string.js';
import { emitTree } from './tree.js';
import { MAX_DEPTH, type TreeNode } from './tree-node.js';

/**
 * Matches the first line of XML, such as `<?xml` or `<files>`. It does not match a web page, or
 * Markdown that starts with some HTML.
 */
const XML_START =
  /^\s*<(\?xml|(!doctype )?(?!(html|pre|p|div|h\d|a|img|table|br|b|center|details)\b|doctype)[a-z][\w:.-]*(\s|\/?>|$))/i;
/**
 * Matches the next token of XML: text, CDATA, a comment, a declaration, or a tag such as
 * `<file name="a.txt"/>`.
 */
const TOKEN =
  /([^<]+)|<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<![^>[]*(?:\[.*?\]\s*)?>|<(\/?)([^\s<>/]+)((?:\s+[^\s<>=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/sy;
/** Matches each attribute of a tag, such as `name="a.txt"`. */
const ATTRIBUTES = /([^\s=]+)\s*=\s*(["'])(.*?)\2/gs;
/** Matches each of XML's five entities, and each character reference: `&amp;` or `&#xe9;`. */
const REFERENCES = /&(?:#(x[0-9a-f]+|\d+)|(amp|lt|gt|quot|apos));/gi;

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const MAX_CODE_POINT = 0x10ffff;
const WHITESPACE = ' \t\r\n';

export const startsXml = (line: ByteString): boolean => XML_START.test(line);

const unescaped = (text: ByteString): ByteString =>
  text.replace(REFERENCES, (all, code?: string, name?: string) => {
    if (name) return ENTITIES[name] ?? all;
    const point = Number(`0${code}`);
    return point > MAX_CODE_POINT ? all : encodeUtf8(String.fromCodePoint(point));
  });

const localName = (name: ByteString): ByteString => name.slice(name.indexOf(':') + 1);

interface OpenElement extends TreeNode {
  text: ByteString;
}

function openElement(tag: ByteString, attributes: ByteString, line: number): OpenElement {
  const fields = Array.from(attributes.matchAll(ATTRIBUTES), ([, name, , value]) => ({
    label: localName(name),
    value: unescaped(value),
    line,
  }));
  return { label: localName(tag), line, fields, children: [], text: '' };
}

function closeElement(element: OpenElement, parent: TreeNode): void {
  const { label, line, fields, children, text } = element;
  const field = { label, line, value: trimBlanks(text, WHITESPACE, WHITESPACE) };
  // A plain element is a field of its parent, as an attribute is.
  if (children.length + fields.length === 0) {
    parent.fields.push(field);
    return;
  }
  if (children.length === 0 || field.value) fields.push(field);
  parent.children.push(element);
}

function countLineEnds(text: ByteString): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Returns false if the token closes an element that is not the open one. */
function takeToken(match: RegExpExecArray, open: OpenElement[], line: number): boolean {
  const [, plain = '', literal, isEnd, tag, attributes, isEmpty] = match;
  open[open.length - 1].text += literal ?? unescaped(plain);
  if (tag && !isEnd) open.push(openElement(tag, attributes, line));
  if (!isEnd && !isEmpty) return open.length <= MAX_DEPTH;
  const element = open.pop() as OpenElement;
  if (element.label !== localName(tag) || open.length === 0) return false;
  closeElement(element, open[open.length - 1]);
  return true;
}

/** `firstLine` is the number of the text's first line. */
export function readXml(text: ByteString, firstLine: number, emit: Emit): void {
  const open = [openElement('', '', firstLine)];
  let [at, line] = [0, firstLine];
  while (at < text.length) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match || !takeToken(match, open, line)) break;
    if (match[0].startsWith('<!--')) emit(setAside(line, match[0]));
    at += match[0].length;
    line += countLineEnds(match[0]);
  }
  const why = text.includes('>', at) ? `cannot be read in line ${line}` : CUT_SHORT;
  if (at === text.length && open.length === 1) emitTree(open[0], emit);
  else emit(fault(firstLine, CAUSES.syntax('XML', why)));
}
