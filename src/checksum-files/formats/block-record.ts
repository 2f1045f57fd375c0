// Turns the lines of one block into a record: it picks the labelled lines, and finds the name.
import type { Field } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { digestIn, findCutDigests, findDigests } from '../text/digests.js';
import { isOfKind, kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { hasExtension } from '../text/paths.js';
import { anyField, BARE, TEXT, TITLE } from './fields.js';
import { hasName } from './name-fields.js';
import { digestFields } from './pairing.js';

/** Matches a field, a comment or a rule: `Size: 3`, `size=3`, `# a comment` or `---`. */
const FIELD_OR_RULE = /:[ \t]|^[\w ]+=|^#(?!#)|^[-=]{3}/;
/** Matches a label in any language and its value, such as `Fichier source: a.txt`. */
const ANY_LABEL_AND_VALUE = /^[\s-]*([\w ]+?) *[:=]\s*([^:@]+)$/;

export interface BlockLine extends Field {
  readonly line: number;
  readonly text: ByteString;
  readonly startsItem: boolean;
}

/**
 * Whether a line is plain text, and neither a field nor a rule such as `---`. Such a line may be a
 * file name that has no extension.
 */
export const isPlain = ({ label, value, text }: BlockLine): boolean =>
  label === TEXT && !FIELD_OR_RULE.test(trimBlanks(text)) && !labelsDigest(value);

const mayHoldDigest = (text: ByteString): boolean =>
  findDigests(text).length > 0 || findCutDigests(text).length > 0;

/** Under a label that is not known, a value may still look like a file's name. */
function unlabelledPaths(lines: BlockLine[]): BlockLine[] {
  return lines.flatMap((each) => {
    const [, label, value] = ANY_LABEL_AND_VALUE.exec(each.text) ?? [];
    return value && kindOf(label) === 'unknown' && hasExtension(value) ? [{ ...each, value }] : [];
  });
}

/**
 * Finds a name for a digest whose block has no labelled name. It takes the nearest plain line above
 * the digest, unless a blank line lies between. An unlabelled digest may have it below.
 */
function looseNameOf(digest: BlockLine, lines: BlockLine[]): BlockLine | undefined {
  const paths = unlabelledPaths(lines);
  if (paths.length === 1) return paths[0];
  const at = lines.indexOf(digest);
  const isBare = digest.label === BARE;
  const near = lines.filter(
    (each, n) =>
      isPlain(each) && each.line - digest.line === n - at && !(isBare && each.text.startsWith('#')),
  );
  const above = near.filter(({ line }) => line < digest.line).pop();
  return above ?? near.find(({ line }) => isBare && line === digest.line + 1);
}

/** Returns the block's labelled lines. If none names a file, the likeliest other line is added. */
export function fieldsOfBlock(lines: BlockLine[]): BlockLine[] {
  const isNamed = lines.some(
    ({ label, value }) => (labelsName(label) || label === TITLE) && value !== '',
  );
  // A digest's label with no value, in a block with no name, is only the heading of a section.
  const labelled = lines.filter(
    ({ label, value }) =>
      label !== TITLE && label !== TEXT && (value !== '' || (isNamed && labelsDigest(label))),
  );
  const [digest] = digestFields(labelled) as BlockLine[];
  // A title says better than a URL what the file is called.
  if (!digest || hasName(labelled.filter(({ label }) => kindOf(label) !== 'url'))) return labelled;
  // A line such as `Checksums: see below` has a digest's label, but is not an entry.
  if (!isNamed && digest.label !== BARE && !mayHoldDigest(digest.text)) return [];
  const title = lines.find(({ label }) => label === TITLE);
  const name = title ?? (hasName(labelled) ? undefined : looseNameOf(digest, lines));
  return name ? labelled.concat({ ...name, label: 'file' }) : labelled;
}

/**
 * In a block with several MD5s, a line with an unknown label may name a second file, as
 * `index: a.bai` does. This adds such lines to the block's fields, in the order of the text.
 */
export function withUnknownFields(fields: BlockLine[], lines: BlockLine[]): BlockLine[] {
  const digests = fields.filter(
    ({ label, value }) => kindOf(label) === 'md5' || (labelsDigest(label) && digestIn(value)),
  );
  if (digests.length < 2) return fields;
  const unknown = lines.flatMap((each) => {
    const isUnused = each.label === TEXT && !fields.some(({ line }) => line === each.line);
    const field = isUnused ? anyField(each.text) : undefined;
    return field && isOfKind(field.label, 'unknown', 'remark') ? [{ ...each, ...field }] : [];
  });
  return fields.concat(unknown).sort((a, b) => a.line - b.line);
}

/** Whether one of the fields is a line of plain text that was taken for the name. */
export const isLooseName = ({ line }: BlockLine, lines: BlockLine[]): boolean =>
  lines.some((each) => each.line === line && each.label === TEXT);
