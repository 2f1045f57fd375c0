// What a line or a record of a checksum file turns out to be.

import type { Located } from './resolve/locate.js';
import type { ByteString } from './text/byte-string.js';

/** One labelled value of a record: a cell, a JSON member, an XML attribute or a line of a block. */
export interface Field {
  readonly label: string;
  readonly value: ByteString;
}

/** Another reading of a name, for when no file has it as it is written. */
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
  /** The same for lines that look alike. */
  readonly layout: string;
  /** Whether it reads more like a remark, or stands under the heading of another algorithm. */
  readonly isDoubtful: boolean;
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
  /** Whether it holds nothing like an MD5, as a title or a size does not. */
  readonly isProse: boolean;
  /** Set if the line would suit another algorithm. */
  readonly algorithm?: string | undefined;
  /** What may be the names of files that it was meant to list. */
  readonly names?: ByteString[] | undefined;
}

/** A fault, except in a list of `md5sum`'s lines, where it is a remark. */
export interface Suspect extends Omit<Fault, 'kind'> {
  readonly kind: 'suspect';
  readonly names: ByteString[];
}

/** What the format readers give. */
export type Finding = Entry | Candidate | Nameless | Fault | Remark | Suspect;
/** What is left when the resolver has settled every doubt. */
export type Resolved = Entry | Nameless | Fault | Remark;
export type Emit = (finding: Finding) => void;

/** What each format's reader is to the parser. */
export interface FormatReader {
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

export const entryOf = (line: number, digest: string, name?: ByteString): Entry | Nameless =>
  name === undefined ? { kind: 'nameless', line, digest } : { kind: 'entry', line, digest, name };

export const hasDigest = (finding: Finding): finding is Entry | Candidate | Nameless =>
  'digest' in finding;

export const CAUSES = {
  digest: 'the MD5 is missing or mistyped. Correct it, or remove the entry',
  pairing: 'it is unclear which file each MD5 belongs to. Use a header that labels names and MD5s',
  nameless: 'an MD5 has no file name. Add the name, or use --expect DIGEST FILE',
  row: 'the row does not fit the header. Check its separators and quotes',
  uncovered: 'it names a file that no entry covers. Write it as DIGEST, two spaces and NAME',
  twin: 'an earlier entry with another name led to the same file, so one of the two is missing',
  syntax: (format: string): string => `the ${format} is malformed or cut short. Get the list again`,
  length: 'the line is over 1 MiB long. Check that this is a checksum file',
  size: 'JSON and XML lists are limited to 64 MiB. Split it, or write it as lines or a table',
};

/** Whether a file's digest is the listed one. */
export const matchesDigest = (listed: string, actual: string): boolean =>
  listed.padStart(32, '0') === actual;
