// Which of a record's fields hold MD5s, and which name belongs to each.
import type { Field } from '../findings.js';
import { algorithmIn, otherAlgorithmOf } from '../text/algorithms.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn, isBlank, labelledDigestIn } from '../text/digests.js';
import { isOfKind, kindOf, type LabelKind, labelsName, stemOf } from '../text/labels.js';
import { baseName, looksLikePath } from '../text/paths.js';
import { isExpected, isForOwnFile } from './expected.js';
import { chooseName, hasName, isPlain, isText, nameFields } from './name-fields.js';

/**
 * Matches a value that only says something about an MD5: a flag such as `yes`, or the name of its
 * list, such as `a.txt.md5`.
 */
const ABOUT_AN_MD5 = /^(true|false|yes|no|ok)$|\.md5(sum)?$/i;
/** Matches the word MD5 where it introduces a digest, as in `md5:`. */
const MD5_PREFIX = /\bmd-?5\W/i;
/** Matches the colon or equals sign that ends an algorithm's name, as in `sha256:…`. */
const PREFIX_END = /[:=]/;
/** Matches the number at the end of a label, such as `2` in `read 2`. */
const LAST_NUMBER = /\d+$/;

/** The name for a digest. It is empty if there is none, and undefined if it is unclear. */
export type PairedName = ByteString | undefined;

export const isFilled = ({ value }: Field): boolean => !isBlank(value);

export const fieldsOfKind = (fields: Field[], kind: LabelKind): Field[] =>
  fields.filter(({ label }) => kindOf(label) === kind);

/**
 * Whether a value is another algorithm's digest, such as `sha256:…`, or only names an algorithm, as
 * DVC's `hash: md5` does.
 */
function isOtherHash(value: ByteString): boolean {
  if (labelledDigestIn(value) || MD5_PREFIX.test(value)) return false;
  const [prefix] = value.split(PREFIX_END);
  return (
    Boolean(algorithmIn(value) ?? otherAlgorithmOf(value)) || algorithmIn(prefix) === 'other hash'
  );
}

const namesOtherAlgorithm = ({ label, value }: Field): boolean =>
  isOfKind(label, 'algorithm', 'hash', 'other hash') && algorithmIn(value) === 'other hash';

/**
 * In the report of a check, such as `-c --json` writes, `md5` is what the file was found to have.
 * So `expected` takes its place, or a damaged file would pass.
 */
function withExpected(digests: Field[], fields: Field[]): Field[] {
  // With no `md5` in the record, `digestFields` comes back with the fields labelled `checksum`.
  const kinds: LabelKind[] = digests.length > 0 ? ['md5', 'hash', 'unknown'] : ['md5', 'unknown'];
  const expected = fields.find(
    (field) => isExpected(field) && isOfKind(field.label, ...kinds) && digestIn(field.value),
  );
  if (!expected || hasMate(expected, fields) || !namesOneFile(fields)) return digests;
  const found = digests.find(isPlain) ?? digests.find((digest) => digest !== expected);
  const isReport = found
    ? isForOwnFile(expected, found, nameAmong(fields) ?? '', fields)
    : fields.some(({ label }) => label === 'status');
  if (!isReport) return digests;
  return fields.filter(
    (field) => field === expected || (digests.includes(field) && !isPlain(field)),
  );
}

/** The fields that are meant to hold MD5s, whether or not they do. */
export function digestFields(fields: Field[]): Field[] {
  const labelled = fieldsOfKind(fields, 'md5');
  const meant = withExpected(
    labelled.filter(({ value }) => !ABOUT_AN_MD5.test(value)),
    fields,
  );
  if (meant.some(isFilled)) return meant;
  const hashes = fieldsOfKind(fields, 'hash').filter(({ value }) => !isOtherHash(value));
  if (hashes.length > 0 && !fields.some(namesOtherAlgorithm)) return withExpected(hashes, fields);
  return meant.length === 0 && labelled.length > 0 && hasName(fields) ? labelled : meant;
}

