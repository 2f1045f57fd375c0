// Finds the records in a tree of JSON or XML. A node that has a name and an MD5 is a record. Any
// other node passes its fields up to its parent.
import {
  CAUSES,
  type Emit,
  type Field,
  fault,
  mapEntries,
  type NestingKey,
  nestingKey,
  prose,
  setAside,
} from '../findings.js';
import { algorithmIn, otherAlgorithmOf } from '../text/algorithms.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn, digestPositions, findDigests } from '../text/digests.js';
import { holdsFiles, isOfKind, kindOf, labelsDigest } from '../text/labels.js';
import { joinFolder, looksLikePath } from '../text/paths.js';
import { hasName } from './name-fields.js';
import { hasDigestLabel, hasOnlyDigests, hasPair, isNamed, splitMap } from './name-map.js';
import { digestFields, fieldsOfKind, hasMate } from './pairing.js';
import { isFolderWord, readRecord } from './records.js';
import type { TreeNode } from './tree-node.js';

/** Matches the elements in which MHL gives the digests of folders and of other lists. */
const MHL_WITHOUT_FILES = /^(directoryhash|roothash|references)$/;
/** Matches a label whose value may be an algorithm's name, such as `type` or `algorithm`. */
const MAY_NAME_ALGORITHM = /type$|alg|method|^name$|^hash$/i;
/** Matches the label of the digest beside such a name, as in `{ type: 'md5', value }`. */
const PLAIN_VALUE = /^(value|content)$/i;
/** Matches a line of `md5sum` inside a value: 32 hex digits, blanks and a name. */
const PASTED_LINE = /(^|\n)\s*[0-9a-f]{32}\s+\S/i;

/** Matches the value of `error` in a record that has none: null, `false` or 0. */
const NO_ERROR = /^(?:false|0)?$/i;

/** What a node inherits from those around it. */
interface Context {
  readonly folder: ByteString | undefined;
  /** Whether it is part of one file's record, so that its key is no file's name. */
  readonly isInRecord: boolean;
  /** Whether a map from names to MD5s is likely here: at the top, or among folders. */
  readonly expectsMap: boolean;
  /** Whether the node's parent is a map of names, in which case the node's key is a folder. */
  readonly isInMap: boolean;
  /** The keys of the enclosing nodes. They may be the folders of a file whose name is a key. */
  readonly keys: readonly NestingKey[];
  /** The names of the enclosing objects that hold this node in their `children`. */
  readonly parents: readonly NestingKey[];
}

/**
 * Records for each key whether it occurs more than once. A repeated key, such as `properties`, is a
 * label and not a file name.
 */
function findRepeats(
  node: TreeNode,
  seen = new Map<ByteString, boolean>(),
): Map<ByteString, boolean> {
  seen.set(node.label, seen.has(node.label));
  for (const child of node.children) findRepeats(child, seen);
  return seen;
}

/** Turns `{ type: 'md5', value }` and its like into one field with that label. */
function withAlgorithm({ label, fields }: TreeNode): Field[] {
  const named = fields.find(
    (field) => MAY_NAME_ALGORITHM.test(field.label) && algorithmIn(field.value),
  );
  const isValue = (field: Field): boolean =>
    field !== named &&
    (kindOf(field.label) === 'hash' || field.label === label || PLAIN_VALUE.test(field.label));
  if (!named || !fields.some(isValue) || fieldsOfKind(fields, 'md5').length > 0) return fields;
  // `<algorithm name="md5"/>` only says what was used. It has not lost a digest.
  if (kindOf(label) === 'algorithm' && !fields.some((field) => isValue(field) && field.value))
    return fields;
  return fields
    .filter((field) => field !== named)
    .map((field) => (isValue(field) ? { ...field, label: named.value } : field));
}

const isFolderMap = (node: TreeNode): boolean =>
  node.isKeyed === true && node.label !== '' && !holdsFiles(node.label) && hasPair(node);

