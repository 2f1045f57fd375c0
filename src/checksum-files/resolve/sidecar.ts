// A list that is called after the one file that it describes.

import type { Entry } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { baseName } from '../text/paths.js';

/** `a.iso.md5`, `a.iso.md5sum` or `a.iso.md5.txt` */
const SIDECAR_NAME = /^(.+)\.md5(?:sum|\.txt)?$/is;

/** The file that a list is called after, if any. */
export function subjectOf(list: ByteString): ByteString | undefined {
  return SIDECAR_NAME.exec(baseName(list))?.[1];
}

/** As `md5sum` and OpenSSL write it. */
export const namesInput = ({ name, found }: Entry): boolean =>
  trimBlanks(name) === '-' || (name === 'stdin' && !found);

/** Whether a list's only entry is a path to `subject` that does not exist here. */
export function meansSubject({ name, found }: Entry, subject: ByteString): boolean {
  return !found && baseName(trimBlanks(name)) === subject;
}
