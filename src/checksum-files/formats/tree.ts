// Records out of nested data. A node with a name and an MD5 is one. Any other gives its fields to
// the node around it.

import { CAUSES, type Emit, type Field, fault } from '../findings.js';
import { algorithmIn } from '../text/algorithms.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn, findDigests } from '../text/digests.js';
import { kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { joinFolder, looksLikePath } from '../text/paths.js';
import { hasName } from './name-fields.js';
import { digestFields } from './pairing.js';
import { emitRecord } from './records.js';

export interface TreeNode {
  readonly label: ByteString;
  /** Whether the label is a key, which may be a file's name, and not an element's. */
  readonly isKeyed?: boolean;
  readonly fields: Field[];
  readonly children: TreeNode[];
}

/** MHL's digests of folders, which are not those of any file. */
const NO_FILES = /^(directoryhash|roothash|references)$/;

/** Below these a key may name a file, even within a record that has a name of its own. */
const HOLDS_FILES = /^(files|entries|objects|assets|items|packages|md5\w*|checksums|hashes)$/i;

/** Whether each key comes more than once, as one such as `properties` does, and no file's name. */
function repeatsOf(
  node: TreeNode,
  seen = new Map<ByteString, boolean>(),
): Map<ByteString, boolean> {
  seen.set(node.label, seen.has(node.label));
  for (const child of node.children) repeatsOf(child, seen);
  return seen;
}

/** Turns `{ type: 'md5', value }` and its like into one field with that label. */
function withAlgorithm({ label, fields }: TreeNode): Field[] {
  const named = fields.find(
    (field) => /type$|alg|method|^name$|^hash$/i.test(field.label) && algorithmIn(field.value),
  );
  const isValue = (field: Field): boolean =>
    field !== named &&
    (kindOf(field.label) === 'hash' ||
      field.label === label ||
      /^(value|content)$/i.test(field.label));
  if (!named || !fields.some(isValue)) return fields;
  return fields
    .filter((field) => field !== named)
    .map((field) => (isValue(field) ? { label: named.value, value: field.value } : field));
}

/** The records of a map from names to MD5s, or the other way round, and the fields that are left. */
function splitMap(fields: Field[], isRecord: boolean): [records: Field[][], rest: Field[]] {
  const records: Field[][] = [];
  const rest = fields.filter(({ label, value }) => {
    const isReversed = /^[0-9a-f]{32}$/i.test(label) && looksLikePath(value);
    const isName =
      looksLikePath(label) || (!isRecord && label !== '' && !/md5|hash|remark/.test(kindOf(label)));
    const [token] = isName ? findDigests(value) : [];
    const isPair =
      isReversed ||
      (looksLikePath(label) && value === '') ||
      (token !== undefined && token.before.length + token.after.length < 8);
    const [name, digest] = isReversed ? [value, label] : [label, value];
    if (isPair)
      records.push([
        { label: 'path', value: name },
        { label: 'md5', value: digest },
      ]);
    return !isPair;
  });
  const isShort = ({ label, value }: Field): boolean =>
    looksLikePath(label)
      ? /^\w{1,39}$/.test(value)
      : !isRecord && kindOf(label) === 'unknown' && /^([0-9a-f]{9,39})?$/i.test(value);
  for (const { label, value } of records.length > 0 ? rest.filter(isShort) : []) {
    records.push([
      { label: 'path', value: label },
      { label: 'md5', value },
    ]);
  }
  return [records, rest.filter((field) => records.length === 0 || !isShort(field))];
}

export function emitTree(root: TreeNode, text: ByteString, emit: Emit): void {
  const isRepeated = repeatsOf(root);
  let [at, line] = [0, 1];
  /** Records come in nearly the order of the text, so this reads most of it once. */
  function lineOf(fields: Field[]): number {
    const sought = (digestFields(fields)[0]?.value || fields[0]?.value || '').replace(/["']/g, '');
    const found = text.indexOf(sought, at + 1);
    for (; at < found; at++) if (text[at] === '\n') line++;
    return line;
  }

  function visit(node: TreeNode, folder: ByteString | undefined, isInRecord: boolean): Field[] {
    // The Internet Archive's list holds itself, with a digest of another kind.
    if (NO_FILES.test(node.label) || node.fields.some(({ label }) => label === 'summation'))
      return [];
    const record = (fields: Field[]): boolean =>
      emitRecord(lineOf(fields), fields, (finding) =>
        emit(
          finding.kind === 'entry'
            ? { ...finding, name: joinFolder(folder, finding.name) }
            : finding,
        ),
      );
    const own = withAlgorithm(node);
    const isNamed = own.some(({ label, value }) => labelsName(label) && !digestIn(value));
    const isRecord =
      !node.isKeyed ||
      (isNamed && own.every(({ label }) => !looksLikePath(label))) ||
      own.some(({ label }) => labelsDigest(label) && !looksLikePath(label));
    const [pairs, rest] = splitMap(own, isRecord);
    pairs.forEach(record);
    const isFolder = /^(dir|directory|folder)$/i.test(
      own.find(({ label }) => label === 'type')?.value ?? node.label,
    );
    const name = isFolder ? own.find(({ label }) => label === 'name')?.value : undefined;
    const fields = rest.map(({ label, value }) => ({
      label: label === '' && findDigests(value).length > 0 ? 'md5' : label,
      value,
    }));
    const isFile = isNamed || (node.isKeyed === true && looksLikePath(node.label));
    for (const child of node.children) {
      for (const field of visit(
        child,
        name ? joinFolder(folder, name) : folder,
        isFile || (isInRecord && !HOLDS_FILES.test(node.label)),
      ))
        fields.push(field);
    }
    if (digestFields(fields).length > 0) {
      const isKeyName =
        node.isKeyed &&
        node.label !== '' &&
        (looksLikePath(node.label) ||
          !(
            isInRecord ||
            isRepeated.get(node.label) ||
            hasName(fields) ||
            labelsDigest(node.label)
          ));
      if (isKeyName)
        fields.push({
          label: looksLikePath(node.label) && !isNamed ? 'path' : 'name',
          value: node.label,
        });
      const isRow =
        node.children.length === 0 &&
        own.length > 1 &&
        own.every(({ label }) => label === '') &&
        node.label === '';
      if (hasName(fields) || isRow || node === root) return record(fields) ? [] : fields;
    }
    // An author's name is no file's, while the `value` of an `md5` is an MD5.
    const isQualified = ({ label, value }: Field): boolean =>
      labelsDigest(node.label)
        ? kindOf(label) === 'unknown' && digestIn(value) !== undefined
        : label !== node.label && !labelsDigest(label) && !/algorithm|other/.test(kindOf(label));
    return fields.map((field) =>
      isQualified(field) ? { ...field, label: `${node.label} ${field.label}` } : field,
    );
  }

  // A list that is pasted into one value has no labels to read it by.
  for (const { value } of visit(root, undefined, false)) {
    if (/(^|\n)\s*[0-9a-f]{32}\s+\S/i.test(value)) emit(fault(line, CAUSES.pairing));
  }
}
