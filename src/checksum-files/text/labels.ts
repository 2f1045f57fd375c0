// What a column's, a key's or an element's label says about its value.
import { OTHER_ALGORITHM } from './algorithms.js';

/** A `hash` is an MD5 only if nothing says otherwise. A `remark` is never a file's name or MD5. */
export type LabelKind =
  | 'md5'
  | 'hash'
  | 'algorithm'
  | 'other hash'
  | 'folder'
  | 'path'
  | 'file'
  | 'name'
  | 'url'
  | 'remark'
  | 'unknown';

interface Meaning {
  readonly kind: LabelKind;
  /**
   * The words that tell the label from similar ones, such as `forward` in `forward md5`. A name and
   * its MD5 have the same stem.
   */
  readonly stem: string;
}

const HASH = '(?:hash|check ?sum|digest|e ?tag|fixity|pr\\S+fsumme|somme)(?:e?s)?';
const FILE = 'file ?name|file|datei(?:name)?|fichier|archivo|object(?: key| name)?|asset|artifact';
const PATH = '(?:file|full|rel|relative)? ?(?:path|pfad)(?: ?name)?|full ?name';
const URL = 'url|uri|href|ftp|link|download|location';
const IDENTIFIER = 'g?u?u?id|key|token|commit|build|revision|number|serial|fingerprint|signature';
const DETAIL =
  'version|size|bytes|type|format|date|time|e ?mail|bucket|description|comment|notes?|cmd';

/**
 * The first pattern that matches a label's lower-case words gives its kind. Each row ends in an
 * example.
 */
const KINDS: [LabelKind, RegExp][] = [
  ['algorithm', new RegExp(`(?:^| )(?:algorithm|algo?|(?:${HASH}) ?(?:type|method))$`)], // hash type
  ['remark', /^(?:is|has) |^description md5$/], // has md5
  ['remark', /md5 (?:url|link|status|ok|date|(?:valid|verif|match)\w*)$/], // md5 status
  ['md5', /md ?5/], // content md5
  ['other hash', new RegExp(`(?:^| )${OTHER_ALGORITHM}(?:sums?|be)?(?: |$)`)], // sha256sum
  ['hash', new RegExp(`(?:^| |file)${HASH}(?: value| hex| base64)?$|^sum$`)], // checksum value
  ['folder', /(?:^| )(?:folder|dir|directory|ordner|verzeichnis)(?: ?name| path)?$/], // dirname
  ['path', new RegExp(`(?:^| )(?:${PATH})$`)], // relative path
  ['file', new RegExp(`(?:^| )(?:${FILE})$|^key$`)], // raw file
  ['name', /^(?:original )?name$/], // name
  ['url', new RegExp(`(?:^| )(?:${URL})$`)], // fastq ftp
  ['remark', new RegExp(`(?:^| )(?:${IDENTIFIER}|${DETAIL})$`)], // build number
];

/** Matches each place where a new word starts in camel case, such as `eN` in `fileName`. */
const CAMEL_CASE_GAPS = /([a-z])([A-Z])/g;
/** Matches the punctuation between a label's words, such as `_` in `file_name`. */
const PUNCTUATION = /[^a-z0-9\x80-\xff]+/g;
/**
 * These match known words that are joined with no change of case: `file1`, `rawmd5` or `datafile`.
 */
const JOINED_WORDS = [
  /(md5|file|name|path|hash|sum|url)(\d)/g,
  /(\w)(md5|file ?(?:name|path)|checksum)/g,
  /(\d|data)(file|name|path)/g,
];
/** Matches a last word that does not change a label's kind, such as ` r1` in `file r1`. */
const QUALIFIER = / (?:r?\d|hex|base64)$/;
/**
 * Matches the words that give a label's kind, such as `file` and `md5`. The other words are its
 * stem.
 */
const FILLERS = new RegExp(
  `\\b(?:md ?5(?: ?sum)?|sum|value|name|${HASH}|${FILE}|${PATH}|${URL})\\b`,
  'g',
);

const NAME_KINDS: LabelKind[] = ['path', 'file', 'name', 'url'];
const MAX_CACHED = 1000;
const cache = /* @__PURE__ */ new Map<string, Meaning>();

function wordsOf(label: string): string {
  const spaced = label.replace(CAMEL_CASE_GAPS, '$1 $2').toLowerCase().replace(PUNCTUATION, ' ');
  return JOINED_WORDS.reduce((words, joined) => words.replace(joined, '$1 $2'), spaced).trim();
}

function meaningOf(label: string): Meaning {
  const cached = cache.get(label);
  if (cached) return cached;
  const words = wordsOf(label);
  const unqualified = words.replace(QUALIFIER, '');
  const [kind] = KINDS.find(([, pattern]) => pattern.test(unqualified)) ?? ['unknown'];
  const stem = words.replace(FILLERS, '').split(' ').filter(Boolean).join(' ');
  if (cache.size > MAX_CACHED) cache.clear();
  cache.set(label, { kind, stem });
  return { kind, stem };
}

export const kindOf = (label: string): LabelKind => meaningOf(label).kind;
export const stemOf = (label: string): string => meaningOf(label).stem;
export const isOfKind = (label: string, ...kinds: LabelKind[]): boolean =>
  kinds.includes(kindOf(label));
export const labelsDigest = (label: string): boolean => isOfKind(label, 'md5', 'hash');
/** Whether the label only counts on from a plain one, as in `md5_2` or `checksum_r2`. */
export const isNumbered = (label: string): boolean => /^r?[2-9]$/.test(stemOf(label));
/** Whether the label is one like `index_md5` or `checksum2`, and not one like `row_hash`. */
export const isSurelyMd5 = (label: string): boolean => kindOf(label) === 'md5' || isNumbered(label);
export const labelsName = (label: string): boolean => NAME_KINDS.includes(kindOf(label));

const OTHER_FORM =
  '\\w*(?:compress|crypt|zip|pack)\\w*|b?gz|bz2|xz|zst|raw|plain|content|b(?:ase)?64|hex';
const OTHER_VERSION = 'orig\\w*|prev(?:ious)?|old|new|before|after';
const OTHER_COPY =
  'source|src|dest\\w*|target|local|remote|server|s3|upload\\w*|copy|backup|e ?tag';
const COMPARISON =
  'expected|actual|calculated|computed|observed|submitted|supplied|stored|check|verified|audit|ingest';
/**
 * Matches a word that marks another form, version or copy of the same file: `uncompressed`, `old`
 * or `remote`.
 */
const SAME_FILE = new RegExp(
  `(?:\\b|md5)(?:${OTHER_FORM}|${OTHER_VERSION}|${OTHER_COPY}|${COMPARISON})\\b`,
);

/** Whether a label such as `md5_uncompressed` or `etag` gives a further MD5 of the same file. */
export const labelsSameFile = (label: string): boolean => SAME_FILE.test(wordsOf(label));

/** Matches a key that groups the entries of a list, such as `files` or `checksums`. */
const GENERIC_KEY =
  /^(files|entries|objects|assets|items|packages|manifest|contents|md5\w*|checksums|hashes)$/i;
/**
 * Matches a label of several words for an id, which may have 32 hex digits too: `Build number` or
 * `commit id`.
 */
const NAMED_IDENTIFIER = new RegExp(`[a-z] (?:${IDENTIFIER}|version)$`, 'i');

/** Whether a key groups files, so that the keys below it may be their names. */
export const holdsFiles = (key: string): boolean => GENERIC_KEY.test(key);

export const labelsIdentifier = (words: string): boolean => NAMED_IDENTIFIER.test(words);
