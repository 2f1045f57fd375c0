// Which of a record's fields names its file.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { isOfKind, kindOf, labelsName, stemOf } from '../text/labels.js';
import {
  baseName,
  hasExtension,
  isUrl,
  isUrlOf,
  joinFolder,
  looksLikePath,
} from '../text/paths.js';

/**
 * Matches a word that marks another copy than the one to check, such as `source` in `source_path`.
 */
const ANOTHER_COPY = /\b(?:source|src|orig\w*|previous|old|backup|copy|thumb\w*|temp|tmp)\b/;
/** Matches a number or a date, such as `1,024` or `2026-01-02`. */
const NUMBER_OR_DATE = /^[\d.,: -]*$/;
/** Matches a time such as `2026-01-02T03:04Z`. It is a name only if the record has no other. */
const TIMESTAMP = /^\d{4}-\d\d-\d\d[T ][\d:.+Z-]+$/;

type Test = (field: Field) => boolean;

const isLink: Test = ({ label, value }) =>
  kindOf(label) === 'url' || (labelsName(label) && isUrl(value));
/**
 * Whether a field names a file on the disk. One called `name` may hold a title, so it has to look
 * like a path.
 */
const isLocalName: Test = (field) =>
  labelsName(field.label) &&
  !isLink(field) &&
  (kindOf(field.label) !== 'name' || looksLikePath(field.value));
const isAnotherCopy: Test = (field) => isLocalName(field) && ANOTHER_COPY.test(stemOf(field.label));
const isOwnCopy: Test = (field) => isLocalName(field) && !isAnotherCopy(field);
const isPath: Test = (field) => isOwnCopy(field) && kindOf(field.label) === 'path';
const isFileName: Test = (field) => isOwnCopy(field) && kindOf(field.label) === 'file';
const isLinkToFile: Test = (field) => isLink(field) && hasExtension(field.value);
const isTitle: Test = (field) => kindOf(field.label) === 'name' && !isLink(field);
const isUnlabelledPath: Test = ({ label, value }) =>
  kindOf(label) === 'unknown' && looksLikePath(value);

/** The tests for a field that names the file, from the strongest evidence to the weakest. */
const CLAIMS = [
  isPath,
  isFileName,
  isOwnCopy,
  isAnotherCopy,
  isLinkToFile,
  isTitle,
  isLink,
  isUnlabelledPath,
];

const claimOf = (field: Field): number =>
  field.value === '' ? -1 : CLAIMS.findIndex((test) => test(field));
export const isText: Test = ({ value }) => !NUMBER_OR_DATE.test(value) && !TIMESTAMP.test(value);
/** Whether a field is text under an unknown label, which could be a name that has no extension. */
const isWord: Test = ({ label, value }) =>
  kindOf(label) === 'unknown' && !NUMBER_OR_DATE.test(value);
/** Whether a field's label has no stem, as `md5` and `file` have none. */
export const isPlain: Test = ({ label }) => stemOf(label) === '';
const hasStem: Test = (field) => !isPlain(field);

/**
 * Returns the fields that may name a file, best first. A field whose label does not say that it is
 * a name has to look like a path.
 */
export function nameFields(fields: Field[]): Field[] {
  const ordered = fields
    .map((field) => ({ field, claim: claimOf(field) }))
    .filter(({ claim }) => claim >= 0)
    .sort((a, b) => a.claim - b.claim || Number(hasStem(a.field)) - Number(hasStem(b.field)))
    .map(({ field }) => field);
  const unknown = fields.filter(({ label }) => kindOf(label) === 'unknown');
  // A field that repeats the end of the best URL is the file's name, whatever its label is.
  const tail = unknown.find(({ value }) => value !== '' && isUrlOf(ordered[0]?.value ?? '', value));
  if (tail) return [tail];
  const words = fields.filter(isWord);
  return ordered.length === 0 && words.length === 1 ? words : ordered;
}

export const hasName = (fields: Field[]): boolean =>
  nameFields(fields).some(({ label, value }) => labelsName(label) || looksLikePath(value));

const endAlike = (a: Field, b: Field): boolean => baseName(a.value) === baseName(b.value);

/** Whether a field such as `index_path` names another file than the plainly labelled one does. */
const isCompanion = (field: Field, plain: Field): boolean =>
  hasStem(field) &&
  !hasStem(plain) &&
  isOwnCopy(plain) &&
  hasExtension(field.value) &&
  !endAlike(field, plain);

/** Makes one path from a record's best field and its name field, such as a folder and a file. */
function combine(best: Field, name: Field): ByteString {
  if (endAlike(best, name)) {
    const hasOtherFolder = name.value !== baseName(name.value) && !best.value.endsWith(name.value);
    return isUrl(best.value) || hasOtherFolder ? name.value : best.value;
  }
  const isFolder = kindOf(best.label) === 'path' && !hasExtension(best.value);
  const isFile = looksLikePath(name.value) || kindOf(name.label) === 'file';
  return isFolder && isFile ? joinFolder(best.value, name.value) : best.value;
}

/**
 * Chooses the name from the result of `nameFields`. Returns undefined if two equally good fields
 * name different files.
 */
export function chooseName(names: Field[]): ByteString | undefined {
  const name = names.find(
    (field) => isOfKind(field.label, 'file', 'name') && !isAnotherCopy(field),
  );
  const best = names.find((field) => !(name && isCompanion(field, name))) as Field;
  const isRival = (field: Field): boolean =>
    claimOf(field) === claimOf(best) &&
    (kindOf(best.label) === 'unknown' || field.label === best.label);
  if (names.some((field) => isRival(field) && !endAlike(field, best))) return undefined;
  return name && name !== best ? combine(best, name) : best.value;
}
