// Reads a list line by line. Each line is a line of `md5sum`, a row of a table, a name with an MD5,
// or part of a block.
import {
  CAUSES,
  type Emit,
  entryOf,
  type Field,
  type Finding,
  type FormatReader,
  fault,
  malformed,
  prose,
} from '../findings.js';
import { algorithmIn, otherAlgorithmOf } from '../text/algorithms.js';
import { type ByteString, trimBlanks, wordCount } from '../text/byte-string.js';
import { type DigestMatch, findDigests } from '../text/digests.js';
import { isOfKind, kindOf, labelsDigest, labelsIdentifier } from '../text/labels.js';
import { looksLikePath, unescapeName } from '../text/paths.js';
import { Blocks } from './blocks.js';
import { debianName, startsDebianSection } from './debian.js';
import { labelledField, sidewaysField } from './fields.js';
import { entryOfGnuLine, type GnuEntry, GnuReader } from './gnu-line.js';
import { HeadlessTable } from './headless.js';
import { inlineFields } from './inline-records.js';
import { MAX_FREE_LINE_LENGTH, type ParsedLine, readLine } from './line-layouts.js';
import { emitRecord } from './records.js';
import { Table } from './table.js';
import { readHeader } from './table-header.js';
import { YamlKeys } from './yaml-keys.js';

const MAX_HEADER_LENGTH = 2 ** 16;

const ODD_BLANK = '(?:\xc2\xa0|\xe2\x80[\x80-\x8f\xaf]|\xe3\x80\x80|\xef\xbc\x9a)';
/**
 * Matches a digest with the blanks of web pages and word processors, such as no-break spaces,
 * around it.
 */
const ODD_BLANKS = new RegExp(
  `((?: ?${ODD_BLANK}){0,8})(?=\\w*\\d)(\\w{29,35})((?: ?${ODD_BLANK}){0,8})`,
  'i',
);
/** Matches the two or three bytes of each such blank. */
const UTF8_CHARACTERS = /[\xc2-\xef][\x80-\xbf]+/g;
/**
 * Matches a leading backslash, or the first byte of such a blank. Other lines are left as they are.
 */
