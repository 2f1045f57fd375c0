// A safety net that does not depend on the format. Every MD5 in the text must belong to an entry,
// or have a label that says what else it is. So if a format's reader overlooks an MD5, the list
// fails and does not pass with a file unchecked.
import {
  CAUSES,
  type Entry,
  type Fault,
  fault,
  hasDigest,
  type Nameless,
  type Resolved,
  type SetAside,
} from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { type DigestPosition, digestPositions } from '../text/digests.js';
import { isOfKind } from '../text/labels.js';

/** How many different labels are kept until the end. */
const MAX_LABELS = 10_000;
/** How far ahead of an MD5 its label is looked for. */
const MAX_LABEL_DISTANCE = 200;

/** Matches the start of a line of `md5sum`, or of a comment. Neither needs accounting for. */
const GNU_LINE_OR_COMMENT = /^(?:\\?[0-9a-f]{32} |[#;])/i;
/**
 * Matches the last word before an MD5, which is taken for its label: `id` in `"id": "` or `<id>`.
 */
const LAST_WORD = /([^\s"'`*<>()[\]{},;|:=]+)[\s"'`*>()[\],;|:=]*$/;
/** Matches one word with its punctuation, if that is all that stands before an MD5: `- BUILD: `. */
const ONE_KEY = /^([\s*`"'-]*)([^\s"'`*()[\],;|:=]+)([\s"'`*()[\],;|:=>-]+)$/;
/** Matches the blanks that align columns, which differ between lines of one layout. */
const BLANKS = /[ \t]+/g;

/** A place in the text where an MD5 was seen. */
interface Sighting {
  readonly line: number;
  readonly digest: string;
  readonly label: ByteString;
  /** The line's punctuation, such as `KEY:`, if it has only one word and the MD5. */
  readonly layout: string | undefined;
}

function sightingOf(text: ByteString, line: number, { digest, start }: DigestPosition): Sighting {
  const before = text.slice(Math.max(0, start - MAX_LABEL_DISTANCE), start);
  const [, lead, key, gap] = (start <= MAX_LABEL_DISTANCE && ONE_KEY.exec(before)) || [];
  const label = key ?? LAST_WORD.exec(before.slice(-64))?.[1] ?? '';
  return { line, digest, label, layout: key && `${lead}KEY${gap.replace(BLANKS, '')}` };
}

/** The sightings of one digest in the order of the text. Those before `next` are accounted for. */
interface Queue {
  readonly sightings: Sighting[];
  next: number;
}

export class Accounting {
  private readonly byDigest = new Map<string, Queue>();
  /** The MD5s that nothing has accounted for yet. */
  private readonly byLine = new Map<number, Set<Sighting>>();
  /**
   * For each label that has excused an MD5, such as `id`, the first such MD5. At the end, the list
   * fails if a file has that label as its name.
   */
  private readonly labelled = new Map<string, Sighting>();
  /**
   * The layouts of lines such as `a.txt: D` that have turned out to be entries. A line such as
   * `Build: D` with the same layout is then suspected of being one too.
   */
  private readonly entryLayouts = new Set<string | undefined>();
  private hasFault = false;

  seeLine(text: ByteString, line: number): void {
    if (GNU_LINE_OR_COMMENT.test(text)) return;
    const sightings = digestPositions(text).map((position) => sightingOf(text, line, position));
    if (sightings.length > 0) this.byLine.set(line, new Set(sightings));
    for (const sighting of sightings) {
      const queue = this.byDigest.get(sighting.digest);
      if (queue) queue.sightings.push(sighting);
      else this.byDigest.set(sighting.digest, { sightings: [sighting], next: 0 });
    }
  }

  /**
   * Marks the MD5s that a finding accounts for. A finding stands for its whole line, except in JSON
   * and XML, where a line may hold many records.
   */
  seeFinding(finding: Resolved | SetAside, isDocument: boolean): void {
    this.hasFault ||= finding.kind === 'fault';
    if (this.byLine.size === 0) return;
    const onLine = isDocument ? [] : Array.from(this.byLine.get(finding.line) ?? []);
    if (finding.kind === 'set aside') this.takeValue(finding.value, finding.label);
    else if (hasDigest(finding)) this.takeEntry(finding, onLine);
    else for (const sighting of onLine) this.takeAsLabelled(sighting);
  }

  /**
   * Returns a fault for the first MD5 that nothing accounts for, unless the list has failed
   * already.
   */
  check(files: {
    isUncovered(name: ByteString): boolean;
    isListed(name: ByteString): boolean;
  }): Fault | undefined {
    if (this.hasFault) return undefined;
    for (const sighting of Array.from(this.byLine.values()).flatMap((group) => Array.from(group))) {
      if (!isOfKind(sighting.label, 'other hash', 'remark'))
        return fault(sighting.line, CAUSES.notUnderstood);
      this.takeAsLabelled(sighting);
    }
    const isFilesName = ({ label, layout }: Sighting): boolean =>
      files.isUncovered(label) ||
      (layout !== undefined && this.entryLayouts.has(layout) && !files.isListed(label));
    const overlooked = Array.from(this.labelled.values()).find(isFilesName);
    return overlooked && fault(overlooked.line, CAUSES.labelIsName);
  }

  private takeEntry(entry: Entry | Nameless, onLine: Sighting[]): void {
    const name = entry.kind === 'entry' ? entry.name : '';
    // One line may have the same MD5 in two spellings.
    const own = onLine.filter(({ digest }) => digest === entry.digest);
    for (const sighting of own) this.remove(sighting);
    if (own.length === 0 && !(entry.kind === 'entry' && entry.isGnu)) this.takeFirst(entry.digest);
    if (own[0]?.layout && own[0].label === name) this.entryLayouts.add(own[0].layout);
    // A file may be called after a digest.
    for (const sighting of onLine)
      if (name.toLowerCase().includes(sighting.digest)) this.remove(sighting);
  }

  private takeValue(value: ByteString, label: ByteString): void {
    for (const { digest } of digestPositions(value)) {
      const sighting = this.takeFirst(digest);
      if (sighting && label) this.keepLabel({ ...sighting, label, layout: undefined });
    }
  }

  private takeFirst(digest: string): Sighting | undefined {
    const queue = this.byDigest.get(digest);
    const sighting = queue?.sightings[queue.next];
    if (sighting) this.remove(sighting);
    return sighting;
  }

  private takeAsLabelled(sighting: Sighting): void {
    this.remove(sighting);
    this.keepLabel(sighting);
  }

  private keepLabel(sighting: Sighting): void {
    const key = JSON.stringify([sighting.label, sighting.layout]);
    if (this.labelled.size < MAX_LABELS && !this.labelled.has(key))
      this.labelled.set(key, sighting);
  }

  private remove(sighting: Sighting): void {
    const onLine = this.byLine.get(sighting.line);
    if (!onLine?.delete(sighting)) return;
    if (onLine.size === 0) this.byLine.delete(sighting.line);
    const queue = this.byDigest.get(sighting.digest) as Queue;
    const isOpen = (each: Sighting): boolean => this.byLine.get(each.line)?.has(each) === true;
    while (queue.next < queue.sightings.length && !isOpen(queue.sightings[queue.next]))
      queue.next++;
    if (queue.next === queue.sightings.length) this.byDigest.delete(sighting.digest);
  }
}
