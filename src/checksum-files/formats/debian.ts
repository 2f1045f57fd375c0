// Debian's indexes and source packages, whose lines look like `md5sum`'s with a size in the middle.
import { type ByteString, trimBlanks } from '../text/byte-string.js';

/** Matches the heading above Debian's MD5s: `MD5Sum:` or `Files:`. */
const SECTION_HEADING = /^(MD5Sum|Files):\s*$/i;
/** Matches an indented digest, a size and a name: ` 9001…   135 a.txt`. */
const SIZED_LINE = /^ \S+ +\d+ \S/;
/**
 * Matches the size before a name, with the section and priority of a .changes file:
 * `135 utils optional `.
 */
const SIZE_AND_PRIORITY = /^\d+ (?:[\w/+-]+ (?:optional|extra|standard|important|required|-) )?/;

export const startsDebianSection = (text: ByteString): boolean => SECTION_HEADING.test(text);

/** Returns the file name in a line of such a section. `name` is what `md5sum` would take for it. */
export const debianName = (text: ByteString, name: ByteString): ByteString | undefined =>
  SIZED_LINE.test(text) ? trimBlanks(name).replace(SIZE_AND_PRIORITY, '') : undefined;
