// From a record to its entries. The labels say which fields are names and which are MD5s.

import {
  CAUSES,
  type Emit,
  type Entry,
  entryOf,
  type Field,
  type Finding,
  fault,
  prose,
} from '../findings.js';
import {
  type ByteString,
  baseName,
  hasExtension,
  isRooted,
  isUrl,
  isUrlOf,
  looksLikePath,
} from '../text/byte-string.js';
import { digestIn, labelledDigestIn, otherAlgorithmOf } from '../text/digests.js';
import { algorithmIn, kindOf, labelsName, meaningOf } from '../text/labels.js';

const isBlank = (value: ByteString): boolean => /^(?:-|n\/?a|null|none)?$/i.test(value);
const stemOf = ({ label }: Field): string => meaningOf(label).stem;
const ofKind = (fields: Field[], kind: string): Field[] =>
  fields.filter(({ label }) => kindOf(label) === kind);

/** As `sha256:…` is, and DVC's `hash: md5`, which only names the algorithm. */
const isOtherHash = (value: ByteString): boolean =>
  !labelledDigestIn(value) &&
  !/\bmd-?5\W/i.test(value) &&
  (Boolean(algorithmIn(value) ?? otherAlgorithmOf(value)) ||
    algorithmIn(value.split(/[:=]/)[0]) === 'other hash');

/** The fields that are meant to hold MD5s, whether or not they do. */
export function digestFields(fields: Field[]): Field[] {
  const all = ofKind(fields, 'md5');
  // Beside an MD5 there may be a flag, or the name of the file that it came from.
  const meant = all.filter(({ value }) => !/^(true|false|yes|no|ok)$|\.md5(sum)?$/i.test(value));
  const labelled = meant.length > 0 || !hasName(fields) ? meant : all;
  const isOther = fields.some(
    ({ label, value }) =>
      /algorithm|hash/.test(kindOf(label)) && algorithmIn(value) === 'other hash',
  );
  const hashes = ofKind(fields, 'hash').filter(({ value }) => !isOther && !isOtherHash(value));
  return meant.some(({ value }) => !isBlank(value)) || hashes.length === 0 ? labelled : hashes;
}

/** The labels of another copy of the file, which is not the one to check. */
const ANOTHER_COPY = /\b(?:source|src|orig\w*|previous|old|backup|copy|thumb\w*|temp|tmp)\b/;

/** How well a field names the file: 1 is best, and 0 not at all. */
function rankOf({ label, value }: Field): number {
  const { kind, stem } = meaningOf(label);
  const isPath = looksLikePath(value);
  if (value === '') return 0;
  if (kind === 'unknown') return isPath ? 8 : 0;
  if (!labelsName(label)) return 0;
  if (kind === 'url' || isUrl(value)) return hasExtension(value) ? 5 : 7;
  if (kind === 'name' && !isPath) return 6;
  if (ANOTHER_COPY.test(stem)) return 4;
  return ['path', 'file', 'name'].indexOf(kind) + 1;
}

/** Those that may name a file, the best first. Unless its label says so, it has to look like one. */
function nameFields(fields: Field[]): Field[] {
  const ranked = fields
    .filter(rankOf)
    .sort((a, b) => rankOf(a) - rankOf(b) || Number(stemOf(a) !== '') - Number(stemOf(b) !== ''));
  const unknown = ofKind(fields, 'unknown');
  // Whatever its label, the end of the best URL is the name.
  const tail = unknown.find(({ value }) => value !== '' && isUrlOf(ranked[0]?.value ?? '', value));
  if (tail) return [tail];
  const words = unknown.filter(({ value }) => !/^[\d.,: -]*$/.test(value));
  return ranked.length === 0 && words.length === 1 ? words : ranked;
}

/** Undefined if two fields have an equal claim, and name different files. */
function bestOf(names: Field[]): ByteString | undefined {
  const bare = names.find((field) => /file|name/.test(kindOf(field.label)) && rankOf(field) !== 4);
  const isOwn = ({ value }: Field): boolean => baseName(value) === baseName(bare?.value ?? '');
  // A path such as `index_path` is another file's, unless it ends in the name.
  const isAside = (field: Field): boolean =>
    bare !== undefined &&
    stemOf(field) !== '' &&
    stemOf(bare) === '' &&
    rankOf(bare) < 4 &&
    hasExtension(field.value) &&
    !isOwn(field);
  const best = names.find((field) => !isAside(field)) as Field;
  const kind = kindOf(best.label);
  const rivals = names.filter(
    (field) => rankOf(field) === rankOf(best) && (kind === 'unknown' || field.label === best.label),
  );
  if (rivals.some(({ value }) => baseName(value) !== baseName(best.value))) return undefined;
  if (!bare || bare === best) return best.value;
  if (isOwn(best))
    return isUrl(best.value) ||
      (bare.value !== baseName(bare.value) && !best.value.endsWith(bare.value))
      ? bare.value
      : best.value;
  const isFile = looksLikePath(bare.value) || kindOf(bare.label) === 'file';
  return kind === 'path' && isFile && !hasExtension(best.value)
    ? joinFolder(best.value, bare.value)
    : best.value;
}

