// One line of a block, as a field: a label and its value, a heading that names a file, or a title.

import type { Field } from '../findings.js';
import { algorithmIn } from '../text/algorithms.js';
import { type ByteString, trimBlanks, wordCount } from '../text/byte-string.js';
import { findDigests } from '../text/digests.js';
import { kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { isUrl, looksLikePath } from '../text/paths.js';
import { cellsOf, withoutMarkup } from './cells.js';

/** Labels for lines that have none. A title names the file only if no labelled line does. */
export const TITLE = 'title';
export const TEXT = 'text';
export const HEADING = 'file name';
export const BARE = 'md5 value';

const FOREIGN = '\\(?[\x80-\xff]+';
const SMALL_WORDS =
  'of|for|file|von|datei|de|del|do|du|di|van|dla|av|fichier|archivo|arquivo|bestand|pliku|souboru|\\[\\w+\\]';
/** Words about the hash, then the name, and in some languages more words. */
const HEADING_PATTERN = new RegExp(
  `^(?:\\S+ )??\\S*(?:md5|hash)\\S* ((?:(?:\\S*(?:md5|hash|sum)[^\\s.]*|${SMALL_WORDS}|${FOREIGN}) )*)(.+?)(?:\\)|(?: ${FOREIGN})+)?$`,
  'is',
);

/** The file in a heading such as certutil's `MD5 hash of NAME:`, in several languages. */
function nameInHeading(heading: ByteString): ByteString | undefined {
  // After a word such as "of", all that follows is the name.
  const [, plain] =
    /^(?:\S+ ){0,2}?\S*(?:md5|hash|sum)\S* (?:\[\w+\] )?(?:of|for|von)(?: file| Datei)? (.+)$/is.exec(
      heading,
    ) ?? [];
  const [, words, name] = HEADING_PATTERN.exec(heading) ?? [];
  if (plain || !name) return plain;
  return (words !== '' && !labelsDigest(name)) || looksLikePath(name) ? name : undefined;
}

/** Undefined unless it is `label: value`, with a label that tells of a name or a digest. */
export function labelledField(text: ByteString): Field | undefined {
  const [, label, written] =
    /^[ \t>]*(?:[-*] +)?[*"]{0,2}([A-Za-z][\w ()-]{0,30}?)[*"]{0,2}[ \t]*[:=](?!\/\/|\\)\**(.*)$/s.exec(
      text,
    ) ??
    // A ROM list has no colon.
    /^\t+(name) (".*"|\S+)$/s.exec(text) ??
    [];
  if (label === undefined || /^(unknown|remark)$/.test(kindOf(label)) || wordCount(label) > 3)
    return undefined;
  if (trimBlanks(written) === '' && nameInHeading(label)) return undefined;
  const [, algorithm, digest] = /^\s*([\w-]+):? +(\S+)$/.exec(written) ?? [];
  if (kindOf(label) === 'hash' && algorithmIn(algorithm ?? ''))
    return { label: algorithm, value: digest };
  // In YAML a comment may follow. A plain name keeps its #, since other formats have no comments.
  const uncommented = labelsDigest(label)
    ? written.replace(/ +#.*/s, '')
    : written.replace(/(["']) +#.*/s, '$1');
  const value = withoutMarkup(trimBlanks(uncommented));
  const [, , quoted] = /^(["'])(.*)\1,?$/s.exec(value) ?? [];
  return {
    label,
    value: quoted?.replace(value[0] === "'" ? /'(')/g : /\\(["\\])/g, '$1') ?? value,
  };
}

export function unlabelledField(text: ByteString): Field {
  const bare = trimBlanks(text).replace(/^(?:#+|[-*>]) +/, '');
  const heading = trimBlanks(bare.replace(/(?::|\xef\xbc\x9a)$/, ''));
  const named = heading === bare ? undefined : nameInHeading(heading);
  if (named) return { label: HEADING, value: named };
  const inner = heading
    .replace(/^\[([^\]]*)\]$|^"(.*)"$/s, '$1$2')
    .replace(/^'(.*)'$/s, (_, name: ByteString) => name.replace(/''/g, "'"));
  const value = withoutMarkup(inner).replace(/ \([\d.,]+ ?(?:[kmg]i?b|bytes)\)$/i, '');
  const isName =
    /^#+ `/.test(text) ||
    (heading !== bare && isUrl(value)) ||
    (looksLikePath(value) && !/: |:\/\/|^[\w ]+=|:\t/.test(value) && wordCount(value) < 9);
  return { label: isName ? TITLE : TEXT, value };
}

/** A row such as `| MD5 | … |`, written as a labelled line. Undefined for any other. */
export function sidewaysField(text: ByteString): ByteString | undefined {
  const cells = /^\s*\|/.test(text) ? cellsOf(text, '|') : undefined;
  if (cells?.length !== 2 || !/^[\w -]+$/.test(cells[0])) return undefined;
  const [label, value] = cells;
  const hasDigest = findDigests(value).length > 0;
  const isField = labelsName(label)
    ? !hasDigest && !labelsDigest(value.replace(/.*\..*/s, ''))
    : algorithmIn(label) !== undefined && (hasDigest || /^[0-9a-f]*$/i.test(value));
  return isField ? `${label}: ${value}` : undefined;
}
