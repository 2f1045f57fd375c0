// A line without an MD5 may be an entry whose digest is cut short or gone. If it names a file that
// no entry covers, the list fails.

import { otherAlgorithmOf } from '../text/algorithms.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { findCutDigests } from '../text/digests.js';
import { withoutMarkup } from './cells.js';
import { readLine } from './patterns.js';

const BESIDE_A_NAME = '0x|(?:0x)?[0-9a-f.+-]+|md5|bytes|checksum(?: of)?|is|file';
const AT_THE_START = new RegExp(`^(?:${BESIDE_A_NAME})?(?:[ \\t,;|:=*("\`]|\xc2\xa0)+`, 'i');
const AT_THE_END = new RegExp(`[ \\t,;|:=()"\`]+(?:${BESIDE_A_NAME})?$`, 'i');

/** The text, and what is left of it each time that the pattern is cut off. */
function cutsOf(text: ByteString, pattern: RegExp): ByteString[] {
  const cuts = [text];
  for (let rest = text; cuts.length < 7 && pattern.test(rest); cuts.push(rest)) {
    rest = rest.replace(pattern, '');
  }
  return cuts;
}

/** What may be the name in such a line. */
export function namesBeside(text: ByteString): ByteString[] {
  const stumps = findCutDigests(text);
  const hasPlace = stumps.length > 0 || /([\t,;|]) ?\1/.test(text);
  // A name that stands alone, or after a bullet, is no entry.
  const isAlone = /^(?! [ *]\S)[ \t]*(?:[-*] +)?(?:[^\s,;|:=*()`]+|`[^`]*`)$/.test(text);
  const isText = text.length <= 1024 && !/[^\t -\xff]/.test(text);
  if (isAlone || !isText || (otherAlgorithmOf(text) && !hasPlace)) return [];
  const cuts = cutsOf(text, AT_THE_START).flatMap((cut) => cutsOf(cut, AT_THE_END));
  const hasCells = hasPlace || /md5[^ ]|\t.*\t|[,;]\S.*[,;]/i.test(text);
  const cells = hasCells ? text.replace(/^\s*[-*] /, '').split(/[\t,;|]| {2}|: | [-=>]+ /) : [];
  return cuts.slice(1).concat(
    cells.map((cell) => withoutMarkup(trimBlanks(cell)).replace(/^(["'])(.*)\1$/s, '$2')),
    stumps
      .map((stump) => readLine(stump))
      .flatMap((reading) => [reading?.name ?? '', reading?.fallback?.name ?? '']),
  );
}