export function joinFolder(folder: ByteString | undefined, name: ByteString): ByteString {
  const start = folder?.replace(/[\\/]?$/, '/') ?? '/';
  return /^\.?\/$/.test(start) || isRooted(name) || name.startsWith(start) ? name : start + name;
}

/** For each digest its name: by a shared stem, or else by order. Undefined where that fails. */
function pair(digests: Field[], fields: Field[]): (ByteString | undefined)[] {
  const names = nameFields(fields);
  const numberOf = (field: Field): string | undefined => /\d+$/.exec(stemOf(field))?.[0];
  const matesOf = (digest: Field): Field[] =>
    fields.filter(
      (field) =>
        (labelsName(field.label) || kindOf(field.label) === 'unknown') &&
        (stemOf(field) === stemOf(digest) ||
          (numberOf(digest) !== undefined && numberOf(field) === numberOf(digest))),
    );
  const paths = fields.filter((field) => names.includes(field) && looksLikePath(field.value));
  const local = paths.filter(({ label }) => kindOf(label) !== 'url');
  const labelled = fields.filter(
    (field) =>
      /path|file/.test(kindOf(field.label)) || (local.includes(field) && labelsName(field.label)),
  );
  const files = (labelled.length > 0 ? labelled : local).map(({ value }) => baseName(value));
  const byStem = digests.some((digest) => stemOf(digest) !== '' && matesOf(digest).length > 0);
  // One digest may stand in several fields.
  const values = digests
    .filter(({ value }) => !isBlank(value))
    .map(({ value }) => digestIn(value) ?? value);
  const isAlone =
    !byStem &&
    new Set(values).size <= 1 &&
    (digests.length === 1 || new Set(files.filter(Boolean)).size <= 1);
  const ordered = [labelled, ofKind(fields, 'name'), local, paths].find(
    ({ length }) => length === digests.length,
  );
  return digests.map((digest, n) => {
    if (isAlone) {
      const isSpare = values.length > 0 && isBlank(digest.value);
      return names.length > 0 && !isSpare ? bestOf(names) : '';
    }
    const mates = byStem ? matesOf(digest) : [];
    if (mates.length === 0) return ordered?.[n].value;
    const named = nameFields(mates.filter(({ value }) => !isBlank(value)));
    return named.length > 0 ? bestOf(named) : '';
  });
}

export const hasName = (fields: Field[]): boolean =>
  nameFields(fields).some(({ label, value }) => labelsName(label) || looksLikePath(value));

/** `written` is empty where the digest has no name, and undefined where that is unclear. */
function findingsOf(line: number, written: ByteString | undefined, value: ByteString): Finding[] {
  if (written === '' && isBlank(value)) return [];
  // DVC gives a folder the MD5 of its own index.
  if (written?.endsWith('/') || value.endsWith('.dir')) return [prose(line)];
  // ENA puts the files of a run in one cell.
  const values = written?.includes(';') ? value.split(';') : [value];
  const names = values.length > 1 ? written?.split(';') : [written];
  if (written === undefined || names?.length !== values.length)
    return [fault(line, CAUSES.pairing)];
  return values.map((each, n) => {
    const digest = labelledDigestIn(each);
    const name = names[n]?.replace(/^file:(\/\/\.\/|\/\/(?=\/)|(?!\/))/, '') || undefined;
    return digest ? entryOf(line, digest, name) : fault(line, CAUSES.digest);
  });
}

/** A path from another machine may have its own tail beside it, as the name to look for here. */
function placed(entry: Entry, path: ByteString, fields: Field[]): Entry {
  const isTail = ({ value }: Field): boolean =>
    !isRooted(value) && /[\\/]$/.test(path.slice(0, -value.length)) && path.endsWith(value);
  const tail = isRooted(path) ? nameFields(fields).find(isTail)?.value : undefined;
  const fallback =
    tail === undefined ? undefined : () => ({ name: tail, folder: path.slice(0, -tail.length) });
  return { ...entry, name: path, fallback };
}

/** Returns whether the record has a field for an MD5. */
export function emitRecord(line: number, fields: Field[], emit: Emit): boolean {
  const digests = digestFields(fields);
  const folder = ofKind(fields, 'folder')[0]?.value;
  const isFolder = fields.some(
    ({ label, value }) => /type$/i.test(label) && /^(dir|directory|folder)$/i.test(value),
  );
  const listed = new Map<string, Finding>();
  const written = pair(digests, fields);
  for (let n = 0; n < digests.length; n++) {
    for (const finding of findingsOf(line, written[n], isFolder ? '.dir' : digests[n].value)) {
      const named =
        finding.kind === 'entry'
          ? placed(finding, joinFolder(folder, finding.name), fields)
          : finding;
      // A record may give one digest twice, in hex and in base64.
      listed.set(JSON.stringify(named), named);
    }
  }
  for (const finding of Array.from(listed.values())) emit(finding);
  return digests.length > 0;
}
