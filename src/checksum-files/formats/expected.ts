// Whose MD5 a field such as `expected_md5` holds. In the report of a check it is that of the record's
// own file. In `file,md5,output,expected_md5` it is the output's.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn, isBlank } from '../text/digests.js';
import { kindOf, labelsDigest, labelsName, stemOf } from '../text/labels.js';
import {
  baseName,
  extensionOf,
  hasExtension,
  isNamedLike,
  isRooted,
  isUrl,
  looksLikePath,
} from '../text/paths.js';
import { isText } from './name-fields.js';

/** Matches the year at the end of a date such as `12/Jan/2026`, which looks like a path. */
const YEAR_AT_END = /\/\d+$/;
/** Matches a label for what a job made, such as `output` or `result`. */
const OUTPUT_LABEL = /^(?:out|result)/i;
/** Matches a whole cell that says that a check has failed, such as `FAILED` or `mismatch`. */
const FAILURE = /^(?:fail(?:ed)?|mismatch|corrupt(?:ed)?|damaged)$/i;

export const isExpected = ({ label }: Field): boolean => stemOf(label) === 'expected';

/** Whether a cell names a file other than `name`, and not a place, a date or the same file. */
export function isOtherFile(field: Field, name: ByteString): boolean {
  const { label, value } = field;
  const mayBeName = labelsName(label) || kindOf(label) === 'unknown';
  if (!mayBeName || value === name || isBlank(value) || !isText(field)) return false;
  if (isUrl(value))
    return isNamedLike(baseName(value), name) && extensionOf(value) !== extensionOf(name);
  // A program that was built or unpacked often has no extension.
  if (!looksLikePath(value)) return label.toLowerCase() === 'output' && !FAILURE.test(value);
  if (OUTPUT_LABEL.test(label)) return true;
  if (!hasExtension(value) && (labelsName(label) || YEAR_AT_END.test(value))) return false;
  const isTail =
    baseName(value) === baseName(name) && (value.endsWith(name) || name.endsWith(value));
  return !(isTail && (isRooted(value) || labelsName(label)));
}

/** Whether `expected` belongs to another file of the record, whose own has this name and MD5. */
export function isForOtherFile(
  expected: Field,
  own: Field,
  name: ByteString,
  fields: Field[],
): boolean {
  if (digestIn(expected.value) === digestIn(own.value)) return false;
  const others = fields.filter((field) => isOtherFile(field, name));
  if (labelsDigest(expected.label)) return others.length > 0;
  // A bare `expected` is never checked against another file. If it were passed over by mistake, a
  // damaged file would pass, so this takes more evidence.
  return (
    others.some(({ label, value }) => OUTPUT_LABEL.test(label) && looksLikePath(value)) &&
    !fields.some(({ value }) => FAILURE.test(value))
  );
}
