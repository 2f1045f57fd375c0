// A list of lines. Each is GNU's, a row of a table, a line with a name and an MD5, or part of a block.

import { CAUSES, type Emit, type Field, fault, malformed, prose } from '../findings.js';
import { algorithmIn, otherAlgorithmOf } from '../text/algorithms.js';
import { type ByteString, trimBlanks, wordCount } from '../text/byte-string.js';
import { type DigestMatch, findDigests } from '../text/digests.js';
import { kindOf, labelsDigest } from '../text/labels.js';
import { looksLikePath, unescapeName } from '../text/paths.js';
import { Blocks } from './blocks.js';
import { labelledField, sidewaysField } from './fields.js';
import { type GnuEntry, GnuReader } from './gnu-line.js';
import { HeadlessTable } from './headless.js';
import {
  inlineFields,
  LONGEST_PATTERN,
  type Reading,
  readLine,
  withoutGnuColumns,
} from './patterns.js';
import { emitRecord } from './records.js';
import { Table } from './table.js';
import { readHeader } from './table-header.js';

/** The blanks of web pages and word processors, in UTF-8, where they stand beside a digest. */
const ODD = '(?:\xc2\xa0|\xe2\x80[\x80-\x8f\xaf]|\xe3\x80\x80|\xef\xbc\x9a)';
const ODD_BLANKS = new RegExp(`((?: ?${ODD}){0,8})(?=\\w*\\d)(\\w{29,35})((?: ?${ODD}){0,8})`, 'i');
const plain = (blanks: ByteString): ByteString => blanks.replace(/[\xc2-\xef][\x80-\xbf]+/g, ' ');

function tidied(text: ByteString): ByteString {
  if (!/^\\|[\xc2\xe2\xe3\xef]/.test(text)) return text;
  const escaped = /^\\(?:[\w+/=-]{22,40} |MD5 )/.test(text)
    ? unescapeName(text.slice(1))
    : undefined;
  return (escaped ?? text).replace(
    ODD_BLANKS,
    (_, a: ByteString, digest: ByteString, b: ByteString) => plain(a) + digest + plain(b),
  );
}

