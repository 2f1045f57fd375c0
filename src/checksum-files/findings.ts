// The three things that reading a list deals in: a record of labelled fields becomes entries, and
// what becomes no entry is skipped, with a cause if that fails the list.
import type { Located } from './resolve/locate.js';
import type { ByteString } from './text/byte-string.js';

export interface Field {
  readonly label: string;
  readonly value: ByteString;
}

export interface Fallback {
  readonly name: ByteString;
  /** Set if a number was cut off the name. Only a file of that size fits. */
  readonly size?: number | undefined;
  /** Set if a folder was cut off. It must be another machine's, and so not on this one. */
  readonly folder?: ByteString;
}

export interface Entry {
  readonly line: number;
  /** Lower-case hex or a multipart ETag. Hex may lack its leading zeros: see `matchesDigest`. */
  readonly digest: string;
  readonly name: ByteString | undefined;
  /** Whether `md5sum` reads the line in the same way. */
  readonly isGnu?: boolean;
  /** Another reading of the name, for when no file has this one. */
  readonly fallback?: (() => Fallback | undefined) | undefined;
  /** Set where only the look of the line makes it an entry. The same for lines that look alike. */
  readonly layout?: string;
  /** Whether it reads more like a remark, or stands under the heading of another algorithm. */
  readonly isDoubtful?: boolean;
  /** Undefined if the file is missing, or none was looked for. */
  readonly found?: Located | undefined;
}

export interface Skipped {
  readonly line: number;
  /** Why this line fails the list, and the way out. */
  readonly cause?: string;
  /** Whether the cause holds only outside a list of `md5sum`'s lines, where remarks just warn. */
  readonly mayBeRemark?: boolean;
  /** Whether it holds nothing like an MD5, as a title or a size does not. */
  readonly isProse?: boolean;
  /** Set if the line would suit another algorithm. */
  readonly algorithm?: string | undefined;
  /** What may be the names of files that it was meant to list. */
  readonly names?: ByteString[];
}

export type Finding = Entry | Skipped;
export type Emit = (finding: Finding) => void;

export const isEntry = (finding: Finding): finding is Entry => 'digest' in finding;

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
