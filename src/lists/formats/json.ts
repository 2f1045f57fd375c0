// JSON, and JSON Lines.
import { likeliestText } from '../code-pages.js';
import type { Emit } from '../findings.js';
import { CAUSES } from '../findings.js';
import type { Name } from '../names.js';
import { nameOf } from '../names.js';
import type { Node } from './tree.js';
import { emitTree } from './tree.js';

export const startsJson = (line: Name): boolean =>
  /^\s*(\{\s*("|}|$)|\[\s*([{"\]]|\[\s*["[]|\[?\s*$))/.test(line);

function nodeOf(label: Name, data: object): Node {
  const node: Node = { label, isKeyed: true, fields: [], children: [] };
  for (const [key, value] of Object.entries(data)) {
    const inner = Array.isArray(data) ? '' : nameOf(key);
    if (typeof value === 'object' && value !== null) node.children.push(nodeOf(inner, value));
    else node.fields.push({ label: inner, value: nameOf(`${value ?? ''}`) });
  }
  return node;
}

const countDigests = (text: string): number => text.match(/[0-9a-f]{32}/gi)?.length ?? 0;

/** Undefined unless it is JSON. */
export function parseJson(text: Name): object | undefined {
  try {
    const data = JSON.parse(likeliestText(text));
    // Of two equal keys only the last is kept.
    return countDigests(JSON.stringify(data)) < countDigests(text) ? undefined : data;
  } catch {
    return undefined;
  }
}

export function readJson(text: Name, emit: Emit): void {
  const data = parseJson(text);
  if (data) emitTree(nodeOf('', data), text, emit);
  else emit({ line: 1, cause: CAUSES.syntax('JSON') });
}
