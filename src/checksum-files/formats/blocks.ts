// Records with a field on each line: labelled blocks, YAML items, and a name above or below its MD5.
// This file finds where one block ends and the next begins.
import { type Emit, type Field, prose, setAside } from '../findings.js';
import { OTHER_ALGORITHM, otherAlgorithmOf } from '../text/algorithms.js';
import type { ByteString } from '../text/byte-string.js';
import { digestIn, haveSameDigest } from '../text/digests.js';
import { isOfKind, labelsDigest, labelsName } from '../text/labels.js';
import {
  type BlockLine,
  fieldsOfBlock,
  isLooseName,
  isPlain,
  withUnknownFields,
} from './block-record.js';
import { BARE, HEADING, labelledField, TEXT, TITLE, unlabelledField } from './fields.js';
import { namesBeside } from './lost-digest.js';
import { digestFields, isFilled } from './pairing.js';
import { readRecord } from './records.js';
import { indentOf } from './yaml-keys.js';

const MAX_LINES = 200;

/**
 * Matches a line of hex that is too short for an MD5. Under a title, it is a digest that was cut
 * off.
 */
const CUT_HEX_LINE = /^(?=.*[a-f])[0-9a-f]{9,28}$/i;
/** Matches a field that starts with a bullet, such as `- Path: a.txt`. */
const BULLET_FIELD = /^ *- +\w+: /;
/** Matches the first line of a YAML item, whose key is in lower case: `- path: a.txt`. */
const YAML_ITEM = /^ *- [a-z_]+: /;
/** Matches a YAML key with no value on its line, such as `outs:`. */
const YAML_KEY = /^ *\w+:$/;
/** Matches the dash that starts an item of a list. */
const BULLET = /^ *- /;
/** Matches certutil's heading for another algorithm, such as `SHA256 hash of a.txt:`. */
const OTHER_HEADING = new RegExp(`^(${OTHER_ALGORITHM})[ -]hash .*:$`, 'i');
/** Matches a line that has only hex digits and spaces. */
const HEX_LINE = /^[0-9a-f ]+$/i;
/** Matches the line that ends certutil's output: `CertUtil: -hashfile command completed…`. */
const CERTUTIL_FOOTER = /^certutil/i;

/** In DVC's files, an MD5 outside `deps` and `outs` is that of the file's own text. */
const isDvcStageDigest = (text: ByteString): boolean => text.startsWith('md5:');

export class Blocks {
  private lines: BlockLine[] = [];
  private isDvc = false;
  private otherHeading: { readonly algorithm: string; readonly line: number } | undefined;

  constructor(private readonly emit: Emit) {}

  /** Takes the next line. `digest` is set if the line holds a digest and nothing else. */
  take(text: ByteString, line: number, digest?: ByteString): void {
    if (text === 'deps:' || text === 'outs:') {
      this.isDvc = true;
      for (const each of this.lines) this.skipsStageDigest(each.text, each.line);
      this.lines = this.lines.filter((each) => !isDvcStageDigest(each.text));
    }
    if (this.skipsStageDigest(text, line) || this.skipsWrappedDigest(text, line)) return;
    const bare = CUT_HEX_LINE.test(text) && this.has(TITLE) ? text : digest;
    const field =
      labelledField(text) ??
      (bare === undefined ? unlabelledField(text) : { label: BARE, value: bare });
    const last = this.lines[this.lines.length - 1];
    // A label may have its digest on the next line.
    if (
      field.label === BARE &&
      last?.value === '' &&
      isOfKind(last.label, 'md5', 'hash', 'other hash')
    ) {
      this.lines[this.lines.length - 1] = { ...last, value: field.value, line };
      return;
    }
    if (this.isEndedBy(field, text)) this.end(field.label !== TITLE);
    this.lines.push({
      label: field.label,
      value: field.value,
      line,
      text,
      startsItem: YAML_ITEM.test(text),
    });
  }

  /** A blank line ends a block only if that has a digest, since a name may stand apart above it. */
  takeBlank(): void {
    if (this.hasDigest()) this.end();
  }

  /**
   * Emits the current block. With `keepsLast`, a trailing plain line and the lines after it are
   * kept for the next block, since that line may be the next file's name.
   */
  end(keepsLast = false): void {
    const { lines } = this;
    if (lines.length === 0) return;
    const fields = fieldsOfBlock(lines);
    const [digest] = digestFields(fields) as BlockLine[];
    const isCertutils = this.has(HEADING) && CERTUTIL_FOOTER.test(lines[lines.length - 1].text);
    this.lines = keepsLast ? lines.splice(this.startOfNext(fields)) : [];
    if (!digest && isCertutils) fields.push({ ...lines[0], label: BARE, value: '' });
    const findings = readRecord((digest ?? lines[0]).line, withUnknownFields(fields, lines));
    const isLooselyNamed = fields.some((field) => isLooseName(field, lines));
    for (const finding of findings ?? []) {
      const isCandidate = isLooselyNamed && finding.kind === 'entry';
      this.emit(
        isCandidate
          ? { ...finding, kind: 'candidate', layout: 'block', isDoubtful: false }
          : finding,
      );
    }
    this.emitOtherLines(lines, findings && fields);
  }

