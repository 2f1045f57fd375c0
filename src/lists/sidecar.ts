// A list that is called after the one file that it describes.
import type { Entry } from './findings.js';
import type { Name } from './names.js';
import { baseOf, trimName } from './names.js';

/** `NAME` for `NAME.md5`, `NAME.md5sum` and `NAME.md5.txt`. */
export function subjectOf(list: Name): Name | undefined {
  return /^(.+)\.md5(?:sum|\.txt)?$/is.exec(baseOf(list))?.[1];
}

/** As `md5sum` and OpenSSL write it. */
export const namesInput = ({ name, found }: Entry): boolean =>
  trimName(name ?? '') === '-' || (name === 'stdin' && !found);

/** Whether a list's only entry has no name, or a path to `subject` that does not exist here. */
export function meansSubject({ name, found }: Entry, subject: Name): boolean {
  return name === undefined || (!found && baseOf(trimName(name)) === subject);
}
