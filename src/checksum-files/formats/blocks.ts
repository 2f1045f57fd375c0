// Records with a field on each line: labelled blocks, YAML items, and a name above or below its MD5.

import { type Emit, type Field, prose } from '../findings.js';
import { otherAlgorithmOf } from '../text/algorithms.js';
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { digestIn, findCutDigests, findDigests } from '../text/digests.js';
import { kindOf, labelsDigest, labelsName } from '../text/labels.js';
import { hasExtension } from '../text/paths.js';
import { BARE, HEADING, labelledField, TEXT, TITLE, unlabelledField } from './fields.js';
import { namesBeside } from './lost-digest.js';
import { hasName } from './name-fields.js';
import { digestFields } from './pairing.js';
import { emitRecord } from './records.js';

const MOST_LINES = 200;

interface Line extends Field {
  readonly line: number;
  readonly text: ByteString;
}

const mayHoldDigest = (text: ByteString): boolean =>
  findDigests(text).length > 0 || findCutDigests(text).length > 0;

const indentOf = (text: ByteString): number => text.search(/[^ ]/);

/** Whether it is neither a field nor a rule, and so may be a name that does not look like one. */
const isPlain = ({ label, value, text }: Line): boolean =>
  label === TEXT &&
  !labelsDigest(value) &&
  !/:[ \t]|^[\w ]+=|^#(?!#)|^[-=]{3}/.test(trimBlanks(text));

export class Blocks {
  private lines: Line[] = [];
  /** Set in DVC's files, where an MD5 outside `deps` and `outs` is that of the file's own text. */
  private isDvc = false;

  constructor(private readonly emit: Emit) {}

  /** `digest` is set if the line is a digest and no more. */
  take(text: ByteString, line: number, digest?: ByteString): void {
    if (/^(deps|outs):$/.test(text)) {
      this.isDvc = true;
      this.lines = this.lines.filter((each) => !/^md5:/.test(each.text));
    }
    if (this.isDvc && /^md5:/.test(text)) return;
    // Under a title, a line of hex is its digest, however short.
    const isCut =
      this.lines.some(({ label }) => label === TITLE) && /^(?=.*[a-f])[0-9a-f]{9,28}$/i.test(text);
    const bare = isCut ? text : digest;
    const field =
      labelledField(text) ??
      (bare === undefined ? unlabelledField(text) : { label: BARE, value: bare });
    const last = this.lines[this.lines.length - 1];
    // A label may have its digest on the next line.
    if (field.label === BARE && last?.value === '' && /md5|hash/.test(kindOf(last.label))) {
      this.lines[this.lines.length - 1] = { ...last, value: field.value, line };
      return;
    }
    if (this.isEndedBy(field, text)) this.end(field.label !== TITLE);
    this.lines.push({ ...field, line, text });
  }

  /** Whether the line starts the next record: a label comes again, or a new item or title begins. */
  private isEndedBy({ label, value }: Field, text: ByteString): boolean {
    const { lines } = this;
    if (lines.length > MOST_LINES) return true;
    if (this.leavesItem(text)) return true;
    if (label === TEXT) return false;
    const twin = lines.find((other) => other.label === label);
    // The same digest may come again in another spelling.
    if (twin) return twin.value === value || (digestIn(twin.value) ?? 0) !== digestIn(value);
    if (label !== TITLE && !/^ *- +\w+: /.test(text)) return false;
    if (this.hasDigest()) return this.isNamed(label === TITLE);
    return label === TITLE
      ? lines.some((other) => other.label === HEADING)
      : lines.some((other) => labelsName(other.label) && !/^ *- /.test(other.text));
  }

  /** Whether the block has a YAML item with a name, and this line is outside that item. */
  private leavesItem(text: ByteString): boolean {
    const at = this.lines.findIndex((each) => /^ *- [a-z_]+: /.test(each.text));
    if (at < 0 || !this.lines.slice(at).some(({ label }) => labelsName(label))) return false;
    const depth = indentOf(this.lines[at].text);
    // Bullets with one field each are a single record.
    const isItem =
      this.lines.slice(at).some((each) => indentOf(each.text) > depth) || /^ *\w+:$/.test(text);
    return isItem && indentOf(text) <= depth;
  }

