// Records with a field on each line: labelled blocks, YAML items, and a name above or below its MD5.
import { digestIn, otherAlgorithmOf, tokensIn } from '../digests.js';
import type { Emit, Field } from '../findings.js';
import { isEntry } from '../findings.js';
import { kindOf, labelsDigest, labelsName } from '../labels.js';
import type { Name } from '../names.js';
import { looksLikePath, trimName, wordCount } from '../names.js';
import { digestFields, emitRecord, hasName } from '../records.js';
import { unmarked } from './cells.js';
import { namesBeside } from './patterns.js';

/** Labels for lines that have none. A title names the file only if no labelled line does. */
const TITLE = 'title';
const TEXT = 'text';
const HEADING = 'file name';
const BARE = 'md5 value';

const MOST_LINES = 200;

interface Line extends Field {
  readonly line: number;
  readonly text: Name;
}

const FOREIGN = '\\(?[\x80-\xff]+';
const SMALL_WORDS =
  'of|for|file|von|datei|de|del|do|du|di|van|dla|av|fichier|archivo|arquivo|bestand|pliku|souboru|\\[\\w+\\]';
/** Words about the hash, then the name, and in some languages more words. */
const HEADING_PATTERN = `^(?:\\S+ )??\\S*(?:md5|hash)\\S* ((?:(?:\\S*(?:md5|hash|sum)[^\\s.]*|${SMALL_WORDS}|${FOREIGN}) )*)(.+?)(?:\\)|(?: ${FOREIGN})+)?$`;

/** The file in a heading such as certutil's `MD5 hash of NAME:`, in several languages. */
function nameInHeading(heading: Name): Name | undefined {
  // After a word such as "of", all that follows is the name.
  const [, plain] =
    /^(?:\S+ ){0,2}?\S*(?:md5|hash|sum)\S* (?:\[\w+\] )?(?:of|for|von)(?: file| Datei)? (.+)$/is.exec(
      heading,
    ) ?? [];
  const [, words, name] = new RegExp(HEADING_PATTERN, 'is').exec(heading) ?? [];
  if (plain || !name) return plain;
  return (words !== '' && !labelsDigest(name)) || looksLikePath(name) ? name : undefined;
}

/** Undefined unless it is `label: value`, with a label that tells of a name or a digest. */
export function labelledField(text: Name): Field | undefined {
  const [, label, written] =
    /^[ \t]*(?:[-*] +)?[*"]{0,2}([A-Za-z][\w ()-]{0,30}?)[*"]{0,2}[ \t]*[:=](?!\/\/|\\)\**(.*)$/s.exec(
      text,
    ) ?? [];
  if (label === undefined || /^(unknown|remark)$/.test(kindOf(label)) || wordCount(label) > 3)
    return undefined;
  if (trimName(written) === '' && nameInHeading(label)) return undefined;
  const value = unmarked(trimName(written));
  const [, , quoted] = /^(["'])(.*)\1,?$/s.exec(value) ?? [];
  return {
    label,
    value: quoted?.replace(value[0] === "'" ? /'(')/g : /\\(["\\])/g, '$1') ?? value,
  };
}

function unlabelledField(text: Name): Field {
  const bare = trimName(text).replace(/^(?:#+|[-*]) +/, '');
  const heading = trimName(bare.replace(/(?::|\xef\xbc\x9a)$/, ''));
  const named = heading === bare ? undefined : nameInHeading(heading);
  if (named) return { label: HEADING, value: named };
  const inner = heading
    .replace(/^\[([^\]]*)\]$|^"(.*)"$/s, '$1$2')
    .replace(/^'(.*)'$/s, (_, name: Name) => name.replace(/''/g, "'"));
  const value = unmarked(inner).replace(/ \([\d.,]+ ?(?:[kmg]i?b|bytes)\)$/i, '');
  const isName =
    /^#+ `/.test(text) || (looksLikePath(value) && !/: |:\/\//.test(value) && wordCount(value) < 9);
  return { label: isName ? TITLE : TEXT, value };
}

export class Blocks {
  private lines: Line[] = [];

  constructor(private readonly emit: Emit) {}

  /** `digest` is set if the line is a digest and no more. */
  take(text: Name, line: number, digest?: Name): void {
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
    if (this.isEndedBy(field, text)) this.end(labelsDigest(field.label));
    this.lines.push({ ...field, line, text });
  }

  /** Whether the line starts the next record: a label comes again, or a new item or title begins. */
  private isEndedBy({ label, value }: Field, text: Name): boolean {
    const { lines } = this;
    if (lines.length > MOST_LINES) return true;
    if (label === TEXT) return false;
    const twin = lines.find((other) => other.label === label);
    // The same digest may come again in another spelling.
    if (twin) return twin.value === value || (digestIn(twin.value) ?? 0) !== digestIn(value);
    if (label !== TITLE && !/^ *- +\w+: /.test(text)) return false;
    if (this.hasDigest()) return this.isNamed();
    return label === TITLE
      ? lines.some((other) => other.label === HEADING)
      : lines.some((other) => labelsName(other.label) && !/^ *- /.test(other.text));
  }

  /** A name may stand apart from the block that it heads. */
  takeBlank(): void {
    if (this.hasDigest()) this.end();
  }

  /** `keepsLast` leaves the last line to the digest that comes next, unless this block needs it. */
  end(keepsLast = false): void {
    const { lines } = this;
    if (lines.length === 0) return;
    const fields = this.fields();
    const last = lines[lines.length - 1];
    this.lines =
      keepsLast && last.label === TEXT && !fields.some(({ line }) => line === last.line)
        ? lines.splice(-1)
        : [];
    const [first] = digestFields(fields) as Line[];
    const isHeaded = lines.some(({ label }) => label === HEADING) && /^certutil/i.test(last.text);
    if (!first && isHeaded) fields.push({ ...lines[0], label: BARE, value: '' });
    const isLooselyNamed = lines.some(
      (each) => each.label === TEXT && fields.some(({ line }) => line === each.line),
    );
    const isRecord = emitRecord(first?.line ?? lines[0].line, fields, (finding) =>
      this.emit(isLooselyNamed && isEntry(finding) ? { ...finding, layout: 'block' } : finding),
    );
    for (const each of lines) {
      const isUsed =
        isRecord &&
        fields.some(
          ({ line, label }) => line === each.line && (labelsName(label) || labelsDigest(label)),
        );
      if (isUsed || /^#/.test(each.text)) continue;
      const algorithm = otherAlgorithmOf(each.text);
      this.emit({
        line: each.line,
        isProse: true,
        algorithm,
        names: algorithm || (isRecord && each.label !== TEXT) ? [] : namesBeside(each.text),
      });
    }
  }

  private hasDigest(): boolean {
    return digestFields(this.lines).some(({ value }) => value !== '');
  }

  private isNamed(): boolean {
    return this.fields().some(({ label }) => labelsName(label));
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
    if (!digest || hasName(labelled)) return labelled;
    // As in `Checksums: see below`.
    if (!hasValue && digest.label !== BARE && tokensIn(digest.text).length === 0) return [];
    const isBeside = ({ label, value, line, text }: Line, step: number): boolean =>
      label === TEXT &&
      line === digest.line + step &&
      !labelsDigest(value) &&
      !/: |^#|^-{3}/.test(trimName(text)) &&
      (digest.label === BARE || step < 0);
    const name =
      lines.find(({ label }) => label === TITLE) ??
      lines.find((each) => isBeside(each, -1)) ??
      lines.find((each) => isBeside(each, 1));
    return name ? labelled.concat({ ...name, label: 'file' }) : labelled;
  }
}