/** The fields whose labels go with the digest's, as `fastq_2` goes with `md5_2`. */
function matesOf(digest: Field, fields: Field[]): Field[] {
  const stem = stemOf(digest.label);
  const number = LAST_NUMBER.exec(stem)?.[0];
  const isMate = (other: string): boolean =>
    other === stem || (number !== undefined && LAST_NUMBER.exec(other)?.[0] === number);
  return fields.filter(
    (field) =>
      field !== digest &&
      (labelsName(field.label) || kindOf(field.label) === 'unknown') &&
      isMate(stemOf(field.label)),
  );
}

export function nameAmong(fields: Field[]): PairedName {
  const names = nameFields(fields);
  return names.length > 0 ? chooseName(names) : '';
}

/**
 * Returns four sets of fields that may name files in the order of the digests. The surest set is
 * first.
 */
function orderedNames(
  fields: Field[],
): [labelled: Field[], named: Field[], local: Field[], paths: Field[]] {
  const names = new Set(nameFields(fields));
  const isPath = (field: Field): boolean => names.has(field) && looksLikePath(field.value);
  const isLocal = (field: Field): boolean => isPath(field) && kindOf(field.label) !== 'url';
  const isLabelled = (field: Field): boolean =>
    isOfKind(field.label, 'path', 'file') || (isLocal(field) && labelsName(field.label));
  return [
    fields.filter(isLabelled),
    fieldsOfKind(fields, 'name'),
    fields.filter(isLocal),
    fields.filter(isPath),
  ];
}

export function namesOneFile(fields: Field[]): boolean {
  const [labelled, , local] = orderedNames(fields);
  const files = (labelled.length > 0 ? labelled : local).map(({ value }) => baseName(value));
  return new Set(files.filter(Boolean)).size <= 1;
}

export const hasMate = (digest: Field, fields: Field[]): boolean =>
  !isPlain(digest) && matesOf(digest, fields).length > 0;

export const namesInOrder = (digests: Field[], fields: Field[]): ByteString[] | undefined =>
  orderedNames(fields)
    .find(({ length }) => length === digests.length)
    ?.map(({ value }) => value);

/** Returns the cell before each digest, if those are all different and could be names. */
function cellsBefore(digests: Field[], fields: Field[]): ByteString[] | undefined {
  const cells = digests.map((digest) => fields[fields.indexOf(digest) - 1]);
  if (!cells.every((cell) => cell && isText(cell) && !digests.includes(cell))) return undefined;
  const names = cells.map(({ value }) => value);
  return new Set(names).size === names.length ? names : undefined;
}

/** Returns the cell before each digest, if the row reads name, MD5, name, MD5. */
export function namesBefore(digests: Field[], fields: Field[]): ByteString[] | undefined {
  const [names, best] = [cellsBefore(digests, fields), nameAmong(fields)];
  return !best || names?.includes(best) ? names : undefined;
}

/** Returns the name for each digest. They are paired by their labels, or else by their order. */
export function pairNames(digests: Field[], fields: Field[]): PairedName[] {
  const isByLabel = digests.some((digest) => hasMate(digest, fields));
  if (!isByLabel && digests.length === 1) return [nameAmong(fields)];
  const byPosition = namesInOrder(digests, fields) ?? namesBefore(digests, fields);
  const mates = digests.map((digest) => (isByLabel ? matesOf(digest, fields) : []));
  // If the labels pair all but one digest, that one is the record's own if it is plain or comes first,
  // and belongs to the best name that is left. Otherwise it belongs to the cell before it.
  function nameLeftFor(n: number): PairedName {
    if (mates.filter(({ length }) => length === 0).length > 1) return undefined;
    if (n > 0 && !isPlain(digests[n])) return cellsBefore(digests, fields)?.[n];
    const taken = new Set(mates.flat());
    return nameAmong(fields.filter((field) => !taken.has(field))) || undefined;
  }
  return mates.map((own, n) =>
    own.length > 0 ? nameAmong(own.filter(isFilled)) : (byPosition?.[n] ?? nameLeftFor(n)),
  );
}
