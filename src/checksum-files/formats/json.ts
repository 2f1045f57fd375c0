// JSON, and JSON Lines.

import { CAUSES, type Emit, fault } from '../findings.js';
import { type ByteString, encodeUtf8 } from '../text/byte-string.js';
import { decodeLikeliest } from '../text/code-pages.js';
import { emitTree, type TreeNode } from './tree.js';

export const startsJson = (line: ByteString): boolean =>
  /^\s*(\{\s*("|}|$)|\[\s*([{"\]]|\[\s*["[]|\[?\s*$))/.test(line);

function nodeOf(label: ByteString, data: object): TreeNode {
  const node: TreeNode = { label, isKeyed: true, fields: [], children: [] };
  for (const [key, value] of Object.entries(data)) {
    const inner = Array.isArray(data) ? '' : encodeUtf8(key);
    if (typeof value === 'object' && value !== null) node.children.push(nodeOf(inner, value));
    else node.fields.push({ label: inner, value: encodeUtf8(`${value ?? ''}`) });
  }
  return node;
}

const countDigests = (text: string): number => text.match(/[0-9a-f]{32}/gi)?.length ?? 0;

/** Undefined unless it is JSON. */
export function parseJson(text: ByteString): object | undefined {
  try {
    const data = JSON.parse(decodeLikeliest(text));
    // Of two equal keys only the last is kept.
    return countDigests(JSON.stringify(data)) < countDigests(text) ? undefined : data;
  } catch {
    return undefined;
  }
}

export function readJson(text: ByteString, emit: Emit): void {
  const data = parseJson(text);
  if (data) emitTree(nodeOf('', data), text, emit);
  else emit(fault(1, CAUSES.syntax('JSON')));
}