/** The separator that stands right beside the digest. */
const separatorOf = ({ before, after }: DigestMatch): string | undefined =>
  /([,;|\t])[ "`]*(?:md5:)?$/.exec(
    before.slice(-200).replace(/^[ \t]+$|(?:md5|[:=])[ \t]+$/i, ''),
  )?.[1] ?? /^[ "`]*([,;|\t])[ \t]*\S/.exec(after)?.[1];

/** Whether a line with a digest in it is just this field, and not a name with its digest. */
function isWholeValue({ label, value }: Field, { digest }: DigestMatch): boolean {
  if (wordCount(value) > 1)
    return (
      !label.includes(' ') &&
      labelsDigest(label) &&
      digest === undefined &&
      wordCount(value) === 2 &&
      /^[0-9a-f ]+$/i.test(value)
    );
  if (labelsDigest(label)) return !label.includes(' ');
  return (
    digest === undefined ||
    /url|other hash/.test(kindOf(label)) ||
    !value.toLowerCase().includes(digest)
  );
}

/** As in `Build number: …`, which labels the digest as something else. */
const labelsOtherThing = ({ name, layout }: Reading): boolean =>
  layout === 'name first' &&
  !looksLikePath(name) &&
  kindOf(name) === 'remark' &&
  !/^(notes?|description|version)$/i.test(name);

export class LineFormat {
  private readonly gnu = new GnuReader();
  private readonly blocks: Blocks;
  private readonly headless = new Map<string, HeadlessTable>();
  private table: Table | undefined;
  /** What the last heading such as `MD5Sum:` or `XXH128` announced. */
  private section: 'sized' | 'other hash' | undefined;

  constructor(private readonly emit: Emit) {
    this.blocks = new Blocks(emit);
    for (const separator of ',;|\t'.split(''))
      this.headless.set(separator, new HeadlessTable(separator, emit));
  }

  take(text: ByteString, line: number): void {
    const { table } = this;
    if (table?.isInsideCell) return void table.take(text, line, true);
    if (trimBlanks(text) === '' && text.length < 80) {
      if (text !== '') this.emit(prose(line));
      if (table && !table.takeBlank()) this.endTable();
      return void this.blocks.takeBlank();
    }
    const gnu = this.gnu.read(text);
    if (gnu && !table && gnu.name.trim() !== '') return void this.takeGnu(gnu, text, line);
    const tokens = findDigests(tidied(text));
    // A table that is turned on its side has a label and a value in each row.
    const sideways = table?.namesFiles ? undefined : sidewaysField(text);
    if (sideways) return void this.blocks.take(sideways, line);
    const labels = tokens.length === 0 && text.length < 2 ** 16 ? readHeader(text) : undefined;
    const header = labels && new Table(labels, this.emit);
    if (header && (header.namesFiles || !(table?.isProven || table?.namesFiles))) {
      // A table without names may belong to the title above it.
      if (header.namesFiles) this.end();
      else this.endTable();
      this.table = header;
      if (!/^[#;]/.test(text)) this.emit(prose(line));
      return;
    }
    const isComment = /^(;[^;]*$|#+ )/.test(text);
    // A table's own rows come first, but for `md5sum`'s usual lines.
    const isUsual = gnu && /^\S+ [ *]\S/.test(text) && !/\t| {2}| \| /.test(gnu.name);
    if (
      !isUsual &&
      !(isComment && tokens.length === 0) &&
      table?.take(text, line, tokens.length > 0)
    )
      return;
    if (gnu) this.takeGnu(gnu, text, line);
    else if (text.length > LONGEST_PATTERN)
      this.emit(tokens.length > 0 ? fault(line, CAUSES.pairing) : malformed(line));
    else if (tokens.length === 0) this.takeWords(text, line);
    else if (!/^[#;]+( |$|[0-9a-f]{32}(?!;)|MD5)/i.test(text)) this.takeDigests(tokens, text, line);
  }

  private endTable(): void {
    this.table?.end();
    this.table = undefined;
  }

  end(): void {
    this.endTable();
    this.blocks.end();
    for (const table of Array.from(this.headless.values())) table.end();
  }

  private takeGnu({ digest, name }: GnuEntry, text: ByteString, line: number): void {
    this.blocks.end();
    const isSized = this.section === 'sized' && /^ \S+ +\d+ \S/.test(text);
    if (isSized) {
      // Debian's .changes has a section and a priority after the size.
      return void this.emit({
        kind: 'entry',
        line,
        digest,
        name: trimBlanks(name).replace(
          /^\d+ (?:[\w/+-]+ (?:optional|extra|standard|important|required|-) )?/,
          '',
        ),
      });
    }
    const isPlain = !/[ \t]|^[-*=:|"'`]/.test(name);
    this.emit({
      kind: 'entry',
      line,
      digest,
      name,
      isGnu: true,
      fallback: isPlain ? undefined : () => withoutGnuColumns(text, name),
    });
  }

  private takeWords(text: ByteString, line: number): void {
    const heading = text
      .replace(/^[\s#*=-]+|[\s:*=-]+$/g, '')
      .replace(/[ -]?(?:check)?sums?$|^checksums-| hashes$/i, '');
    if (/^(MD5Sum|Files):\s*$/i.test(text)) this.section = 'sized';
    else if (algorithmIn(heading))
      this.section = algorithmIn(heading) === 'md5' ? undefined : 'other hash';
    const fields = inlineFields(text);
    if (fields && emitRecord(line, fields, this.emit)) return;
    if (/^;|^#(?!#* )/.test(text)) return;
    if (Array.from(this.headless.values()).some((table) => table.hasLostDigest(text)))
      this.emit(fault(line, CAUSES.digest));
    else this.blocks.take(text, line);
  }

  private takeDigests(tokens: DigestMatch[], text: ByteString, line: number): void {
    const fields = inlineFields(text);
    if (fields && emitRecord(line, fields, this.emit)) return;
    const readings = tokens.map((token) => readLine(token));
    const own = tokens.filter((_, n) => readings[n]?.layout !== 'other');
    const [token = tokens[0]] = own;
    const reading = readings[tokens.indexOf(token)];
    const field = labelledField(text);
    const isField = field && reading?.layout !== 'tagged' && isWholeValue(field, token);
    if (isField || reading?.layout === 'nameless')
      return void this.blocks.take(text, line, token.digest ?? text);
    if (reading?.layout === 'other')
      return void this.emit(
        prose(line, { algorithm: otherAlgorithmOf(text), names: [reading.name] }),
      );

    const separator = reading?.layout === 'tagged' ? undefined : separatorOf(token);
    if (separator) {
      this.blocks.end();
      if (this.headless.get(separator)?.take(text, line)) return;
      if (!token.digest) return void this.emit(fault(line, CAUSES.digest));
    }
    this.takeFreeLine(
      own.length === 1 ? token.digest : undefined,
      own.length > 1,
      reading,
      text,
      line,
    );
  }

  /** `digest` is undefined if it is mistyped, or one of several. */
  private takeFreeLine(
    digest: string | undefined,
    hasSeveral: boolean,
    reading: Reading | undefined,
    text: ByteString,
    line: number,
  ): void {
    const isRemark = !reading || labelsOtherThing(reading);
    if (!isRemark) this.blocks.end();
    if (reading && digest) {
      const { name, layout, fallback } = reading;
      const isDoubtful =
        isRemark || this.section === 'other hash' || (/^[#;]/.test(text) && !looksLikePath(name));
      const named = { line, digest, name, fallback: () => fallback };
      if (layout === 'tagged' && !isDoubtful) this.emit({ kind: 'entry', ...named });
      else this.emit({ kind: 'candidate', ...named, layout, isDoubtful });
    } else {
      const names = text.split(/[\s,;:=()"'`*]+/).concat(reading?.name ?? []);
      const cause = digest || hasSeveral ? CAUSES.pairing : CAUSES.digest;
      const isShaped =
        reading !== undefined && (reading.layout !== 'name first' || looksLikePath(reading.name));
      const isHarmless = reading ? isRemark : !digest && !hasSeveral;
      if (isHarmless) this.emit(malformed(line, { names }));
      else this.emit(isShaped ? fault(line, cause) : { kind: 'suspect', line, cause, names });
    }
  }
}