  /** A name may stand apart from the block that it heads. */
  takeBlank(): void {
    if (this.hasDigest()) this.end();
  }

  /** `keepsLast` leaves a last plain line, and what follows it, to the block that it may head. */
  end(keepsLast = false): void {
    const { lines } = this;
    if (lines.length === 0) return;
    const fields = this.fields();
    const last = lines[lines.length - 1];
    const used = fields.map(({ line }) => line);
    const from = lines.map(isPlain).lastIndexOf(true);
    this.lines =
      keepsLast && from > 0 && lines.slice(from).every(({ line }) => !used.includes(line))
        ? lines.splice(from)
        : [];
    const [first] = digestFields(fields) as Line[];
    const isHeaded = lines.some(({ label }) => label === HEADING) && /^certutil/i.test(last.text);
    if (!first && isHeaded) fields.push({ ...lines[0], label: BARE, value: '' });
    const isLooselyNamed = lines.some(
      (each) => each.label === TEXT && fields.some(({ line }) => line === each.line),
    );
    const isRecord = emitRecord(first?.line ?? lines[0].line, fields, (finding) =>
      this.emit(
        isLooselyNamed && finding.kind === 'entry'
          ? { ...finding, kind: 'candidate', layout: 'block', isDoubtful: false }
          : finding,
      ),
    );
    for (const each of lines) {
      const isUsed =
        isRecord &&
        fields.some(
          ({ line, label }) => line === each.line && (labelsName(label) || labelsDigest(label)),
        );
      if (isUsed || /^#/.test(each.text)) continue;
      const algorithm = otherAlgorithmOf(each.text);
      this.emit(
        prose(each.line, {
          algorithm,
          names: isRecord && each.label !== TEXT ? [] : namesBeside(each.text),
        }),
      );
    }
  }

  private hasDigest(): boolean {
    return digestFields(this.lines).some(({ value }) => value !== '');
  }

  private isNamed(countsPlainLine: boolean): boolean {
    const isPlainLine = ({ line }: Line): boolean =>
      this.lines.some((each) => each.line === line && each.label === TEXT);
    return this.fields().some(
      (field) => labelsName(field.label) && (countsPlainLine || !isPlainLine(field)),
    );
  }

  /** The labelled lines, and the best of the others as the name if there is none. */
  private fields(): Line[] {
    const { lines } = this;
    const hasValue = lines.some(
      ({ label, value }) => (labelsName(label) || label === TITLE) && value !== '',
    );
    // With no value and no name, it is the heading of a section.
    const labelled = lines.filter(
      ({ label, value }) =>
        label !== TITLE && label !== TEXT && (value !== '' || (hasValue && labelsDigest(label))),
    );
    const [digest] = digestFields(labelled) as Line[];
    // A title says better than a URL what the file is called.
    if (!digest || hasName(labelled.filter(({ label }) => kindOf(label) !== 'url')))
      return labelled;
    // As in `Checksums: see below`.
    if (!hasValue && digest.label !== BARE && !mayHoldDigest(digest.text)) return [];
    const name =
      lines.find(({ label }) => label === TITLE) ??
      (hasName(labelled) ? undefined : this.plainNameOf(digest));
    return name ? labelled.concat({ ...name, label: 'file' }) : labelled;
  }

  /** The nearest plain line above, if no gap lies between. A bare digest's may also be below it. */
  private plainNameOf(digest: Line): Line | undefined {
    const { lines } = this;
    const at = lines.indexOf(digest);
    // Under a label that is not known, a value may still look like a file's name.
    const valued = lines.flatMap((each) => {
      const [, label, value] = /^[\s-]*([\w ]+?) *[:=]\s*([^:@]+)$/.exec(each.text) ?? [];
      return value && kindOf(label) === 'unknown' && hasExtension(value)
        ? [{ ...each, value }]
        : [];
    });
    if (valued.length === 1) return valued[0];
    const isBare = digest.label === BARE;
    const near = lines.filter(
      (each, n) =>
        isPlain(each) && each.line - digest.line === n - at && !(isBare && /^#/.test(each.text)),
    );
    return (
      near.filter(({ line }) => line < digest.line).pop() ??
      near.find(({ line }) => isBare && line === digest.line + 1)
    );
  }
}
