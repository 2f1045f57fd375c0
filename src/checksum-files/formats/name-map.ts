// Reads a map from file names to MD5s, or from MD5s to file names.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn, findDigests, isOtherAlgorithms } from '../text/digests.js';
import { isOfKind, kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { looksLikePath } from '../text/paths.js';
import type { TreeNode } from './tree-node.js';

/** Matches exactly 32 hex digits. */
const HEX_DIGEST = /^[0-9a-f]{32}$/i;
/** Matches one short word where a path should have its digest, such as `900150983cd` or `TODO`. */
const ONE_WORD = /^\w{1,39}$/;
/** Matches a value that is empty, or is hex of about a digest's length, such as `900150983cd`. */
const CUT_OR_EMPTY = /^([0-9a-f]{9,39})?$/i;

const recordOf = (name: ByteString, digest: ByteString, line: number | undefined): Field[] => [
  { label: 'path', value: name },
  { label: 'md5', value: digest, line },
];

/** Whether the value is a digest, with at most a short prefix or quotes. It may be mistyped. */
function isDigestValue(value: ByteString): boolean {
  const [match] = findDigests(value);
  return (
    match !== undefined && match.before.length + match.after.length < 8 && !isOtherAlgorithms(match)
  );
}

const isReversed = ({ label, value }: Field): boolean =>
  HEX_DIGEST.test(label) && looksLikePath(value);

function isPair(field: Field, isRecord: boolean): boolean {
  const { label, value } = field;
  if (isReversed(field)) return true;
  if (looksLikePath(label)) return value === '' || isDigestValue(value);
  return (
    !isRecord &&
    label !== '' &&
    !isOfKind(label, 'md5', 'hash', 'other hash', 'remark') &&
    isDigestValue(value)
  );
}

/** Whether a field of a map looks like an entry whose digest is cut short or missing. */
const isDamagedPair = ({ label, value }: Field, isRecord: boolean): boolean =>
  looksLikePath(label)
    ? ONE_WORD.test(value)
    : !isRecord && kindOf(label) === 'unknown' && CUT_OR_EMPTY.test(value);

const namesFile = ({ label, value }: Field): boolean => labelsName(label) && !digestIn(value);
const isDigestLabel = ({ label }: Field): boolean => labelsDigest(label) && !looksLikePath(label);

export const isNamed = (fields: Field[]): boolean => fields.some(namesFile);

/** Whether a node's keys are labels such as `name`, and not the file names of a map. */
function isRecord(node: TreeNode, fields: Field[]): boolean {
  if (!node.isKeyed || fields.some(isDigestLabel)) return true;
  return isNamed(fields) && fields.every(({ label }) => !looksLikePath(label));
}

/** Whether the node maps at least one file name to an MD5. */
export function hasPair(node: TreeNode, fields = node.fields): boolean {
  const hasLabels = isRecord(node, fields);
  return fields.some((field) => isPair(field, hasLabels));
}

/** Whether every key has a digest. Then all can be file names, even a word such as `VERSION`. */
export const hasOnlyDigests = (fields: Field[]): boolean =>
  fields.length > 0 && fields.every(({ label, value }) => label !== '' && digestIn(value));

export const hasDigestLabel = (fields: Field[]): boolean => fields.some(isDigestLabel);

/** The map's records, and the fields that are left. In a map, every key of an MD5 is a name. */
export function splitMap(
  node: TreeNode,
  fields: Field[],
  isSurelyMap: boolean,
): [records: Field[][], rest: Field[]] {
  if (!isSurelyMap && !hasPair(node, fields)) return [[], fields];
  const hasLabels = isRecord(node, fields);
  const isOwnDigest = isNamed(fields) ? isDigestLabel : (): boolean => false;
  const isReversedMap = fields.some(isReversed);
  const isBackwards = (field: Field): boolean => isReversedMap && HEX_DIGEST.test(field.label);
  const isWordPair = (field: Field): boolean =>
    node.isKeyed === true &&
    field.label !== '' &&
    !isOwnDigest(field) &&
    digestIn(field.value) !== undefined;
  const pairs = new Set(
    fields.filter(
      (field) =>
        isPair(field, hasLabels) ||
        isBackwards(field) ||
        isWordPair(field) ||
        isDamagedPair(field, hasLabels),
    ),
  );
  const records = Array.from(pairs, (field) => {
    const { label, value, line } = field;
    return isBackwards(field) && !digestIn(value)
      ? recordOf(value, label, line)
      : recordOf(label, value, line);
  });
  return [records, fields.filter((field) => !pairs.has(field))];
}
