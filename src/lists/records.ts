// From a record to its entries. The labels say which fields are names and which are MD5s.
import { digestIn, otherAlgorithmOf } from './digests.js';
import type { Emit, Field, Finding } from './findings.js';
import { CAUSES, isEntry } from './findings.js';
import { algorithmIn, kindOf, labelsName, meaningOf } from './labels.js';
import type { Name } from './names.js';
import { baseOf, hasExtension, isRooted, looksLikePath } from './names.js';

const isBlank = (value: Name): boolean => /^(?:-|n\/?a|null|none)?$/i.test(value);
const ofKind = (fields: Field[], kind: string): Field[] =>
  fields.filter(({ label }) => kindOf(label) === kind);

/** As `sha256:…` is, and DVC's `hash: md5`, which only names the algorithm. */
const isOtherHash = (value: Name): boolean =>
  Boolean(algorithmIn(value) ?? otherAlgorithmOf(value)) ||
  algorithmIn(value.split(/[:=]/)[0]) === 'other hash';

/** The fields that are meant to hold MD5s, whether or not they do. */
export function digestFields(fields: Field[]): Field[] {
  const labelled = ofKind(fields, 'md5').filter(({ value }) => !/^(true|false)$/.test(value));
  const isOther = fields.some(
    ({ label, value }) =>
      /algorithm|hash/.test(kindOf(label)) && algorithmIn(value) === 'other hash',
  );
  const hashes = ofKind(fields, 'hash').filter(({ value }) => !isOther && !isOtherHash(value));
  return labelled.some(({ value }) => !isBlank(value)) || hashes.length === 0 ? labelled : hashes;
}

/** Those that may name a file, the best first. Unless its label says so, it has to look like one. */
function nameFields(fields: Field[]): Field[] {
  const given = fields.filter(({ value }) => value !== '');
  const [names, unknown] = [ofKind(given, 'name'), ofKind(given, 'unknown')];
  const ranked = [
    ofKind(given, 'path'),
    ofKind(given, 'file'),
    names.filter(({ value }) => looksLikePath(value)),
    ofKind(given, 'url'),
    names.filter(({ value }) => !looksLikePath(value)),
    unknown.filter(({ value }) => looksLikePath(value)),
  ].flat();
  const words = unknown.filter(({ value }) => !/^[\d.,: -]*$/.test(value));
  return ranked.length === 0 && words.length === 1 ? words : ranked;
}

/** Undefined if two fields have an equal claim, and name different files. */
function bestOf(names: Field[]): Name | undefined {
  const [best] = names;
  const kind = kindOf(best.label);
  const rivals = ofKind(names, kind).filter(
    ({ label }) => kind === 'unknown' || label === best.label,
  );
  if (rivals.some(({ value }) => baseOf(value) !== baseOf(best.value))) return undefined;
  const bare = names.find(({ label }) => /file|name/.test(kindOf(label)))?.value;
  const isFolder =
    /[\\/]$/.test(best.value) ||
    (!hasExtension(best.value) && baseOf(best.value) !== baseOf(bare ?? ''));
  const isFile = bare !== undefined && (looksLikePath(bare) || ofKind(names, 'file').length > 0);
  return kind === 'path' && isFolder && isFile ? within(best.value, bare) : best.value;
}

export function within(folder: Name | undefined, name: Name): Name {
  const start = folder?.replace(/[\\/]?$/, '/') ?? '/';
  return /^\.?\/$/.test(start) || isRooted(name) || name.startsWith(start) ? name : start + name;
}

/** For each digest its name: by a shared stem, or else by order. Undefined where that fails. */
function pair(digests: Field[], fields: Field[]): (Name | undefined)[] {
  const names = nameFields(fields);
  const stemOf = ({ label }: Field): string => meaningOf(label).stem;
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
  const byStem = digests.some((digest) => stemOf(digest) !== '' && matesOf(digest).length > 0);
  // One digest may stand in several fields.
  const values = digests
    .filter(({ value }) => !isBlank(value))
    .map(({ value }) => digestIn(value) ?? value);
  const isAlone =
    !byStem && new Set(values).size <= 1 && (digests.length === 1 || local.length <= 1);
  const ordered = [local.filter(({ label }) => labelsName(label)), local, paths].find(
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
function findingsOf(line: number, written: Name | undefined, value: Name): Finding[] {
  if (written === '' && isBlank(value)) return [];
  // DVC gives a folder the MD5 of its own index.
  if (written?.endsWith('/') || value.endsWith('.dir')) return [{ line, isProse: true }];
  // ENA puts the files of a run in one cell.
  const values = value.split(';');
  const names = values.length > 1 ? written?.split(';') : [written];
  if (written === undefined || names?.length !== values.length)
    return [{ line, cause: CAUSES.pairing }];
  return values.map((each, n) => {
    const digest = digestIn(each);
    const name = names[n]?.replace(/^file:(\/\/\.\/|\/\/(?=\/)|(?!\/))/, '') || undefined;
    return digest ? { line, digest, name } : { line, cause: CAUSES.digest };
  });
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
        isEntry(finding) && finding.name
          ? { ...finding, name: within(folder, finding.name) }
          : finding;
      // A record may give one digest twice, in hex and in base64.
      listed.set(JSON.stringify(named), named);
    }
  }
  for (const finding of Array.from(listed.values())) emit(finding);
  return digests.length > 0;
}