  private skipsStageDigest(text: ByteString, line: number): boolean {
    const isSkipped = this.isDvc && isDvcStageDigest(text);
    if (isSkipped) this.emit(setAside(line, text));
    return isSkipped;
  }

  /**
   * Skips the lines of another algorithm's digest. If a longer digest is wrapped, 32 of its digits
   * would look like an MD5.
   */
  private skipsWrappedDigest(text: ByteString, line: number): boolean {
    const isPart = this.otherHeading?.line === line - 1 && HEX_LINE.test(text);
    const algorithm = isPart ? this.otherHeading?.algorithm : OTHER_HEADING.exec(text)?.[1];
    this.otherHeading = algorithm ? { algorithm, line } : undefined;
    if (algorithm) this.emit(prose(line, { algorithm }));
    return algorithm !== undefined;
  }

  private emitOtherLines(lines: BlockLine[], record: BlockLine[] | undefined): void {
    const used = record?.filter(({ label }) => labelsName(label) || labelsDigest(label)) ?? [];
    for (const { line, label, text } of lines) {
      if (text.startsWith('#') || used.some((field) => field.line === line)) continue;
      const names = record && label !== TEXT ? undefined : () => namesBeside(text);
      this.emit(prose(line, { algorithm: otherAlgorithmOf(text), names }));
    }
  }

  private startOfNext(fields: BlockLine[]): number {
    const { lines } = this;
    let from = lines.length - 1;
    while (from > 0 && !isPlain(lines[from])) from--;
    const isUsed = fields.some(({ line }) => line >= lines[from].line);
    return from > 0 && !isUsed ? from : lines.length;
  }

  /** Whether the line starts the next record: a label comes again, or a new item or title begins. */
  private isEndedBy({ label, value }: Field, text: ByteString): boolean {
    const { lines } = this;
    if (lines.length > MAX_LINES || this.leavesItem(text) || this.repeatsItem(text)) return true;
    if (label === TEXT) return false;
    const earlier = lines.find((other) => other.label === label);
    // The same digest may come again in another spelling.
    if (earlier)
      return earlier.value === value || !digestIn(value) || !haveSameDigest(earlier.value, value);
    if (label !== TITLE && !BULLET_FIELD.test(text)) return false;
    if (this.hasDigest()) return this.isNamed(label === TITLE);
    if (label === TITLE) return this.has(HEADING);
    return lines.some((other) => labelsName(other.label) && !BULLET.test(other.text));
  }

  /** Whether the block has a YAML item with a name, and this line is outside that item. */
  private leavesItem(text: ByteString): boolean {
    const at = this.lines.findIndex((each) => each.startsItem);
    const item = at < 0 ? [] : this.lines.slice(at);
    if (!item.some(({ label }) => labelsName(label))) return false;
    const depth = indentOf(item[0].text);
    // Bullets with one field each are a single record.
    const isItem = item.some((each) => indentOf(each.text) > depth) || YAML_KEY.test(text);
    return isItem && indentOf(text) <= depth;
  }

  /** Whether the line starts a YAML item with the same key as the block's, which may be unknown. */
  private repeatsItem(text: ByteString): boolean {
    const start = YAML_ITEM.exec(text)?.[0];
    const at = start ? this.lines.findIndex((each) => each.text.startsWith(start)) : -1;
    if (at < 0) return false;
    // The item ends at the first line that is not indented below it.
    const rest = this.lines.slice(at);
    const end = rest.findIndex((each, n) => n > 0 && indentOf(each.text) <= indentOf(text));
    return digestFields(end < 0 ? rest : rest.slice(0, end)).some(isFilled);
  }

  private has(label: string): boolean {
    return this.lines.some((each) => each.label === label);
  }

  private hasDigest(): boolean {
    return digestFields(this.lines).some(({ value }) => value !== '');
  }

  private isNamed(countsLooseName: boolean): boolean {
    const { lines } = this;
    const names = fieldsOfBlock(lines).filter(({ label }) => labelsName(label));
    return names.some((field) => countsLooseName || !isLooseName(field, lines));
  }
}
