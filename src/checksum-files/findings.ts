// What a line or a record of a checksum file turns out to be.
import type { Located } from './resolve/locate.js';
import type { ByteString } from './text/byte-string.js';
import { holdsFiles } from './text/labels.js';

/** One labelled value of a record: a cell, a JSON member, an XML attribute or a line of a block. */
export interface Field {
  readonly label: string;
  readonly value: ByteString;
  readonly line?: number | undefined;
}

/**
 * A key that encloses an entry. If it is not certain to be a folder, it counts as one only if a
 * folder of that name exists.
 */
export interface NestingKey {
  readonly name: ByteString;
  readonly isCertain: boolean;
  /** Set for a word such as `files`, which more often groups the entries than names a folder. */
  readonly isGeneric: boolean;
}

/** Another way to read a name, which is tried if no file has the name as it is written. */
export interface Fallback {
  readonly name: ByteString;
  /** Set if a number was cut off the name. Only a file of that size fits. */
  readonly size?: number | undefined;
  /** Set if a folder was cut off. It must be another machine's, and so not on this one. */
  readonly folder?: ByteString;
}

interface Digested {
  readonly line: number;
  /** Lower-case hex or a multipart ETag. Hex may lack its leading zeros: see `matchesDigest`. */
  readonly digest: string;
}

interface Named extends Digested {
  readonly name: ByteString;
  readonly fallback?: (() => Fallback | undefined) | undefined;
  /** The keys that enclose the entry, with the outermost first. */
  readonly keys?: readonly NestingKey[] | undefined;
}

/** A file and its MD5. */
export interface Entry extends Named {
  readonly kind: 'entry';
  /** Whether `md5sum` reads the line in the same way. */
  readonly isGnu?: boolean;
  /** Set by the resolver, unless the file is missing or none was looked for. */
  readonly found?: Located | undefined;
  /** What counts instead if this entry is standard input, and that turns out to be empty. */
  readonly ifInputIsEmpty?: Entry;
}

/** A line that only looks like an entry. The rest of the list and the disk decide. */
export interface Candidate extends Named {
  readonly kind: 'candidate';
  /** The name of the line's layout. Once one line of a layout is an entry, the others are too. */
  readonly layout: string;
  /**
   * Whether the line reads more like a remark, or stands under the heading of another algorithm.
   */
  readonly isDoubtful: boolean;
  /**
   * The punctuation between the name and the digest, by which lines of one layout are recognised.
   */
  readonly gap?: string | undefined;
}

export interface Nameless extends Digested {
  readonly kind: 'nameless';
}

/** A line that fails the list. */
export interface Fault {
  readonly kind: 'fault';
  readonly line: number;
  /** What is wrong, and the way out. */
  readonly cause: string;
}

/** A line that lists no file. It still fails the list if it names a file that no entry covers. */
export interface Remark {
  readonly kind: 'remark';
  readonly line: number;
  /** Whether the line holds nothing like an MD5. That is true of a title or a size. */
  readonly isProse: boolean;
  /** Set if the line would suit another algorithm. */
  readonly algorithm?: string | undefined;
  /**
   * Returns the parts of the line that could be file names. It is a function, since most remarks
   * are never checked for them.
   */
  readonly names?: (() => ByteString[]) | undefined;
}

/** A line that counts as a fault, except in a list of `md5sum` lines, where it is only a remark. */
export interface Suspect extends Omit<Fault, 'kind'> {
  readonly kind: 'suspect';
  readonly names?: Remark['names'];
}

/** A value whose MD5s belong to no file, such as a build id. Only accounting.ts uses these. */
export interface SetAside {
  readonly kind: 'set aside';
  readonly line: number;
  readonly value: ByteString;
  /** The label that shows this. It is empty if the format itself shows it. */
  readonly label: ByteString;
}

/** A cell that may name the file of a further MD5. */
interface PossibleFile {
  readonly label: string;
  readonly isShownByText: boolean;
  /** What to look for on the disk. It is empty if finding the file would be no evidence. */
  readonly entries: Entry[];
}

/** A record's MD5 that no label pairs with a name. file-columns.ts decides if it is a file's. */
export interface FurtherMd5 extends Field {
  readonly kind: 'further md5';
  readonly line: number;
  readonly cells: PossibleFile[];
  /** Set if the MD5 is not the record's own again, and one of the cells might be its file. */
  readonly needsNote: boolean;
  /** Set if it could just as well be the MD5 of the record's own file, and so needs a name. */
  readonly isRequired: boolean;
  /** Returns what the MD5 lists, given the labels of the columns that hold files. */
  pairWith(columns: ReadonlySet<string>): Finding[];
}

