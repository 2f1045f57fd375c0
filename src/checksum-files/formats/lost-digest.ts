// A line without an MD5 may be an entry whose digest is cut short or gone. If it names a file that
// no entry covers, the list fails.
import { otherAlgorithmOf } from '../text/algorithms.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { findCutDigests } from '../text/digests.js';
import { insideQuotes, withoutMarkup } from './cells.js';
import { readLine } from './line-layouts.js';

const MAX_CUTS = 7;

const BESIDE_A_NAME = '0x|(?:0x)?[0-9a-f.+-]+|md5|bytes|checksum(?: of)?|is|file';
/** Matches one word and its punctuation that may stand before a name: `9001 *` or `MD5 (`. */
const BEFORE_NAME = new RegExp(`^(?:${BESIDE_A_NAME})?(?:[ \\t,;|:=*("\`]|\xc2\xa0)+`, 'i');
/** Matches punctuation and one word that may stand after a name: `) = ` or `: 9001`. */
const AFTER_NAME = new RegExp(`[ \\t,;|:=()"\`]+(?:${BESIDE_A_NAME})?$`, 'i');
/** Matches two separators with nothing between them, such as `,,`. */
const EMPTY_CELL = /([\t,;|]) ?\1/;
/** Matches a line that has only a name, and so never was an entry: `a.txt` or `- a.txt`. */
const NAME_ALONE = /^(?! [ *]\S)[ \t]*(?:[-*] +)?(?:[^\s,;|:=*()`]+|`[^`]*`)$/;
/** Matches a control character, such as a NUL or an escape. */
const CONTROL_CHARACTER = /[^\t -\xff]/;
/** Matches a line that seems to have several cells, such as `a,b,c` or `a.txt MD5:`. */
const HAS_CELLS = /md5[^ ]|\t.*\t|[,;]\S.*[,;]/i;
/** Matches the dash or star that starts an item of a list. */
const BULLET = /^\s*[-*] /;
/** Matches any usual gap between a name and a digest, such as `,`, `: ` or ` => `. */
const CELL_GAP = /[\t,;|]| {2}|: | [-=>]+ /;

/** Returns the text, and what is left of it each time that the pattern is cut off once more. */
function cutsOf(text: ByteString, pattern: RegExp): ByteString[] {
  const cuts = [text];
  for (let rest = text; cuts.length < MAX_CUTS && pattern.test(rest); cuts.push(rest)) {
    rest = rest.replace(pattern, '');
  }
  return cuts;
}

function cellsIn(text: ByteString): ByteString[] {
  const cells = text.replace(BULLET, '').split(CELL_GAP);
  return cells
    .map((cell) => withoutMarkup(trimBlanks(cell)))
    .map((cell) => insideQuotes(cell) ?? cell);
}

/** Returns every part of a line without an MD5 that could be a file name. */
export function namesBeside(text: ByteString): ByteString[] {
  if (text.length > 1024 || NAME_ALONE.test(text) || CONTROL_CHARACTER.test(text)) return [];
  const cutDigests = findCutDigests(text);
  const hasPlaceForDigest = cutDigests.length > 0 || EMPTY_CELL.test(text);
  if (otherAlgorithmOf(text) && !hasPlaceForDigest) return [];
  const cuts = cutsOf(text, BEFORE_NAME).flatMap((cut) => cutsOf(cut, AFTER_NAME));
  return cuts.slice(1).concat(
    hasPlaceForDigest || HAS_CELLS.test(text) ? cellsIn(text) : [],
    cutDigests
      .map(readLine)
      .flatMap((parsed) => [parsed?.name ?? '', parsed?.fallback?.name ?? '']),
  );
}
