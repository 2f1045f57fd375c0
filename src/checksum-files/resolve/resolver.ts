// Finds each entry's file, and settles which of the lines in doubt are entries, remarks or faults.
import {
  CAUSES,
  type Candidate,
  type Entry,
  type Fallback,
  type Finding,
  type FurtherMd5,
  fault,
  hasDigest,
  malformed,
  type Nameless,
  type Remark,
  type Resolved,
  type SetAside,
  type Suspect,
} from '../findings.js';
import { type ByteString, trimBlanks, wordCount } from '../text/byte-string.js';
import { labelsDigest } from '../text/labels.js';
import { hasExtension, isRooted, joinFolder, looksLikePath } from '../text/paths.js';
import { CoveredFiles } from './covered-files.js';
import type { Located } from './locate.js';

export interface Files {
  find(name: ByteString): Located | undefined;
  /** Returns a file's size, or undefined for a folder. */
  sizeOf(path: ByteString): number | undefined;
}

export interface ResolveOptions {
  /** The files to look the names up in. Without this, the list is only parsed. */
  readonly files?: Files | undefined;
  /** The file that a digest alone on its line stands for, as in NAME.md5. */
  readonly bareName?: ByteString | undefined;
  /** Takes only the lines that `md5sum` takes, and a bare digest that has a `bareName`. */
  readonly strict?: boolean | undefined;
}

const MAX_HELD = 1000;
/** Matches the gap between words, such as `, ` in `see a.txt, b.txt`. */
const BETWEEN_WORDS = /[,;]? /;
/**
 * Matches a word with no ASCII in it, such as `校验值`. It may be a label in a language that is not
 * known.
 */
const FOREIGN_WORD = /^[\x80-\xff]+$/;
/** Matches a word of another script and a colon at the start of a name, as in `文件名：a.txt`. */
const STARTS_WITH_LABEL = /^[\x80-\xff]{2,30} ?(?::|\xef\xbc\x9a)/;

/** Whether the name is too much like a file's to be words of a sentence. */
function isShapedLikeEntry({ name, layout }: Candidate): boolean {
  const words = wordCount(name);
  if (isRooted(name)) return true;
  if (layout === 'digest first') return words === 1 || (words <= 3 && hasExtension(name));
  return words === 1 && hasExtension(name);
}

function pathWithAllKeys({ name, keys = [] }: Entry | Candidate): ByteString {
  const folders = keys.filter(({ isGeneric }) => !isGeneric).map((key) => key.name);
  return joinFolder(folders.join('/'), name);
}

/**
 * Returns an entry's name with all its keys, so that two entries that differ only in their keys
 * cannot both be checked against one file.
 */
function writtenName(listed: Entry | Candidate, { found }: Entry): ByteString {
  if (!listed.keys?.length) return listed.name;
  const written = pathWithAllKeys(listed);
  return found?.path.endsWith(`/${written}`) ? found.path : written;
}

/**
 * Given a name that no file has, returns the cause if the name shows that the layout was misread.
 */
function misreadingOf({ kind, name }: Entry | Candidate): string | undefined {
  if (STARTS_WITH_LABEL.test(name)) return CAUSES.notUnderstood;
  if (kind === 'entry' || looksLikePath(name)) return undefined;
  if (labelsDigest(name)) return CAUSES.notUnderstood;
  return FOREIGN_WORD.test(name) ? CAUSES.labelIsName : undefined;
}

const isCandidate = (finding: Finding): finding is Candidate => finding.kind === 'candidate';

export class Resolver {
  /** The findings that cannot be decided until more of the list is known. */
  private readonly held: (Candidate | Nameless | Suspect | Remark)[] = [];
  private readonly covered = new CoveredFiles();
  /** The layouts of the candidates that have turned out to be entries. */
  private readonly layouts = new Set<string>();
  /**
   * The punctuation between the name and the digest in those candidates. A doubtful line with the
   * same punctuation counts as an entry too.
   */
  private readonly gaps = new Set<string | undefined>();
  /** The numbers of the held lines that have 32 hex digits and nothing else. */
  private readonly bareLines = new Set<number>();
  private hasGnuEntry = false;
  private hasNamedEntry = false;

  constructor(
    private readonly options: ResolveOptions,
    private readonly give: (finding: Resolved) => void,
  ) {}

  take(finding: Exclude<Finding, SetAside | FurtherMd5>, isBareLine = false): void {
    if (isBareLine) this.bareLines.add(finding.line);
    if (finding.kind === 'entry') this.accept(finding);
    else if (finding.kind === 'candidate' && this.isCertain(finding)) this.accept(finding);
    else if (finding.kind === 'fault') this.give(finding);
    else if (finding.kind === 'remark') this.takeRemark(finding);
    else if (!this.skipAsMalformed(finding)) this.held.push(finding);
    if (this.held.length > MAX_HELD) this.makeRoom();
  }

  /** Decides every finding that is held, with what is known of the list so far. */
  settle(): void {
    const held = this.held.splice(0);
    this.settleCandidates(held.filter(isCandidate));
    for (const finding of held) {
      if (finding.kind === 'remark') this.held.push(finding);
      else if (finding.kind === 'candidate' || this.skipAsMalformed(finding)) continue;
      else if (finding.kind === 'nameless') this.settleNameless(finding);
      else this.give(fault(finding.line, finding.cause));
    }
    for (const { line, names } of this.held.splice(0) as Remark[]) {
      if (this.options.files && names?.().some((name) => this.leadsToUncovered(name)))
        this.give(fault(line, CAUSES.uncovered));
    }
    this.bareLines.clear();
  }

