// The rules for a sidecar: a list that is named after the one file it describes, such as a.iso.md5.
import { type Entry, hasDigest, type Nameless, type Resolved } from '../findings.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { baseName } from '../text/paths.js';
import type { Files } from './resolver.js';

/**
 * Matches a sidecar's name, and captures its file's: `a.iso.md5`, `a.iso.md5sum` or
 * `a.iso.md5.txt`.
 */
const SIDECAR_NAME = /^(.+)\.md5(?:sum|\.txt)?$/is;

/** Where a list is, for the rules that depend on that. */
export interface ListPlace {
  readonly path: ByteString;
  /** Whether it lies in the folder whose files are checked. */
  isBesideFiles(): boolean;
  /** Whether something is piped in. A socket may or may not bring anything. */
  hasInput?(): boolean | 'perhaps';
}

/** The file that a list is called after, if any. */
export const subjectOf = (list: ByteString): ByteString | undefined =>
  SIDECAR_NAME.exec(baseName(list))?.[1];

/** Whether an entry names standard input, which `md5sum` writes as `-` and OpenSSL as `stdin`. */
const namesInput = ({ name, found }: Entry): boolean =>
  trimBlanks(name) === '-' || (name === 'stdin' && !found);

/** Holds the first entry back until it is known whether it is the only one. */
export class Sidecar {
  private first: Entry | Nameless | undefined;
  private count = 0;

  constructor(
    private readonly subject: ByteString,
    private readonly place: ListPlace,
    private readonly files: Files,
  ) {}

  pass(findings: Resolved[], isLast: boolean): Resolved[] {
    const passed: Resolved[] = [];
    for (const finding of findings) {
      if (hasDigest(finding) && ++this.count === 1) {
        this.first = finding;
        continue;
      }
      if (this.first && this.count > 1) passed.push(this.release());
      passed.push(finding);
    }
    if (isLast && this.first) passed.push(this.resolveOnly(this.release()));
    return passed;
  }

  private release(): Entry | Nameless {
    const first = this.first as Entry | Nameless;
    this.first = undefined;
    return first;
  }

  private resolveOnly(only: Entry | Nameless): Entry {
    const { subject, place } = this;
    const meant: Entry = {
      ...only,
      kind: 'entry',
      name: subject,
      found: this.files.find(subject),
      isGnu: false,
    };
    if (only.kind === 'nameless') return meant;
    if (!meant.found || !place.isBesideFiles()) return only;
    // It may be a path to the subject on the machine that made the list.
    if (!namesInput(only))
      return !only.found && baseName(trimBlanks(only.name)) === subject ? meant : only;
    const hasInput = only.name === '-' && place.hasInput?.();
    if (hasInput === 'perhaps') return { ...only, ifInputIsEmpty: meant };
    return hasInput ? only : meant;
  }
}