/** Returns what the node's children inherit from it, apart from their keys. */
function contextInside(node: TreeNode, own: Field[], isMap: boolean, context: Context): Context {
  const valueAt = (key: string): ByteString | undefined =>
    own.find(({ label }) => label === key)?.value;
  const name = valueAt('name');
  const isFolder = name && isFolderWord(valueAt('type') ?? node.label);
  const isParent = name && !isFolder && node.children.some(({ label }) => label === 'children');
  const isFile = isNamed(own) || (node.isKeyed === true && looksLikePath(node.label) && !isMap);
  return {
    folder: isFolder ? joinFolder(context.folder, name) : context.folder,
    isInRecord: isFile || (context.isInRecord && !holdsFiles(node.label)),
    expectsMap: isMap || node.children.some(isFolderMap),
    isInMap: isMap,
    keys: context.keys,
    parents: isParent ? context.parents.concat(nestingKey(name, false)) : context.parents,
  };
}

/** Whether the node is a map although each of its keys could be a label. */
function isMapOfWords(node: TreeNode, own: Field[], { isInRecord, expectsMap }: Context): boolean {
  if (!node.isKeyed || isInRecord || !hasOnlyDigests(own)) return false;
  if (node.children.some(isFolderMap)) return true;
  return (
    node.children.length === 0 && !hasDigestLabel(own) && (expectsMap || holdsFiles(node.label))
  );
}

/**
 * Whether a node's digests are not those of files. That holds for some nodes of MHL, and for the
 * entry with which the Internet Archive's list describes itself.
 */
const listsNoFile = (node: TreeNode, isMhl: boolean): boolean =>
  (isMhl && MHL_WITHOUT_FILES.test(node.label)) ||
  node.fields.some(({ label, value }) => label === 'summation' && value === 'md5');

/**
 * Whether the node is what `--json` writes for a file that it could not read. Such a list is
 * incomplete.
 */
function isFailedFile({ fields, children }: TreeNode): boolean {
  if (fields.length !== 2 || children.length > 0) return false;
  const [file, error] = fields;
  return file.label === 'file' && error.label === 'error' && !NO_ERROR.test(error.value);
}

/** In the output of `-c --json`, `file` is the listed name. `path` only says where it was read. */
function withoutPathRead(fields: Field[]): Field[] {
  const isOwnReport =
    fields
      .slice(0, 4)
      .map(({ label }) => label)
      .join() === 'file,path,status,expected';
  return isOwnReport ? fields.filter(({ label }) => label !== 'path') : fields;
}

/** Whether the node is an array that holds one record, such as `["a.txt", "9001…"]`. */
const isRow = (node: TreeNode, own: Field[]): boolean =>
  node.label === '' &&
  node.children.length === 0 &&
  own.length > 1 &&
  own.every(({ label }) => label === '');

/** Whether the fields have several MD5s, and a label pairs one with a name: `bam` and `bam_md5`. */
function pairsByLabel(fields: Field[]): boolean {
  const digests = digestFields(fields);
  return digests.length > 1 && digests.some((digest) => hasMate(digest, fields));
}

/**
 * Puts the node's label in front of a field's when the field is passed up. An `author name` is then
 * not taken for a file name, and an `md5 value` is taken for an MD5.
 */
function qualified(field: Field, node: TreeNode): Field {
  const { label, value } = field;
  const needsQualifier = labelsDigest(node.label)
    ? kindOf(label) === 'unknown' && digestIn(value) !== undefined
    : label !== node.label && !isOfKind(label, 'md5', 'hash', 'algorithm', 'other hash');
  return needsQualifier ? { ...field, label: `${node.label} ${label}` } : field;
}

class TreeReader {
  private readonly isRepeated: Map<ByteString, boolean>;
  private readonly isMhl: boolean;
  private hasEntry = false;

  constructor(
    private readonly root: TreeNode,
    private readonly emit: Emit,
  ) {
    this.isRepeated = findRepeats(root);
    this.isMhl = !root.isKeyed && root.children.some(({ label }) => label === 'hashlist');
  }

