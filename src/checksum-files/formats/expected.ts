// Whose MD5 a field such as `expected_md5` holds. In the report of a check it is that of the record's
// own file. In `file,md5,output,expected_md5` it is the output's.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { haveSameDigest, isBlank } from '../text/digests.js';
import { kindOf, labelsDigest, labelsName, labelsSameFile, stemOf } from '../text/labels.js';
import {
  baseName,
  extensionOf,
  hasExtension,
  isNamedLike,
  isRooted,
  isUrl,
  looksLikePath,
} from '../text/paths.js';
import { isPlain, isText } from './name-fields.js';

/** Matches the year at the end of a date such as `12/Jan/2026`, which looks like a path. */
const YEAR_AT_END = /\/\d+$/;
/** Matches a label for what a job made, such as `output` or `result`. */
const OUTPUT_LABEL = /^(?:out|result)/i;
/** Matches a label whose file may have no extension, such as `output` or `executable`. */
const PROGRAM_LABEL = /^(?:out|output|binary|executable)$/i;
/** Matches a cell that is only a flag, such as `false` under `binary`. */
const FLAG = /^(?:true|false|yes|no)$/i;
/** Matches a cell that says that a check has failed, such as `FAILED` or `MD5 mismatch for a.txt`. */
const FAILURE =
  /(?:^| )(?:fail(?:ed)?|mismatch|corrupt(?:ed)?|damaged|differs|not match)(?:$|:| for | in )/i;

export const isExpected = ({ label }: Field): boolean => stemOf(label) === 'expected';

/** Whether a cell may name a file other than `name`, and not a place, a date or the same file. */
function mayBeOtherFile(field: Field, name: ByteString): boolean {
  const { label, value } = field;
  const mayBeName = labelsName(label) || kindOf(label) === 'unknown';
  if (!mayBeName || value === name || isBlank(value) || !isText(field) || FAILURE.test(value))
    return false;
  if (isUrl(value))
    return isNamedLike(baseName(value), name) && extensionOf(value) !== extensionOf(name);
  if (!looksLikePath(value)) return PROGRAM_LABEL.test(label) && !FLAG.test(value);
  if (OUTPUT_LABEL.test(label)) return true;
  if (!hasExtension(value) && (labelsName(label) || YEAR_AT_END.test(value))) return false;
  const isTail =
    baseName(value) === baseName(name) && (value.endsWith(name) || name.endsWith(value));
  return !(isTail && (isRooted(value) || labelsName(label)));
}

/** Whether a cell is the path of a file other than `name`. A URL or a plain word is not. */
export const isOtherPath = (field: Field, name: ByteString): boolean =>
  looksLikePath(field.value) && !isUrl(field.value) && mayBeOtherFile(field, name);

const namesOutput = (fields: Field[], name: ByteString): boolean =>
  fields.some((field) => OUTPUT_LABEL.test(field.label) && isOtherPath(field, name));

const saysFailure = (fields: Field[], name: ByteString): boolean =>
  fields.some(({ value }) => value !== name && FAILURE.test(value));

/** Whether the record names an output for `expected`: by its label, or in the cell right before. */
export function hasOutputFor(
  expected: Field,
  own: Field,
  name: ByteString,
  fields: Field[],
): boolean {
  if (namesOutput(fields, name)) return true;
  const before = fields[fields.indexOf(expected) - 1];
  if (!before || isUrl(before.value) || saysFailure(fields, name)) return false;
  // Beside a plain `checksum` this MD5 may stay unchecked, so a word such as `BAD` must not take it.
  return isPlain(own) ? isOtherPath(before, name) : mayBeOtherFile(before, name);
}

/** Whether `expected` is meant for the record's own file, which has this name and MD5. */
export function isForOwnFile(
  expected: Field,
  own: Field,
  name: ByteString,
  fields: Field[],
): boolean {
  if (haveSameDigest(expected.value, own.value)) return true;
  // Another path is then checked against this MD5, so a mistake here cannot end in an OK.
  if (labelsDigest(expected.label) && fields.some((field) => isOtherPath(field, name)))
    return false;
  // In the other cases the MD5 may stay unchecked, and that must not happen to a failed check's.
  if (saysFailure(fields, name)) return true;
  // Where the labels speak of a checksum or an ETag, the expected one need not be any file's MD5.
  if ([expected, own].some(({ label }) => kindOf(label) === 'hash')) return false;
  if (kindOf(expected.label) === 'md5') return !fields.some((field) => mayBeOtherFile(field, name));
  // A bare `expected` is compared with `md5` or `actual_md5`, but not with a label like `input_md5`.
  return (isPlain(own) || labelsSameFile(own.label)) && !namesOutput(fields, name);
}
