// Prints how each checked file came out, as a line of `md5sum` or as JSON.
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { escapeName } from '../checksum-files/text/paths.js';
import { partCountOf } from '../core/digest-text.js';
import type { Verdict } from '../parts/verify.js';
import type { Target } from './digests.js';
import { differInCase } from './letter-case.js';
import { holdsControls, quoteName, textOfName } from './names.js';
import { print, printError, printJson, reasonFor } from './output.js';
import type { Settings } from './settings.js';
import { isTerminal } from './standard-streams.js';

export interface Check extends Target {
  readonly shown: ByteString;
  /** Where the file is, or should be, if `shown` does not say so. */
  readonly path?: ByteString | undefined;
  readonly expected: string;
  /**
   * Whether `md5sum` would check this same file. If so, the printed line has to match `md5sum`'s.
   */
  readonly isGnu?: boolean;
  /** The file to check instead if this entry means standard input, and standard input is empty. */
  readonly orElse?: Check | undefined;
}

export interface CheckResult extends Verdict {
  readonly check: Check;
  /** The file's digest. A search for a multipart ETag does not compute it. */
  readonly md5?: string;
}

const WORDS = {
  ok: 'OK',
  mismatch: 'FAILED',
  missing: 'FAILED open or read',
  unreadable: 'FAILED open or read',
  unlisted: 'FAILED not listed',
};

interface FileOutcome {
  readonly status: keyof typeof WORDS;
  readonly md5?: string | undefined;
  readonly error?: unknown;
}

type Subject = Pick<Check, 'shown' | 'path' | 'isGnu'> & { readonly expected?: string };

export const outcomeOfError = (error: NodeJS.ErrnoException): FileOutcome => ({
  status: error.code === 'ENOENT' || error.code === 'ENOTDIR' ? 'missing' : 'unreadable',
  error,
});

export function printJsonOutcome({ shown, path, expected }: Subject, outcome: FileOutcome): void {
  const { status, md5, error } = outcome;
  printJson(shown, {
    path: path && textOfName(path),
    status,
    expected,
    md5,
    error: error ? reasonFor(error) : undefined,
  });
}

export function printOutcome(subject: Subject, outcome: FileOutcome, settings: Settings): void {
  const { verbosity, strict, json } = settings;
  const isOk = outcome.status === 'ok';
  if (verbosity === 'status' || (verbosity === 'quiet' && isOk)) return;
  if (json) {
    printJsonOutcome(subject, outcome);
    return;
  }
  const { shown, isGnu } = subject;
  const escaped = shown.includes('\n') ? `\\${escapeName(shown)}` : shown;
  // Scripts parse the lines that `md5sum` would print, so those keep their control characters,
  // unless the output is a terminal. All other lines are quoted.
  const isAsGnu = isGnu && (strict || isOk);
  const isUnsafe = (!isAsGnu || isTerminal(1)) && holdsControls(escaped);
  print(`${isUnsafe ? quoteName(shown) : escaped}: ${WORDS[outcome.status]}\n`);
}

/**
 * Names the file that a failed check was about. The listed name may be that of the intact original,
 * which someone might otherwise replace with the damaged copy.
 */
export function printPath({ shown, path }: Subject, verb: string, { verbosity }: Settings): void {
  if (path !== undefined && verbosity !== 'status')
    printError(`${quoteName(shown)}: the file that was ${verb} is ${quoteName(path)}`);
}

function describeSize(bytes: number): string {
  if (bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20} MiB`;
  return `${bytes} bytes`;
}

function describeSearch(
  { partSize, tried }: Required<Verdict>['search'],
  count: number,
  given?: number,
): string {
  if (partSize !== undefined) return `the ETag matches with parts of ${describeSize(partSize)}`;
  if (given !== undefined) {
    const fault = tried === 0 ? `do not make ${count}` : 'give another ETag';
    return `parts of ${describeSize(given)} ${fault}. Without --part-size the usual sizes are tried`;
  }
  if (tried === 0) return `it is too short for ${count} parts`;
  return `none of the ${tried} part sizes tried gives this ETag, which does not prove damage. If you know the size, give --part-size`;
}

export function printVerdict(
  { check, matches, md5, search }: CheckResult,
  settings: Settings,
): void {
  const { verbosity, partSize } = settings;
  printOutcome(check, { status: matches ? 'ok' : 'mismatch', md5 }, settings);
  // An audit passes a file that was renamed to another letter case, but does not hide the rename.
  const { shown, path } = check;
  if (!matches || (settings.audit.length > 0 && path && differInCase(shown, path)))
    printPath(check, 'read', settings);
  const count = search ? partCountOf(check.expected) : 0;
  if (search && count > 1 && verbosity !== 'status' && !(matches && verbosity === 'quiet')) {
    printError(`${quoteName(shown)}: ${describeSearch(search, count, partSize)}`);
  }
}