  /** Whether a file has exactly this name, and no entry has led to it. */
  isUncovered(name: ByteString): boolean {
    return this.pathOfFile(name) === name && !this.covered.has(name);
  }

  hasFile(entry: Entry): boolean {
    return this.pathOfFile(this.pathThroughKeys(entry)) !== undefined;
  }

  isListed(name: ByteString): boolean {
    return this.covered.has(this.pathOfFile(name) ?? name);
  }

  /**
   * Keeps `held` bounded. Before the first entry, old lines are dropped without a search for names,
   * since the text may not be a checksum list at all.
   */
  private makeRoom(): void {
    if (this.hasNamedEntry || this.held.some(hasDigest)) {
      this.settle();
      return;
    }
    for (const finding of this.held.splice(0, MAX_HELD / 2)) {
      if (finding.kind === 'suspect') this.give(fault(finding.line, finding.cause));
    }
  }

  /** Whether a candidate is an entry, whatever the rest of the list holds. */
  private isCertain(candidate: Candidate): boolean {
    const { layout, isDoubtful } = candidate;
    if (isDoubtful) return false;
    if (layout === 'digest first' && !this.held.some(hasDigest))
      return isShapedLikeEntry(candidate);
    return !this.hasGnuEntry && this.layouts.has(layout);
  }

  private settleCandidates(candidates: Candidate[]): void {
    const listed = new Set(candidates.filter((candidate) => this.listsFile(candidate)));
    // Once one line of a layout is an entry, the others are too, even if their names look like
    // words.
    for (const { layout, gap } of Array.from(listed)) {
      this.gaps.add(gap);
      if (layout !== 'digest first' || !this.hasGnuEntry) this.layouts.add(layout);
    }
    for (const candidate of candidates) {
      const { line, name, layout, isDoubtful, gap } = candidate;
      const isLikeOthers = isDoubtful
        ? gap !== undefined && this.gaps.has(gap)
        : this.layouts.has(layout);
      if (listed.has(candidate) || isLikeOthers) this.accept(candidate);
      else this.takeRemark(malformed(line, { names: () => name.split(BETWEEN_WORDS) }));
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

  /** The file that a digest on a line of its own stands for, if there is one. */
  private bareNameOf({ line }: Nameless): ByteString | undefined {
    const name = this.bareLines.has(line) ? this.options.bareName : undefined;
    return name && (!this.hasNamedEntry || this.pathOfFile(name) !== undefined) ? name : undefined;
  }

  private settleNameless(nameless: Nameless): void {
    const { line, digest } = nameless;
    const name = this.bareNameOf(nameless);
    if (name !== undefined) this.accept({ kind: 'entry', line, digest, name, isGnu: true });
    else this.give(this.hasNamedEntry ? fault(line, CAUSES.nameless) : nameless);
  }

  /**
   * In a list that has `md5sum` lines, reports a doubtful line as improperly formatted, as `md5sum`
   * does. Returns whether it did.
   */
  private skipAsMalformed(finding: Candidate | Nameless | Suspect | Remark): boolean {
    if (!this.hasGnuEntry) return false;
    if (finding.kind === 'suspect')
      this.takeRemark(malformed(finding.line, { names: finding.names }));
    else if (finding.kind === 'nameless' && !this.bareNameOf(finding))
      this.give(malformed(finding.line));
    else return false;
    return true;
  }

  /**
   * A remark is given at once, so that its warning comes in its place. Only the rest of the list
   * can tell whether it names a file that no entry covers, so it is held for that check too.
   */
  private takeRemark(remark: Remark): void {
    this.give(remark);
    if (remark.names) this.held.push(remark);
  }

  private leadsToUncovered(name: ByteString): boolean {
    const path = this.pathOfFile(trimBlanks(name));
    return path !== undefined && !this.covered.has(path);
  }

  private pathOfFile(name: ByteString): ByteString | undefined {
    const { files } = this.options;
    const found = name && name !== '-' ? files?.find(name) : undefined;
    return found && files?.sizeOf(found.path) !== undefined ? found.path : undefined;
  }

  private accept(listed: Entry | Candidate): void {
    const entry = this.locate(
      listed.keys?.length ? { ...listed, name: this.pathThroughKeys(listed) } : listed,
    );
    if (listed.kind === 'candidate') this.gaps.add(listed.gap);
    const { files, strict } = this.options;
    this.hasNamedEntry = true;
    if (entry.isGnu && !this.hasGnuEntry) this.onFirstGnuEntry();
    if (!files) this.covered.addName(entry.name);
    if (entry.found && !strict && !this.covered.add(writtenName(listed, entry), entry.found)) {
      this.give(fault(entry.line, CAUSES.twin));
    } else {
      const cause = files && !entry.found && !entry.isGnu ? misreadingOf(listed) : undefined;
      this.give(cause ? fault(entry.line, cause) : entry);
    }
  }

  private onFirstGnuEntry(): void {
    this.hasGnuEntry = true;
    for (const finding of this.held.splice(0))
      if (!this.skipAsMalformed(finding)) this.held.push(finding);
  }

  private pathThroughKeys(listed: Entry | Candidate): ByteString {
    const { name, keys = [] } = listed;
    const { files } = this.options;
    let folder = '';
    for (const key of keys) {
      const path = joinFolder(folder, key.name);
      const found = key.isCertain ? undefined : files?.find(path);
      if (key.isCertain || (found && files?.sizeOf(found.path) === undefined)) folder = path;
    }
    const [path, whole] = [joinFolder(folder, name), pathWithAllKeys(listed)];
    // The folders that --strip-components removes are not on the disk, so only the file can tell.
    return path !== whole && !files?.find(path) && files?.find(whole) ? whole : path;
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
