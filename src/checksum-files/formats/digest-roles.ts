// Sorts the MD5s of a record that has several. One belongs to the record's own file. Others get a
// name from their label or their place. The rest are further MD5s, which second-files.ts takes on.
import type { Field } from '../findings.js';
import { digestIn, haveSameDigest } from '../text/digests.js';
import { isNumbered, isOfKind, isSurelyMd5, kindOf, labelsSameFile } from '../text/labels.js';
import { isNamedLike } from '../text/paths.js';
import { hasOutputFor, isExpected } from './expected.js';
import { isPlain, isText, nameFields } from './name-fields.js';
import {
  hasMate,
  isFilled,
  nameAmong,
  namesBefore,
  namesInOrder,
  namesOneFile,
} from './pairing.js';

export interface DigestRoles {
  /** The MD5 of the record's own file. */
  readonly own: Field;
  /** The MD5s that `pairNames` finds names for. The own MD5 is one of them. */
  readonly paired: Field[];
  /** The other MD5s, which are checked only if there is evidence of a second file. */
  readonly further: Field[];
  /** The MD5s that differ from the own one, and whose labels fit the own file just as well. */
  readonly rivals: Field[];
}

const isNewExpected = (field: Field, labelled: Field[]): boolean =>
  isExpected(field) && labelled.every(({ value }) => !haveSameDigest(value, field.value));

/** Returns the fields labelled as MD5s, and each `checksum` beside them that may be an MD5 too. */
export const possibleDigests = (labelled: Field[], fields: Field[]): Field[] =>
  fields.filter(
    (field) =>
      labelled.includes(field) ||
      (kindOf(field.label) === 'hash' &&
        digestIn(field.value)?.length === 32 &&
        (!labelsSameFile(field.label) || hasMate(field, fields) || isNewExpected(field, labelled))),
  );

/** Returns the `checksum` in `file,checksum,output,expected_md5`, where the last is the output's. */
function digestBesideOutput(expected: Field, all: Field[], fields: Field[]): Field | undefined {
  const other = all.find((each) => each !== expected && isFilled(each) && !hasMate(each, fields));
  if (!other || haveSameDigest(expected.value, other.value)) return undefined;
  return hasOutputFor(expected, other, nameAmong(fields) ?? '', fields) ? other : undefined;
}

/**
 * Returns the MD5 of the record's own file: the plain `md5`, or else an expected MD5 that is not an
 * output's, or else the first. A plain `checksum` comes before an `index_md5` only if the record
 * seems to name a second file for that.
 */
function ownDigestOf(all: Field[], labelled: Field[], fields: Field[]): Field {
  const filled = labelled.filter(isFilled);
  const plain = filled.find(isPlain);
  if (plain) return plain;
  const expected = filled.find((each) => isExpected(each) && !hasMate(each, fields));
  if (expected) return digestBesideOutput(expected, all, fields) ?? expected;
  const [first] = all;
  const [name, ...others] = nameFields(fields).map(({ value }) => value);
  const hasSecondFile =
    !namesOneFile(fields) ||
    namesBefore(all, fields) !== undefined ||
    others.some((other) => isNamedLike(other, name)) ||
    filled.some((digest) => isNumbered(digest.label) || hasMate(digest, fields));
  // Alone, `hash` is too often another algorithm's. `checksum` is nearly always the MD5.
  const texts = fields.filter((field) => isText(field) && !all.includes(field));
  const isChecksum = /sum/i.test(first.label) && texts.length > 1;
  const mayBeOwn =
    isPlain(first) && isFilled(first) && !filled.every(({ label }) => labelsSameFile(label));
  if (mayBeOwn && (hasSecondFile || isChecksum)) return first;
  return filled.find((digest) => !hasMate(digest, fields)) ?? filled[0] ?? labelled[0];
}

/**
 * Whether only the positions tell which MD5 is whose, since no label marks the record's own file.
 * In `bam,md5,url,md5_2`, the name with the best label is the second file's.
 */
function lacksOwnName(digests: Field[], own: Field, fields: Field[]): boolean {
  const best = nameAmong(fields);
  const before = namesBefore(digests, fields);
  const names = namesInOrder(digests, fields) ?? before;
  if (!best) return names !== undefined || digests.some(({ label }) => isNumbered(label));
  if (!names) return false;
  const isMarked = (field: Field): boolean =>
    field.value === best && isPlain(field) && isOfKind(field.label, 'path', 'file', 'name');
  const other = digests[names.indexOf(best)];
  if (!other || other === own || labelsSameFile(other.label) || fields.some(isMarked)) return false;
  const isAlternating = before !== undefined && isSurelyMd5(other.label);
  return isAlternating || isNumbered(other.label) || isNamedLike(names[digests.indexOf(own)], best);
}

const digestOrText = ({ value }: Field): string => digestIn(value) ?? value;

/** `all` comes from `possibleDigests`, and `labelled` from `digestFields`. */
export function rolesOf(all: Field[], labelled: Field[], fields: Field[]): DigestRoles {
  if (all.length === 1) return { own: all[0], paired: all, further: [], rivals: [] };
  const own = ownDigestOf(all, labelled, fields);
  const rivals = labelled.filter(
    (digest) =>
      isFilled(digest) &&
      digestOrText(digest) !== digestOrText(own) &&
      (!(isPlain(own) || isExpected(own)) || isPlain(digest)),
  );
  // `compressed_md5` takes no part in the order, unless a name has such a label too, as `gz_file` has.
  const hasOtherForm = fields.some(
    ({ label }) => isOfKind(label, 'path', 'file') && labelsSameFile(label),
  );
  const inOrder = labelled.filter(
    (digest) =>
      digest === own ||
      rivals.includes(digest) ||
      isExpected(digest) ||
      hasOtherForm ||
      !labelsSameFile(digest.label),
  );
  const isByOrder =
    !namesOneFile(fields) || (rivals.length > 0 && namesInOrder(inOrder, fields) !== undefined);
  const isPaired = (digest: Field): boolean =>
    digest === own || hasMate(digest, fields) || (isByOrder && inOrder.includes(digest));
  const paired = lacksOwnName(all, own, fields) ? all : all.filter(isPaired);
  return { own, paired, further: all.filter((digest) => !paired.includes(digest)), rivals };
}
