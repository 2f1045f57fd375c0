// Finds each entry's file, and settles which of the lines in doubt are entries, remarks or faults.

import {
  CAUSES,
  type Candidate,
  type Entry,
  type Fallback,
  type Finding,
  fault,
  hasDigest,
  malformed,
  type Nameless,
  type Remark,
  type Resolved,
  type Suspect,
} from '../findings.js';
import { type ByteString, trimBlanks, wordCount } from '../text/byte-string.js';
import { hasExtension, isRooted } from '../text/paths.js';
import { CoveredFiles } from './covered-files.js';
import type { Located } from './locate.js';

export interface Files {
  find(name: ByteString): Located | undefined;
  /** Undefined for a folder. */
  sizeOf(path: ByteString): number | undefined;
}

export interface ResolveOptions {
  /** Without them, no file is looked for. */
  readonly files?: Files | undefined;
  /** What a line of 32 hex digits stands for. */
  readonly bareName?: ByteString | undefined;
  /** Takes only the lines that `md5sum` takes, and a bare digest that has a `bareName`. */
  readonly strict?: boolean | undefined;
}

const MAX_HELD = 1000;
/** `, ` in `see a.txt, b.txt` */
const BETWEEN_WORDS = /[,;]? /;

/** Whether the name is too much like a file's to be words of a sentence. */
function isShapedLikeEntry({ name, layout }: Candidate): boolean {
  const words = wordCount(name);
  if (isRooted(name)) return true;
  if (layout === 'digest first') return words === 1 || (words <= 3 && hasExtension(name));
  return words === 1 && hasExtension(name);
}

const isCandidate = (finding: Finding): finding is Candidate => finding.kind === 'candidate';

export class Resolver {
  /** For the caller to take out. */
  readonly resolved: Resolved[] = [];
  /** What has to wait for more of the list. */
  private readonly held: Finding[] = [];
  private readonly covered = new CoveredFiles();
  /** The layouts of the candidates that have turned out to be entries. */
  private readonly layouts = new Set<string>();
  /** The lines among the held ones that are 32 hex digits and no more. */
  private readonly bareLines = new Set<number>();
  private hasGnuEntry = false;
  private hasNamedEntry = false;

  constructor(private readonly options: ResolveOptions) {}

  take(finding: Finding, isBareLine = false): void {
    if (isBareLine) this.bareLines.add(finding.line);
    if (finding.kind === 'entry') this.accept(finding);
    else if (finding.kind === 'candidate' && this.isCertain(finding)) this.accept(finding);
    else if (finding.kind === 'fault') this.resolved.push(finding);
    else if (finding.kind === 'remark' && !finding.names?.length) this.resolved.push(finding);
    else if (this.held.push(finding) > MAX_HELD) this.makeRoom();
  }

  /** Settles all that is held. */
  settle(): void {
    const held = this.held.splice(0);
    this.settleCandidates(held.filter(isCandidate));
    for (const finding of held) {
      if (finding.kind === 'nameless') this.settleNameless(finding);
      else if (finding.kind === 'remark') this.settleRemark(finding);
      else if (finding.kind === 'suspect') this.settleSuspect(finding);
    }
    this.bareLines.clear();
  }

  /** Far ahead of any entry, lines are not searched for names: the text may be no list at all. */
  private makeRoom(): void {
    if (this.hasNamedEntry || this.held.some(hasDigest)) {
      this.settle();
      return;
    }
    for (const finding of this.held.splice(0, MAX_HELD / 2) as (Remark | Suspect)[]) {
      this.resolved.push(finding.kind === 'remark' ? finding : fault(finding.line, finding.cause));
    }
  }

  /** Whether it is an entry whatever else the list holds. */
  private isCertain(candidate: Candidate): boolean {
    const { layout, isDoubtful } = candidate;
    if (isDoubtful) return false;
    if (layout === 'digest first' && !this.held.some(hasDigest))
      return isShapedLikeEntry(candidate);
    return !this.hasGnuEntry && this.layouts.has(layout);
  }

