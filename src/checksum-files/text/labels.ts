// What a column's, a key's or an element's label says about its value. To read another layout of
// records, add its word here.
import { OTHER_ALGORITHM } from './digests.js';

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

export interface Meaning {
  readonly kind: LabelKind;
  /** What sets it apart from its like, as `forward` and `2` do. A name and its MD5 share it. */
  readonly stem: string;
}

const HASH = '(?:hash|check ?sum|digest|e ?tag|fixity|pr\\S+fsumme|somme)(?:e?s)?';
const FILE = 'file ?name|file|datei(?:name)?|fichier|archivo|object(?: key| name)?|asset|artifact';
const PATH = '(?:file|full|rel|relative)? ?(?:path|pfad)(?: ?name)?|full ?name';
const URL = 'url|uri|href|ftp|link|download|location';

/** Tried in order, on the label as lower-case words. */
const KINDS: [LabelKind, string][] = [
  ['algorithm', `(?:^| )(?:algorithm|algo?|(?:${HASH}) ?(?:type|method))$`],
  [
    'remark',
    '^(?:is|has) |^description md5$|md5 (?:url|link|status|ok|date|(?:valid|verif|match)\\w*)$',
  ],
  ['md5', 'md ?5'],
  ['other hash', `(?:^| )${OTHER_ALGORITHM}(?:sums?|be)?(?: |$)`],
  ['hash', `(?:^| |file)${HASH}(?: value| hex| base64)?$|^sum$`],
  ['folder', '(?:^| )(?:folder|dir|directory|ordner|verzeichnis)(?: ?name| path)?$'],
  ['path', `(?:^| )(?:${PATH})$`],
  ['file', `(?:^| )(?:${FILE})$|^key$`],
  ['name', '^(?:original )?name$'],
  ['url', `(?:^| )(?:${URL})$`],
  [
    'remark',
    '(?:^| )(?:g?u?u?id|key|token|commit|build|revision|number|serial|fingerprint|signature|version|size|bytes|type|format|date|time|e ?mail|bucket|description|comment|notes?|cmd)$',
  ],
];

const PATTERNS = /* @__PURE__ */ KINDS.map(([, source]) => new RegExp(source));

const FILLERS = new RegExp(
  `\\b(?:md ?5(?: ?sum)?|sum|value|name|${HASH}|${FILE}|${PATH}|${URL})\\b`,
  'g',
);
const MOST_KEPT = 1000;
const known = /* @__PURE__ */ new Map<string, Meaning>();

function workOut(label: string): Meaning {
  const words = label
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z0-9\x80-\xff]+/g, ' ')
    .replace(/(md5|file|name|path|hash|sum|url)(\d)/g, '$1 $2')
    // Where all letters have one case, these words still stand out.
    .replace(/(\w)(md5|file ?(?:name|path)|checksum)/g, '$1 $2')
    .replace(/(\d|data)(file|name|path)/g, '$1 $2')
    .trim();
  const unnumbered = words.replace(/ (?:r?\d|hex|base64)$/, '');
  const [kind] = KINDS.find((_, n) => PATTERNS[n].test(unnumbered)) ?? ['unknown'];
  return { kind, stem: words.replace(FILLERS, '').replace(/ +/g, ' ').trim() };
}

export function meaningOf(label: string): Meaning {
  if (known.size > MOST_KEPT) known.clear();
  if (!known.has(label)) known.set(label, workOut(label));
  return known.get(label) as Meaning;
}

export const kindOf = (label: string): LabelKind => meaningOf(label).kind;
export const labelsDigest = (label: string): boolean => /^(md5|hash)$/.test(kindOf(label));
export const labelsName = (label: string): boolean => /^(path|file|name|url)$/.test(kindOf(label));

/** For a value such as `MD5` or `SHA-256`, the kind of digest that it names. */
export function algorithmIn(value: string): LabelKind | undefined {
  if (/^md-?5$/i.test(value)) return 'md5';
  return new RegExp(`^${OTHER_ALGORITHM}$`, 'i').test(value) ? 'other hash' : undefined;
}