/** The labels of a list's further MD5s for which no file was found. `line` is the list's last. */
export interface Unchecked {
  readonly kind: 'unchecked';
  readonly line: number;
  readonly labels: string[];
}

/** A format's reader gives these for the lines and records of a list. */
export type Finding =
  Entry | Candidate | Nameless | Fault | Remark | Suspect | SetAside | FurtherMd5;
/** These are left when the resolver has decided every doubtful line. */
export type Resolved = Entry | Nameless | Fault | Remark | Unchecked;
export type Emit = (finding: Finding) => void;

/** The interface through which the parser gives lines to a format's reader. */
export interface FormatReader {
  /** Set for JSON and XML, where one line may hold many records and one record many lines. */
  readonly isDocument?: boolean;
  take(text: ByteString, line: number): void;
  end(): void;
}

type RemarkDetails = Pick<Remark, 'algorithm' | 'names'>;

export const fault = (line: number, cause: string): Fault => ({ kind: 'fault', line, cause });

export const prose = (line: number, details?: RemarkDetails): Remark => ({
  kind: 'remark',
  line,
  isProse: true,
  ...details,
});

export const malformed = (line: number, details?: RemarkDetails): Remark => ({
  ...prose(line, details),
  isProse: false,
});

export const setAside = (line: number, value: ByteString, label = ''): SetAside => ({
  kind: 'set aside',
  line,
  value,
  label,
});

export const entryOf = (line: number, digest: string, name?: ByteString): Entry | Nameless =>
  name === undefined ? { kind: 'nameless', line, digest } : { kind: 'entry', line, digest, name };

export const hasDigest = (finding: Finding | Resolved): finding is Entry | Candidate | Nameless =>
  'digest' in finding;

/** Changes a finding if it is an entry. For a further MD5, it changes the entries that may come. */
export function mapEntries(finding: Finding, change: (entry: Entry) => Entry): Finding {
  if (finding.kind !== 'further md5') return finding.kind === 'entry' ? change(finding) : finding;
  return {
    ...finding,
    cells: finding.cells.map((cell) => ({ ...cell, entries: cell.entries.map(change) })),
    pairWith: (columns) => finding.pairWith(columns).map((each) => mapEntries(each, change)),
  };
}

const AS_MD5SUM = 'Write each entry as DIGEST, two spaces and NAME';
const HOW_TO_CONVERT = 'md5-turbo/docs/verifying.md#converting-a-list shows how';
export const CUT_SHORT = 'is cut short';

export const CAUSES = {
  notUnderstood: `the layout is not understood, so it is unclear which file an MD5 belongs to. ${AS_MD5SUM}: ${HOW_TO_CONVERT}`,
  labelIsName: `the word before the MD5 may be a label or a file's name. ${AS_MD5SUM}: ${HOW_TO_CONVERT}`,
  digest: 'the MD5 is missing or mistyped. Correct it, or remove the entry',
  pairing: `it is unclear which file each MD5 belongs to. Use a header that labels names and MD5s, or convert the list: ${HOW_TO_CONVERT}`,
  nameless: 'an MD5 has no file name. Add the name, or use --expect DIGEST FILE',
  row: 'the row does not fit the header. Check its separators and quotes',
  uncovered: 'it names a file that no entry covers. Write it as DIGEST, two spaces and NAME',
  twin: 'an earlier entry with another name led to the same file, so one of the two is missing',
  syntax: (format: string, why: string): string =>
    `the ${format} is malformed: it ${why}. ${why === CUT_SHORT ? 'Get the list again' : 'Correct that, or write the list as md5sum does'}`,
  length: 'the line is over 1 MiB long. Check that this is a checksum file',
  size: 'JSON and XML lists are limited to 64 MiB. Split it, or write it as lines or a table',
};

/** Whether a file's digest is the listed one. A spreadsheet may have dropped its leading zeros. */
export const matchesDigest = (listed: string, actual: string): boolean =>
  listed.padStart(32, '0') === actual;

export const nestingKey = (name: ByteString, isCertain: boolean): NestingKey => {
  const isGeneric = holdsFiles(name);
  return { name, isCertain: isCertain && !isGeneric, isGeneric };
};
