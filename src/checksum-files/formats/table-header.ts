// Recognises the header of a table that has a column for MD5s.
import { type ByteString, wordCount } from '../text/byte-string.js';
import { findCutDigests } from '../text/digests.js';
import { labelsDigest, labelsName } from '../text/labels.js';
import { hasExtension } from '../text/paths.js';
import { ALIGNED, cellsOf } from './cells.js';

const SEPARATORS = ['\t', '|', ';', ',', ALIGNED];

/** Matches a word such as `md5` or `checksum`. This quick test spares most lines the others. */
const DIGEST_WORD = /md-?5|hash|sum|digest|tag|fixity|somme/i;
/** Matches a sentence or a field, which is no header: `Compare the checksum.` or `MD5:<tab>…`. */
const SENTENCE_OR_FIELD = /[:.!?]\s*$|^\s*[\w ]+:\t/;
/** Matches the mark that some tools put before a header: `# `, or hashdeep's `%%%% `. */
const HEADER_MARK = /^(%%%%|#+) ?/;
/**
 * Matches the end of a field's label or of a file name: `MD5:` or `md5.txt`, but not `file.md5`.
 */
const NOT_A_COLUMN = /:$|\.(?!md5|sum|hash)\w+$/;
/** Matches quoted labels with one space between them, as R writes them: `"file" "checksum"`. */
const QUOTED_AND_SPACED = /^"[^"]*"(?: "[^"]*")+$/;

export interface Header {
  readonly labels: ByteString[];
  readonly separator: string;
}

const isDigestColumn = (label: ByteString): boolean =>
  labelsDigest(label) && wordCount(label) <= 4 && !NOT_A_COLUMN.test(label);

function isHeader({ labels, separator }: Header): boolean {
  const isWide = labels.filter(Boolean).length > (separator === ALIGNED ? 2 : 1);
  if (!isWide || !labels.some(isDigestColumn)) return false;
  // A line such as `a.txt,MD5,` is not a header. It may be a row that has lost its digest.
  return (
    labels.some(labelsName) ||
    !labels.some((label) => hasExtension(label) && !isDigestColumn(label))
  );
}

/** Parses a line as a table's header. The caller has checked that the line holds no digest. */
export function readHeader(line: ByteString): Header | undefined {
  if (!DIGEST_WORD.test(line) || SENTENCE_OR_FIELD.test(line) || findCutDigests(line).length > 0)
    return undefined;
  // Jira doubles the bars of a header.
  const text = line.startsWith('||') ? line.split('||').join('|') : line.replace(HEADER_MARK, '');
  return (QUOTED_AND_SPACED.test(text) ? [' '] : SEPARATORS)
    .map((separator) => ({
      separator,
      labels: cellsOf(text, separator) ?? [],
    }))
    .find(isHeader);
}
