// One line of a block, as a field: a label and its value, a heading that names a file, or a title.
import type { Field } from '../findings.js';
import { algorithmIn } from '../text/algorithms.js';
import { type ByteString, trimBlanks, wordCount } from '../text/byte-string.js';
import { findDigests } from '../text/digests.js';
import { isOfKind, kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { isUrl, looksLikePath } from '../text/paths.js';
import { decodeQuotedValue } from '../text/yaml-escapes.js';
import { cellsOf, withoutMarkup } from './cells.js';
import { matchRomName } from './inline-records.js';

/**
 * These four labels are given to lines that have none: a line that looks like a file name, any
 * other text, a heading that names a file, and a digest alone. A title is used as the file's name
 * only if no labelled line gives one.
 */
export const TITLE = 'title';
export const TEXT = 'text';
export const HEADING = 'file name';
export const BARE = 'md5 value';

const FOREIGN = '\\(?[\x80-\xff]+';
const SMALL_WORDS =
  'of|for|file|von|datei|de|del|do|du|di|van|dla|av|fichier|archivo|arquivo|bestand|pliku|souboru|\\[\\w+\\]';
/** Matches a heading that ends in a file's name, and captures that: `MD5 hash of a.txt`. */
const PLAIN_HEADING =
  /^(?:\S+ ){0,2}?\S*(?:md5|hash|sum)\S* (?:\[\w+\] )?(?:of|for|von)(?: file| Datei)? (.+)$/is;
/**
 * Matches such a heading in another language, where more words may follow the name:
 * `Hash MD5 del archivo a.txt`.
 */
const FOREIGN_HEADING = new RegExp(
  `^(?:\\S+ )??\\S*(?:md5|hash)\\S* ((?:(?:\\S*(?:md5|hash|sum)[^\\s.]*|${SMALL_WORDS}|${FOREIGN}) )*)(.+?)(?:\\)|(?: ${FOREIGN})+)?$`,
  'is',
);
/** Matches a short label and its value, with any Markdown: `File: a.txt` or `- **MD5:** 9001…`. */
const LABEL_AND_VALUE =
  /^[ \t>]*(?:[-*] +)?[*"]{0,2}([A-Za-z][\w ()-]{0,30}?)[*"]{0,2}[ \t]*[:=](?!\/\/|\\)\**(.*)$/s;
/** Matches a value that names its algorithm first, such as `MD5 9001…` after `Checksum:`. */
const ALGORITHM_AND_DIGEST = /^\s*([\w-]+):? +(\S+)$/;
/** Matches a comment at the end of a line, such as ` # checked`. */
const COMMENT = / +#.*/s;
/**
 * Matches a comment after a closing quote: `' # input`. A name without quotes keeps its `#`, since
 * the list may not be YAML.
 */
const COMMENT_AFTER_QUOTE = /(["']) +#.*/s;
/** Matches a value in quotes, with any comma after it: `"a.txt",`. */
const QUOTED_VALUE = /^(["'])(.*)\1,?$/s;
/** Matches the Markdown that starts a heading, an item or a quotation: `## ` or `- `. */
const LINE_MARK = /^(?:#+|[-*>]) +/;
/** Matches a colon at the end of a line, also the wide one of Chinese and Japanese. */
const FINAL_COLON = /(?::|\xef\xbc\x9a)$/;
/** Matches text in square brackets or double quotes: `[a.txt]` or `"a.txt"`. */
const BRACKETED = /^\[([^\]]*)\]$|^"(.*)"$/s;
/** Matches text in single quotes, such as `'it''s.txt'`. */
const SINGLE_QUOTED = /^'(.*)'$/s;
/** Matches a size in brackets after a name, such as ` (12 KiB)`. */
const SIZE_IN_BRACKETS = / \([\d.,]+ ?(?:[kmg]i?b|bytes)\)$/i;
/** Matches a Markdown heading that starts with code, such as ``### `README` ``. */
const CODE_HEADING = /^#+ `/;
/** Matches text that has a label or a URL, and so is no bare name: `See: a.txt` or `path=a.txt`. */
const LABEL_OR_URL = /: |:\/\/|^[\w ]+=|:\t/;
/** Matches the bar that starts a row of a Markdown table. */
const TABLE_ROW = /^\s*\|/;
/** Matches a cell of plain words, such as `File name`. */
const PLAIN_LABEL = /^[\w -]+$/;
/** Matches a cell that is empty, or has only hex digits. */
const ONLY_HEX = /^[0-9a-f]*$/i;

/** The file in a heading such as certutil's `MD5 hash of NAME:`, in several languages. */
function nameInHeading(heading: ByteString): ByteString | undefined {
  const plain = PLAIN_HEADING.exec(heading)?.[1];
  if (plain) return plain;
  const [, words, name] = FOREIGN_HEADING.exec(heading) ?? [];
  return name && ((words !== '' && !labelsDigest(name)) || looksLikePath(name)) ? name : undefined;
}

const undoubleQuotes = (text: ByteString): ByteString => text.split("''").join("'");

function plainValue(label: string, written: ByteString): ByteString {
  const uncommented = labelsDigest(label)
    ? written.replace(COMMENT, '')
    : written.replace(COMMENT_AFTER_QUOTE, '$1');
  const value = withoutMarkup(trimBlanks(uncommented));
  const [, quote, quoted] = QUOTED_VALUE.exec(value) ?? [];
  if (quoted === undefined) return value;
  return quote === "'" ? undoubleQuotes(quoted) : decodeQuotedValue(quoted);
}

/** Parses `label: value`. Returns undefined unless the label has a known meaning for an entry. */
export function labelledField(text: ByteString): Field | undefined {
  const [, label, written] = LABEL_AND_VALUE.exec(text) ?? matchRomName(text) ?? [];
  if (label === undefined || isOfKind(label, 'unknown', 'remark') || wordCount(label) > 3)
    return undefined;
  if (trimBlanks(written) === '' && nameInHeading(label)) return undefined;
  const [, algorithm = '', digest] = ALGORITHM_AND_DIGEST.exec(written) ?? [];
  if (kindOf(label) === 'hash' && algorithmIn(algorithm))
    return { label: algorithm, value: digest };
  return { label, value: plainValue(label, written) };
}

/** Parses `label: value` whatever the label means. */
export function anyField(text: ByteString): Field | undefined {
  const [, label, written] = LABEL_AND_VALUE.exec(text) ?? [];
  return label === undefined ? undefined : { label, value: plainValue(label, written) };
}

export function unlabelledField(text: ByteString): Field {
  const bare = trimBlanks(text).replace(LINE_MARK, '');
  const heading = trimBlanks(bare.replace(FINAL_COLON, ''));
  const hasColon = heading !== bare;
  const named = hasColon ? nameInHeading(heading) : undefined;
  if (named) return { label: HEADING, value: named };
  const inner = heading
    .replace(BRACKETED, '$1$2')
    .replace(SINGLE_QUOTED, (_, name) => undoubleQuotes(name));
  const value = withoutMarkup(inner).replace(SIZE_IN_BRACKETS, '');
  const isPath = looksLikePath(value) && !LABEL_OR_URL.test(value) && wordCount(value) < 9;
  const isName = isPath || CODE_HEADING.test(text) || (hasColon && isUrl(value));
  return { label: isName ? TITLE : TEXT, value };
}

/** Rewrites a row such as `| MD5 | … |` as `MD5: …`. Such tables have their labels in a column. */
export function sidewaysField(text: ByteString): ByteString | undefined {
  const cells = TABLE_ROW.test(text) ? cellsOf(text, '|') : undefined;
  if (cells?.length !== 2 || !PLAIN_LABEL.test(cells[0])) return undefined;
  const [label, value] = cells;
  const holdsDigest = findDigests(value).length > 0;
  const isField = labelsName(label)
    ? !holdsDigest && (value.includes('.') || !labelsDigest(value))
    : algorithmIn(label) !== undefined && (holdsDigest || ONLY_HEX.test(value));
  return isField ? `${label}: ${value}` : undefined;
}
