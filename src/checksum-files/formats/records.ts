// From a record to its findings. A record is a row, an object, an element or a block of lines.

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
import type { ByteString } from '../text/byte-string.js';
import { labelledDigestIn } from '../text/digests.js';
import { isRooted, joinFolder } from '../text/paths.js';
import { nameFields } from './name-fields.js';
import { digestFields, fieldsOfKind, isBlank, type PairedName, pairNames } from './pairing.js';

/** `file://./` in `file://./a.txt` */
const FILE_SCHEME = /^file:(\/\/\.\/|\/\/(?=\/)|(?!\/))/;
/** `type` or `MimeType` */
const TYPE_LABEL = /type$/i;
/** `directory` */
const FOLDER_WORD = /^(dir|directory|folder)$/i;

export const isFolderWord = (word: ByteString): boolean => FOLDER_WORD.test(word);

function findingsOf(line: number, written: PairedName, value: ByteString): Finding[] {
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
    const name = names[n]?.replace(FILE_SCHEME, '') || undefined;
    return digest ? entryOf(line, digest, name) : fault(line, CAUSES.digest);
  });
}

/** A path from another machine may have its own tail beside it, as the name to look for here. */
function withFolder(entry: Entry, fields: Field[]): Entry {
  const path = joinFolder(fieldsOfKind(fields, 'folder')[0]?.value, entry.name);
  const isTail = ({ value }: Field): boolean =>
    !isRooted(value) && (path.endsWith(`/${value}`) || path.endsWith(`\\${value}`));
  const tail = isRooted(path) ? nameFields(fields).find(isTail)?.value : undefined;
  if (tail === undefined) return { ...entry, name: path };
  return {
    ...entry,
    name: path,
    fallback: () => ({ name: tail, folder: path.slice(0, -tail.length) }),
  };
}

/** Undefined if the record has no field for an MD5. */
export function readRecord(line: number, fields: Field[]): Finding[] | undefined {
  const digests = digestFields(fields);
  if (digests.length === 0) return undefined;
  if (fields.some(({ label, value }) => TYPE_LABEL.test(label) && isFolderWord(value)))
    return [prose(line)];
  const findings = pairNames(digests, fields)
    .flatMap((name, n) => findingsOf(line, name, digests[n].value))
    .map((finding) => (finding.kind === 'entry' ? withFolder(finding, fields) : finding));
  // A record may give one digest twice, in hex and in base64.
  return findings.length < 2
    ? findings
    : Array.from(new Map(findings.map((each) => [JSON.stringify(each), each])).values());
}

/** Returns whether the record has a field for an MD5. */
export function emitRecord(line: number, fields: Field[], emit: Emit): boolean {
  const findings = readRecord(line, fields);
  for (const finding of findings ?? []) emit(finding);
  return findings !== undefined;
}
