// From a record to its findings. A record is a row, an object, an element or a block of lines.
import {
  CAUSES,
  type Emit,
  type Entry,
  entryOf,
  type Field,
  type Finding,
  type FurtherMd5,
  fault,
  hasDigest,
  mapEntries,
  prose,
  setAside,
} from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { digestPositions, isBlank, labelledDigestIn } from '../text/digests.js';
import { isOfKind, kindOf } from '../text/labels.js';
import { isRooted, isWebsiteFolder, joinFolder, serverFolderOf } from '../text/paths.js';
import { type DigestRoles, possibleDigests, rolesOf } from './digest-roles.js';
import { nameFields } from './name-fields.js';
import { digestFields, fieldsOfKind, type PairedName, pairNames } from './pairing.js';
import { SecondFiles } from './second-files.js';

/** A record with more digests than this is some other kind of data, and is not understood. */
const MAX_DIGESTS = 256;

/** Matches the scheme of a file URL, such as `file://./` in `file://./a.txt`. */
const FILE_SCHEME = /^file:(\/\/\.\/|\/\/(?=\/)|(?!\/))/;
/** Matches a label that gives an item's type, such as `type` or `MimeType`. */
const TYPE_LABEL = /type$/i;
/** Matches a word for a folder, such as `directory`. */
const FOLDER_WORD = /^(dir|directory|folder)$/i;

export const isFolderWord = (word: ByteString): boolean => FOLDER_WORD.test(word);

const localName = (name: ByteString): ByteString => name.replace(FILE_SCHEME, '');

function findingsOf(line: number, written: PairedName, value: ByteString): Finding[] {
  if (written === '' && isBlank(value)) return [];
  // DVC gives a folder the MD5 of its own index.
  if (written?.endsWith('/') || value.endsWith('.dir')) return [prose(line), setAside(line, value)];
  // ENA puts the files of a run in one cell.
  const values = written?.includes(';') ? value.split(';') : [value];
  const names = values.length > 1 ? written?.split(';') : [written];
  if (written === undefined || names?.length !== values.length)
    return [fault(line, CAUSES.pairing)];
  return values.map((each, n) => {
    const digest = labelledDigestIn(each);
    const name = localName(names[n] ?? '') || undefined;
    return digest ? entryOf(line, digest, name) : fault(line, CAUSES.digest);
  });
}

/** Under a label such as `url`, `www.example.org/a` is an address, unless it has a folder here. */
function withAddress(entry: Entry, fields: Field[]): Entry {
  const { name } = entry;
  const isAddress =
    isWebsiteFolder(name) && fieldsOfKind(fields, 'url').some(({ value }) => value === name);
  const folder = serverFolderOf(name);
  return isAddress && folder
    ? { ...entry, fallback: () => ({ name: `http://${name}`, folder }) }
    : entry;
}

function withFolder(entry: Entry, fields: Field[]): Entry {
  const folder = fieldsOfKind(fields, 'folder')[0]?.value;
  const path = joinFolder(folder, entry.name);
  const isTail = ({ label, value }: Field): boolean =>
    (isRooted(path) || kindOf(label) === 'path') &&
    !isRooted(value) &&
    (path.endsWith(`/${value}`) || path.endsWith(`\\${value}`));
  // The folder may be another machine's, or may only repeat the start of the path. So the name
  // without that folder is kept as a fallback.
  const tail = isRooted(path) || folder ? nameFields(fields).find(isTail)?.value : undefined;
  if (tail === undefined) return withAddress({ ...entry, name: path }, fields);
  return {
    ...entry,
    name: path,
    fallback: () => ({ name: tail, folder: path.slice(0, -tail.length) }),
  };
}

/**
 * Drops repeated findings, since a record may give one file's digest twice, in hex and in base64.
 */
function withoutRepeats(findings: Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.flatMap((finding) => {
    const key = JSON.stringify(finding);
    if (seen.has(key)) return hasDigest(finding) ? [setAside(finding.line, finding.digest)] : [];
    seen.add(key);
    return [finding];
  });
}

function furtherMd5Of(
  line: number,
  digest: Field,
  files: SecondFiles,
  isRequired: boolean,
): FurtherMd5 {
  const entriesNamed = ({ value }: Field): Entry[] =>
    value.split(';').map((name) => ({ kind: 'entry', line, name: localName(name), digest: '' }));
  return {
    kind: 'further md5',
    line,
    label: digest.label,
    value: digest.value,
    needsNote: files.needsNote(digest),
    isRequired,
    cells: files.cells.map((cell) => ({
      label: cell.label,
      isShownByText: files.shownByText.has(cell),
      entries: files.canBeShownByDisk(cell) ? entriesNamed(cell) : [],
    })),
    pairWith(columns) {
      const name = files.nameFor(digest, columns);
      return name === '' ? [] : findingsOf(line, name, digest.value);
    },
  };
}

/** Returns the findings for a record's MD5s, in the order of the text. */
function entriesOf(
  line: number,
  { own, paired, further, rivals }: DigestRoles,
  fields: Field[],
): Finding[] {
  const names = pairNames(paired, fields);
  const files = new SecondFiles(
    fields,
    names.filter((name): name is ByteString => Boolean(name)),
    own,
    further,
  );
  const findings = fields
    .flatMap((field) => {
      if (further.includes(field)) return furtherMd5Of(line, field, files, rivals.includes(field));
      return paired.includes(field)
        ? findingsOf(line, names[paired.indexOf(field)], field.value)
        : [];
    })
    .map((finding) => mapEntries(finding, (entry) => withFolder(entry, fields)));
  return findings.length > 1 + further.length ? withoutRepeats(findings) : findings;
}

/** Returns what a record lists, or undefined if it has no field for an MD5. */
export function readRecord(line: number, fields: Field[]): Finding[] | undefined {
  const labelled = digestFields(fields);
  if (labelled.length === 0) return undefined;
  const isFolder = fields.some(({ label, value }) => TYPE_LABEL.test(label) && isFolderWord(value));
  const all = labelled.length > MAX_DIGESTS ? labelled : possibleDigests(labelled, fields);
  if (!isFolder && all.length > MAX_DIGESTS) return [fault(line, CAUSES.notUnderstood)];
  const isUsed = new Set(isFolder ? [] : all);
  const others = fields.filter(
    (field) => !isUsed.has(field) && digestPositions(field.value).length > 0,
  );
  const findings: Finding[] = isFolder
    ? [prose(line)]
    : entriesOf(line, rolesOf(all, labelled, fields), fields);
  return findings.concat(
    others.map(({ label, value }) =>
      setAside(line, value, isOfKind(label, 'unknown', 'remark') ? label : ''),
    ),
  );
}

/** Returns whether the record has a field for an MD5. */
export function emitRecord(line: number, fields: Field[], emit: Emit): boolean {
  const findings = readRecord(line, fields);
  for (const finding of findings ?? []) emit(finding);
  return findings !== undefined;
}
