// A list that is called after the one file that it describes.

import type { Entry } from '../findings.js';
import { type ByteString, baseName, trimBlanks } from '../text/byte-string.js';

/** `NAME` for `NAME.md5`, `NAME.md5sum` and `NAME.md5.txt`. */
export function subjectOf(list: ByteString): ByteString | undefined {
  return /^(.+)\.md5(?:sum|\.txt)?$/is.exec(baseName(list))?.[1];
}

/** As `md5sum` and OpenSSL write it. */
export const namesInput = ({ name, found }: Entry): boolean =>
  trimBlanks(name) === '-' || (name === 'stdin' && !found);

/** Whether a list's only entry is a path to `subject` that does not exist here. */
export function meansSubject({ name, found }: Entry, subject: ByteString): boolean {
  return !found && baseName(trimBlanks(name)) === subject;
}
