// XML. Attributes and the text of elements are fields alike.

import { CAUSES, type Emit, fault } from '../findings.js';
import { type ByteString, encodeUtf8 } from '../text/byte-string.js';
import { emitTree, type TreeNode } from './tree.js';

/** Not a web page, nor Markdown that starts with some HTML. */
export const startsXml = (line: ByteString): boolean =>
  /^\s*<(\?xml|(!doctype )?(?!(html|pre|p|div|h\d|a|img|table|br|b|center|details)\b|doctype)[a-z][\w:.-]*(\s|\/?>|$))/i.test(
    line,
  );

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const unescaped = (text: ByteString): ByteString =>
  text.replace(/&(?:#(x[0-9a-f]{1,5}|\d{1,6})|(\w+));/gi, (all, code?: string, name?: string) =>
    code ? encodeUtf8(String.fromCodePoint(Number(`0${code}`))) : (ENTITIES[name as string] ?? all),
  );

const localName = (name: ByteString): ByteString => name.slice(name.indexOf(':') + 1);

/** Undefined if it is malformed. */
function parse(text: ByteString): TreeNode | undefined {
  const piece =
    /([^<]+)|<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<![^>[]*(?:\[.*?\]\s*)?>|<(\/?)([^\s<>/]+)((?:\s+[^\s<>=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/sy;
  const open: [node: TreeNode, text: ByteString][] = [
    [{ label: '', fields: [], children: [] }, ''],
  ];
  while (piece.lastIndex < text.length) {
    const match = piece.exec(text);
    if (!match) return undefined;
    const [, plain, literal, isEnd, tag, attributes, isEmpty] = match;
    open[open.length - 1][1] += literal ?? unescaped(plain ?? '');
    if (tag && !isEnd) {
      const fields = Array.from(
        attributes.matchAll(/([^\s=]+)\s*=\s*(["'])(.*?)\2/gs),
        ([, name, , value]) => ({
          label: localName(name),
          value: unescaped(value),
        }),
      );
      const node = { label: localName(tag), fields, children: [] };
      open[open.length - 1][0].children.push(node);
      open.push([node, '']);
    }
    if (!isEnd && !isEmpty) continue;
    const [node, content] = open.pop() as [TreeNode, ByteString];
    if (node.label !== localName(tag) || open.length === 0) return undefined;
    const value = content.replace(/^[ \t\r\n]+/, '').replace(/[ \t\r\n]+$/, '');
    const isLeaf = node.children.length + node.fields.length === 0;
    // A plain element is a field of its parent, as an attribute is.
    if (isLeaf) open[open.length - 1][0].children.pop();
    if (node.children.length === 0 || value)
      (isLeaf ? open[open.length - 1][0] : node).fields.push({ label: node.label, value });
  }
  return open.length === 1 ? open[0][0] : undefined;
}

export function readXml(text: ByteString, emit: Emit): void {
  const root = parse(text);
  if (root) emitTree(root, text, emit);
  else emit(fault(1, CAUSES.syntax('XML')));
}