  read(): void {
    const { root } = this;
    const context = {
      folder: undefined,
      isInRecord: false,
      expectsMap: true,
      isInMap: false,
      keys: [],
      parents: [],
    };
    const unused = this.visit(root, context);
    const algorithm = unused.map(({ value }) => otherAlgorithmOf(value)).find(Boolean);
    if (algorithm && !this.hasEntry) this.emit(prose(root.line, { algorithm }));
    for (const { label, value, line = root.line } of unused) {
      // A list that is pasted into one value has no labels to read it by.
      if (PASTED_LINE.test(value)) this.emit(fault(line, CAUSES.pairing));
      else if (digestPositions(value).length > 0)
        this.emit(setAside(line, value, label.slice(label.lastIndexOf(' ') + 1)));
    }
  }

  /** Returns the fields that belong to no record within the node. */
  private visit(node: TreeNode, context: Context): Field[] {
    if (listsNoFile(node, this.isMhl)) {
      this.setAllAside(node);
      return [];
    }
    if (isFailedFile(node)) this.emit(fault(node.line, CAUSES.digest));
    const own = withoutPathRead(withAlgorithm(node));
    const [pairs, rest] = splitMap(node, own, isMapOfWords(node, own, context));
    const keys =
      node.isKeyed && node.label !== ''
        ? context.keys.concat(nestingKey(node.label, context.isInMap))
        : context.keys;
    for (const pair of pairs) this.emitRecord(pair, node, context, keys);
    const fields = rest.map((field) =>
      field.label === '' && findDigests(field.value).length > 0
        ? { ...field, label: 'md5' }
        : field,
    );
    const inside = { ...contextInside(node, own, pairs.length > 0, context), keys };
    for (const child of node.children)
      for (const field of this.visit(child, inside)) fields.push(field);
    if (digestFields(fields).length > 0 && this.takeRecord(node, own, fields, context)) return [];
    return fields.map((field) => qualified(field, node));
  }

  /** Returns whether the fields are a record, perhaps with the node's key as its name. */
  private takeRecord(node: TreeNode, own: Field[], fields: Field[], context: Context): boolean {
    const key = this.keyAsName(node, own, fields, context);
    const record = key ? fields.concat(key) : fields;
    const isRecord =
      hasName(record) || isRow(node, own) || (!context.isInRecord && pairsByLabel(own));
    if (!isRecord && (node !== this.root || this.isTotal(own, fields))) return false;
    // A child's path starts at the top already.
    const parents = own.some(({ label }) => kindOf(label) === 'path') ? [] : context.parents;
    this.emitRecord(record, node, context, key && !isNamed(own) ? context.keys : parents);
    if (!key) this.emit(setAside(node.line, node.label));
    return true;
  }

  private keyAsName(
    { label, isKeyed }: TreeNode,
    own: Field[],
    fields: Field[],
    context: Context,
  ): Field | undefined {
    if (!isKeyed || label === '') return undefined;
    if (looksLikePath(label)) return { label: isNamed(own) ? 'name' : 'path', value: label };
    const isLabel = context.isInRecord || this.isRepeated.get(label) || labelsDigest(label);
    return isLabel || hasName(fields) ? undefined : { label: 'name', value: label };
  }

  /**
   * Whether this is a single MD5 at the top, beside the entries. That is the whole set's digest.
   */
  private isTotal(own: Field[], fields: Field[]): boolean {
    const digests = digestFields(fields);
    return (
      this.hasEntry && digests.length === 1 && own.includes(digests[0]) && digests[0].label !== ''
    );
  }

  private emitRecord(
    fields: Field[],
    node: TreeNode,
    { folder }: Context,
    keys: readonly NestingKey[],
  ): void {
    for (const finding of readRecord(digestFields(fields)[0]?.line ?? node.line, fields) ?? []) {
      this.hasEntry ||= finding.kind === 'entry';
      this.emit(
        mapEntries(finding, (entry) => ({ ...entry, name: joinFolder(folder, entry.name), keys })),
      );
    }
  }

  private setAllAside({ fields, children, line }: TreeNode): void {
    for (const { value } of fields) this.emit(setAside(line, value));
    for (const child of children) this.setAllAside(child);
  }
}

export const emitTree = (root: TreeNode, emit: Emit): void => new TreeReader(root, emit).read();