  private settleCandidates(candidates: Candidate[]): void {
    const listed = new Set(candidates.filter((candidate) => this.listsFile(candidate)));
    // Beside others of its layout, a name that looks like words is a name too.
    for (const { layout } of Array.from(listed)) {
      if (layout !== 'digest first' || !this.hasGnuEntry) this.layouts.add(layout);
    }
    for (const candidate of candidates) {
      const { line, name, layout, isDoubtful } = candidate;
      if (listed.has(candidate) || (!isDoubtful && this.layouts.has(layout)))
        this.accept(candidate);
      else this.settleRemark(malformed(line, { names: name.split(BETWEEN_WORDS) }));
    }
  }

  private listsFile(candidate: Candidate): boolean {
    const { name, layout, isDoubtful } = candidate;
    if (!this.hasGnuEntry && !isDoubtful) return true;
    const path = this.pathOfFile(name);
    if (layout === 'digest first' && !isDoubtful)
      return path !== undefined || isShapedLikeEntry(candidate);
    if (path !== undefined) return !this.covered.has(path);
    return isShapedLikeEntry(candidate) && !this.covered.has(name);
  }

  private settleNameless(nameless: Nameless): void {
    const { line, digest } = nameless;
    const name = this.bareLines.has(line) ? this.options.bareName : undefined;
    if (name !== undefined && (!this.hasNamedEntry || this.pathOfFile(name) !== undefined)) {
      this.accept({ kind: 'entry', line, digest, name, isGnu: true });
    } else if (this.hasNamedEntry) {
      this.resolved.push(this.hasGnuEntry ? malformed(line) : fault(line, CAUSES.nameless));
    } else {
      this.resolved.push(nameless);
    }
  }

  private settleSuspect({ line, cause, names }: Suspect): void {
    if (this.hasGnuEntry) this.settleRemark(malformed(line, { names }));
    else this.resolved.push(fault(line, cause));
  }

  private settleRemark(remark: Remark): void {
    const isUncovered = this.options.files && remark.names?.some((name) => this.isUncovered(name));
    this.resolved.push(isUncovered ? fault(remark.line, CAUSES.uncovered) : remark);
  }

  private isUncovered(name: ByteString): boolean {
    const path = this.pathOfFile(trimBlanks(name));
    return path !== undefined && !this.covered.has(path);
  }

  private pathOfFile(name: ByteString): ByteString | undefined {
    const { files } = this.options;
    const found = name && name !== '-' ? files?.find(name) : undefined;
    return found && files?.sizeOf(found.path) !== undefined ? found.path : undefined;
  }

  private accept(listed: Entry | Candidate): void {
    const entry = this.locate(listed);
    const { files, strict } = this.options;
    this.hasNamedEntry = true;
    this.hasGnuEntry ||= entry.isGnu === true;
    if (!files) this.covered.addName(entry.name);
    const isSecondName = entry.found && !strict && !this.covered.add(listed.name, entry.found);
    this.resolved.push(isSecondName ? fault(entry.line, CAUSES.twin) : entry);
  }

  private locate(listed: Entry | Candidate): Entry {
    const { line, digest, name } = listed;
    const { files, strict } = this.options;
    const isGnu = listed.kind === 'entry' && listed.isGnu === true;
    // In a record, a dash is a file's name and not standard input.
    const found = files?.find(name === '-' && listed.kind === 'entry' && !isGnu ? './-' : name);
    const fallback = found || strict ? undefined : listed.fallback?.();
    const other = fallback && files?.find(fallback.name);
    return fallback && this.fits(fallback, other)
      ? { kind: 'entry', line, digest, name: fallback.name, found: other, isGnu: false }
      : { kind: 'entry', line, digest, name, found, isGnu };
  }

  private fits({ size, folder }: Fallback, found: Located | undefined): boolean {
    const { files } = this.options;
    if (folder !== undefined) return found !== undefined && !files?.find(folder);
    return size === undefined || (found !== undefined && files?.sizeOf(found.path) === size);
  }
}