const MAY_NEED_TIDYING = /^\\|[\xc2\xe2\xe3\xef]/;
/** Matches a line whose name is escaped as `md5sum` does it: `\kAFQmDzST7DWlj99KOF/cg==  a\nb`. */
const ESCAPED_LINE = /^\\(?:[\w+/=-]{22,40} |MD5 )/;
/** Matches a tab that does not separate cells: an indent, or the one in `MD5:<tab>`. */
const TAB_OF_LAYOUT = /^[ \t]+$|(?:md5|[:=])[ \t]+$/i;
/** Matches a separator at the end of the text before a digest, with any quote: `,"`. */
const SEPARATOR_BEFORE = /([,;|\t])[ "`]*(?:md5:)?$/;
/** Matches a separator and the start of another cell after a digest: `",a`. */
const SEPARATOR_AFTER = /^[ "`]*([,;|\t])[ \t]*\S/;
/** Matches hex that spaces have split in two, such as `900150983cd24fb0 d6963f7d28e17f72`. */
const SPLIT_HEX = /^[0-9a-f]+ +[0-9a-f]+$/i;
/** Matches a comment that cannot be a row, such as `; made on Windows` or `# release`. */
const COMMENT_IN_TABLE = /^(;[^;]*$|#+ )/;
/** Matches the start of a line whose digest is commented out: `# old: 9001…` or `#9001…  a.txt`. */
const COMMENT_WITH_DIGEST = /^[#;]+( |$|[0-9a-f]{32}(?!;)|MD5)/i;
/** Matches the start of a comment, such as `;note` or `#note`, but not Markdown's `## Heading`. */
const COMMENT = /^;|^#(?!#* )/;
/**
 * Matches a line that is spaced exactly as `md5sum` writes it: `9001…  a.txt` or `9001… *a.txt`.
 */
const USUAL_GNU_LINE = /^\S+ [ *]\S/;
/** Matches a line of `md5sum` that is marked as code, such as `<code>9001…  a.txt</code>`. */
const MARKED_UP_GNU_LINE =
  /^[ \t]*(?:[-*] )?(?:`|<code>)([0-9a-f]{32}) [ *]([^`]+?)(?:`|<\/code>)(?:<br>| *)$/i;
/** Matches a gap between two columns, as in `a.txt  135` or `a.txt | 135`. */
const COLUMN_GAP = /\t| {2}| \| /;
/** Matches the punctuation around a heading, such as `## ` and `:` in `## SHA256:`. */
const HEADING_MARKS = /^[\s#*=-]+|[\s:*=-]+$/g;
/**
 * Matches the words beside an algorithm in a heading, such as ` checksums` in `SHA256 checksums`.
 */
const WORDS_AROUND_ALGORITHM = /[ -]?(?:check)?sums?$|^checksums-| hashes$/i;
/** Matches a word that is a file's name as often as it is a label, such as `NOTES`. */
const COMMON_FILE_NAME = /^(notes?|description|version)$/i;
/** Matches blanks and numbers, which differ between lines of one layout. */
const BLANKS_AND_NUMBERS = /[ \t]+|\b\d[\d,.]*/g;
/** Matches the blanks and punctuation between words, as in `see (a.txt), "b.txt"`. */
const BETWEEN_WORDS = /[\s,;:=()"'`*]+/;

const startsLikeComment = (text: ByteString): boolean => text[0] === '#' || text[0] === ';';
const asSpaces = (blanks: ByteString): ByteString => blanks.replace(UTF8_CHARACTERS, ' ');

function tidied(text: ByteString): ByteString {
  if (!MAY_NEED_TIDYING.test(text)) return text;
  const unescaped = ESCAPED_LINE.test(text) ? unescapeName(text.slice(1)) : undefined;
  return (unescaped ?? text).replace(
    ODD_BLANKS,
    (_, before, digest, after) => asSpaces(before) + digest + asSpaces(after),
  );
}

/** Returns the separator of cells that stands right beside the digest, if there is one. */
const separatorOf = ({ before, after }: DigestMatch): string | undefined =>
  SEPARATOR_BEFORE.exec(before.slice(-200).replace(TAB_OF_LAYOUT, ''))?.[1] ??
  SEPARATOR_AFTER.exec(after)?.[1];

/** Whether a line with a digest in it is just this field, and not a name with its digest. */
function isWholeValue({ label, value }: Field, { digest }: DigestMatch): boolean {
  const isDigestLabel = labelsDigest(label) && !label.includes(' ');
  if (wordCount(value) > 1)
    return isDigestLabel && digest === undefined && SPLIT_HEX.test(trimBlanks(value));
  if (labelsDigest(label)) return isDigestLabel;
  return (
    digest === undefined ||
    isOfKind(label, 'url', 'other hash') ||
    !value.toLowerCase().includes(digest)
  );
}

/** Whether the words before the digest say that it is something else, as `Build number:` does. */
const labelsOtherThing = ({ name, layout }: ParsedLine): boolean =>
  layout === 'name first' &&
  !looksLikePath(name) &&
  kindOf(name) === 'remark' &&
  !COMMON_FILE_NAME.test(name);

const gapAfter = (name: ByteString, { before }: DigestMatch): string =>
  before.slice(before.indexOf(name) + name.length).replace(BLANKS_AND_NUMBERS, '');

/** Classifies a line whose digest is mistyped, is one of several, or has no clear name. */
function findingOfUnreadable(
  text: ByteString,
  line: number,
  matches: DigestMatch[],
  parsed: ParsedLine | undefined,
): Finding {
  const names = (): ByteString[] => text.split(BETWEEN_WORDS).concat(parsed?.name ?? []);
  const isMistyped = matches.length === 1 && matches[0].digest === undefined;
  if (parsed ? labelsOtherThing(parsed) : isMistyped) return malformed(line, { names });
  const cause = isMistyped ? CAUSES.digest : CAUSES.pairing;
  const isLikeEntry = parsed && (parsed.layout !== 'name first' || looksLikePath(parsed.name));
  return isLikeEntry ? fault(line, cause) : { kind: 'suspect', line, cause, names };
}

export class LineFormat implements FormatReader {
  private readonly keys = new YamlKeys();
  private readonly blocks: Blocks;
  private readonly headless: Record<string, HeadlessTable> = {};
  private table: Table | undefined;
  /** What the last heading such as `MD5Sum:` or `XXH128` announced. */
  private section: 'debian' | 'md5' | 'other hash' | undefined;

  constructor(
    private readonly emit: Emit,
    private readonly gnu = new GnuReader(),
  ) {
    this.blocks = new Blocks(emit);
    for (const separator of [',', ';', '|', '\t'])
      this.headless[separator] = new HeadlessTable(separator, emit);
  }

  take(text: ByteString, line: number): void {
    if (this.table?.isInsideCell) this.table.take(text, line, true);
    else if (text.length < 80 && trimBlanks(text) === '') this.takeBlank(text, line);
    else this.takeFilled(text, line);
  }

  end(): void {
    this.endTable();
    this.blocks.end();
    for (const table of Object.values(this.headless)) table.end();
  }

  private takeBlank(text: ByteString, line: number): void {
    if (text !== '') this.emit(prose(line));
    if (this.table && !this.table.takeBlank()) this.endTable();
    this.blocks.takeBlank();
  }

  private takeFilled(text: ByteString, line: number): void {
    this.keys.note(text);
    if (this.takeMarkedUpGnu(text, line)) return;
    const gnu = this.gnu.read(text);
    const isSurelyGnu = gnu && !this.table && gnu.name.trim() !== '';
    const matches = isSurelyGnu ? [] : findDigests(tidied(text));
    if (!isSurelyGnu && this.takeAsTable(text, line, matches.length > 0, gnu)) return;
    if (gnu) this.takeGnu(gnu, text, line);
    else if (text.length <= MAX_FREE_LINE_LENGTH) this.takeFreeLine(text, line, matches);
    else this.emit(matches.length > 0 ? fault(line, CAUSES.pairing) : malformed(line));
  }

  private takeMarkedUpGnu(text: ByteString, line: number): boolean {
    const [, digest, name] = MARKED_UP_GNU_LINE.exec(text) ?? [];
    if (digest === undefined) return false;
    this.blocks.end();
    this.emit(entryOf(line, digest.toLowerCase(), name));
    return true;
  }

  /** Returns whether the line is a header or a row. */
  private takeAsTable(
    text: ByteString,
    line: number,
    holdsDigest: boolean,
    gnu: GnuEntry | undefined,
  ): boolean {
    const sideways = this.table?.namesFiles ? undefined : sidewaysField(text);
    if (sideways) this.blocks.take(sideways, line);
    if (sideways || (!holdsDigest && this.takeHeader(text, line))) return true;
    // A line that could be a row is given to the table, unless it is exactly as `md5sum` writes it.
    const isUsualGnu = gnu && USUAL_GNU_LINE.test(text) && !COLUMN_GAP.test(gnu.name);
    if (isUsualGnu || (!holdsDigest && COMMENT_IN_TABLE.test(text))) return false;
    return this.table?.take(text, line, holdsDigest) === true;
  }

  private takeHeader(text: ByteString, line: number): boolean {
    const header = text.length < MAX_HEADER_LENGTH ? readHeader(text) : undefined;
    if (!header) return false;
    const table = new Table(header, this.emit);
    if (table.namesFiles) this.end();
    else if (this.table?.isProven || this.table?.namesFiles) return false;
    // A table without names may belong to the title above it, so the block stays open.
    else this.endTable();
    this.table = table;
    if (!startsLikeComment(text)) this.emit(prose(line));
    return true;
  }

  private endTable(): void {
    this.table?.end();
    this.table = undefined;
  }

  private takeGnu(gnu: GnuEntry, text: ByteString, line: number): void {
    this.blocks.end();
    const sized = this.section === 'debian' ? debianName(text, gnu.name) : undefined;
    this.emit(
      sized === undefined ? entryOfGnuLine(gnu, text, line) : entryOf(line, gnu.digest, sized),
    );
  }

  private takeFreeLine(text: ByteString, line: number, matches: DigestMatch[]): void {
    if (matches.length === 0) this.noteSection(text);
    else if (COMMENT_WITH_DIGEST.test(text)) return;
    const fields = inlineFields(text);
    if (fields && emitRecord(line, fields, this.emit)) return;
    if (matches.length > 0) this.takeDigests(text, line, matches);
    else this.takeWords(text, line);
  }

  private noteSection(text: ByteString): void {
    const heading = text.replace(HEADING_MARKS, '').replace(WORDS_AROUND_ALGORITHM, '');
    this.section = startsDebianSection(text) ? 'debian' : (algorithmIn(heading) ?? this.section);
  }

  private takeWords(text: ByteString, line: number): void {
    const isComment = COMMENT.test(text);
    // A semicolon starts a comment, or a row whose first cell is empty.
    const tables = isComment ? [this.headless[text[0]]] : Object.values(this.headless);
    if (tables.some((table) => table?.hasLostDigest(text))) this.emit(fault(line, CAUSES.digest));
    else if (!isComment) this.blocks.take(text, line);
  }

  private takeDigests(text: ByteString, line: number, all: DigestMatch[]): void {
    const parsedLines = all.map(readLine);
    const matches = all.filter((_, n) => parsedLines[n]?.layout !== 'other');
    const [match = all[0]] = matches;
    const parsed = parsedLines[all.indexOf(match)];
    const field = parsed?.layout === 'tagged' ? undefined : labelledField(text);
    if (parsed?.layout === 'nameless' || (field && isWholeValue(field, match))) {
      this.blocks.take(text, line, match.digest ?? text);
    } else if (parsed?.layout === 'other') {
      this.emit(prose(line, { algorithm: otherAlgorithmOf(text), names: () => [parsed.name] }));
    } else if (parsed?.layout === 'tagged' || !this.takeAsHeadless(text, line, match)) {
      this.takeNamedDigest(text, line, matches, parsed);
    }
  }

  /** Returns whether the line is a row of a table without a header. */
  private takeAsHeadless(text: ByteString, line: number, match: DigestMatch): boolean {
    const separator = separatorOf(match);
    if (!separator) return false;
    this.blocks.end();
    if (this.headless[separator].take(text, line)) return true;
    if (!match.digest) this.emit(fault(line, CAUSES.digest));
    return !match.digest;
  }

  private takeNamedDigest(
    text: ByteString,
    line: number,
    matches: DigestMatch[],
    parsed: ParsedLine | undefined,
  ): void {
    const isRemark = !parsed || labelsOtherThing(parsed);
    if (!isRemark) this.blocks.end();
    const digest = matches.length === 1 ? matches[0].digest : undefined;
    if (!parsed || !digest) {
      this.emit(findingOfUnreadable(text, line, matches, parsed));
      return;
    }
    const { name, layout, fallback } = parsed;
    const isComment = startsLikeComment(text) && !looksLikePath(name);
    const isDoubtful = isRemark || isComment || this.section === 'other hash';
    const named = { line, digest, name, fallback: () => fallback, keys: this.keys.folders() };
    const isKey =
      layout === 'name first' &&
      !isComment &&
      this.section !== 'other hash' &&
      !labelsIdentifier(name);
    const gap = isKey ? gapAfter(name, matches[0]) : undefined;
    if (layout === 'tagged' && !isDoubtful) this.emit({ kind: 'entry', ...named });
    else this.emit({ kind: 'candidate', ...named, layout, isDoubtful, gap });
  }
}
