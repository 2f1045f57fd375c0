// Finds each entry's file, and settles at the end which lines beside `md5sum`'s are only remarks.
import type { Entry, Fallback, Finding, Skipped } from '../findings.js';
import { CAUSES, isEntry } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import { hasExtension, isRooted, trimBlanks, wordCount } from '../text/byte-string.js';
import type { Located } from './locate.js';
import { NameSet } from './name-set.js';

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

const MOST_HELD = 1000;

/** Whether a line that is not GNU's has the shape of an entry, in a list of lines that are. */
function isShaped({ name = '', layout }: Entry): boolean {
  const words = wordCount(name);
  if (layout === 'digest first')
    return words === 1 || (words <= 3 && hasExtension(name)) || isRooted(name);
  return isRooted(name) || (words === 1 && hasExtension(name));
}

export class Resolver {
  /** For the caller to take out. */
  readonly findings: Finding[] = [];
  private readonly held: Finding[] = [];
  /** Each file that an entry has led to, and after a NUL the names that were not its own. */
  private readonly covered = new NameSet();
  private readonly layouts = new Set<string | undefined>();
  private hasGnuEntry = false;
  private hasNamedEntry = false;

  constructor(private readonly options: ResolveOptions) {}

  readonly take = (finding: Finding): void => {
    const isClear = isEntry(finding) ? this.isClear(finding) : !finding.names?.length;
    if (!isClear) this.held.push(finding);
    else if (isEntry(finding)) this.accept(finding);
    else this.findings.push(finding);
    if (this.held.length > MOST_HELD) this.makeRoom();
  };

  /** Far ahead of any entry, lines are not searched for names: the text may be no list at all. */
  private makeRoom(): void {
    if (this.hasNamedEntry || this.held.some(isEntry)) this.end();
    else this.findings.push(...this.held.splice(0, MOST_HELD / 2));
  }

  /** Whether it is an entry whatever else the list holds. */
  private isClear(entry: Entry): boolean {
    const { name, layout, isDoubtful } = entry;
    if (name === undefined || isDoubtful) return false;
    if (layout === 'digest first' && this.held.every((other) => !isEntry(other)))
      return isShaped(entry);
    return layout === undefined || (!this.hasGnuEntry && this.layouts.has(layout));
  }

  end(): void {
    const held = this.held.splice(0);
    const entries = held.filter(isEntry).filter(({ name }) => name !== undefined);
    const isDoubtful = (entry: Entry): boolean => this.hasGnuEntry || entry.isDoubtful === true;
    const counts = (entry: Entry): boolean => {
      if (!isDoubtful(entry)) return true;
      const path = this.fileOf(entry.name as ByteString);
      if (entry.layout === 'digest first' && !entry.isDoubtful)
        return path !== undefined || isShaped(entry);
      return path === undefined || !this.options.files
        ? isShaped(entry) && !this.covered.has(entry.name as ByteString)
        : !this.covered.has(path);
    };
    const listed = new Set(entries.filter(counts));
    // Beside others of its layout, a name that looks like words is a name too.
    for (const { layout } of Array.from(listed))
      if (layout !== 'digest first' || !this.hasGnuEntry) this.layouts.add(layout);
    for (const entry of entries) {
      if (listed.has(entry) || (!entry.isDoubtful && this.layouts.has(entry.layout)))
        this.accept(entry);
      else this.remark({ line: entry.line, names: (entry.name as ByteString).split(/[,;]? /) });
    }
    for (const finding of held) {
      if (!isEntry(finding)) this.remark(finding);
      else if (finding.name === undefined) this.settleNameless(finding);
    }
  }

  private settleNameless(entry: Entry): void {
    const { line } = entry;
    const { bareName } = this.options;
    const isOwn =
      bareName !== undefined &&
      entry.isGnu === true &&
      (!this.hasNamedEntry || this.fileOf(bareName) !== undefined);
    if (isOwn) this.accept({ ...entry, name: bareName });
    else if (!this.hasNamedEntry) this.findings.push(entry);
    else this.findings.push(this.hasGnuEntry ? { line } : { line, cause: CAUSES.nameless });
  }

  private remark(skipped: Skipped): void {
    const { line, names = [], mayBeRemark } = skipped;
    const paths = this.options.files ? names.map((name) => this.fileOf(trimBlanks(name))) : [];
    const isUncovered = paths.some((path) => path !== undefined && !this.covered.has(path));
    if (skipped.cause && !(mayBeRemark && this.hasGnuEntry)) this.findings.push(skipped);
    else if (isUncovered) this.findings.push({ line, cause: CAUSES.uncovered });
    else this.findings.push(skipped.cause ? { line } : skipped);
  }

  private fileOf(name: ByteString): ByteString | undefined {
    const { files } = this.options;
    const found = name && name !== '-' ? files?.find(name) : undefined;
    return found && files?.sizeOf(found.path) !== undefined ? found.path : undefined;
  }

  private accept(entry: Entry): void {
    const { line, digest } = entry;
    const { files, strict } = this.options;
    let { name = '', isGnu = false } = entry;
    // Only `md5sum`'s own lines can mean standard input.
    let found = files?.find(
      name === '-' && !isGnu && entry.layout === undefined && !strict ? './-' : name,
    );
    const fallback = found || strict ? undefined : entry.fallback?.();
    const other = fallback && files?.find(fallback.name);
    if (fallback && this.fits(fallback, other))
      [name, found, isGnu] = [fallback.name, other, false];
    this.hasNamedEntry = true;
    this.hasGnuEntry ||= isGnu;
    if (!files) this.covered.add(name);
    if (found && !strict && this.isTwin(entry.name ?? name, found))
      this.findings.push({ line, cause: CAUSES.twin });
    else this.findings.push({ line, digest, name, found, isGnu });
  }

  private fits({ size, folder }: Fallback, found: Located | undefined): boolean {
    const { files } = this.options;
    if (folder !== undefined) return found !== undefined && !files?.find(folder);
    return size === undefined || (found !== undefined && files?.sizeOf(found.path) === size);
  }

  /** Notes the file, and tells whether another name has led to it. `Prefixes` sees to cut paths. */
  private isTwin(name: ByteString, { path, prefix }: Located): boolean {
    const { covered } = this;
    const isOwnName = name === path || prefix !== undefined;
    const isTwin = isOwnName
      ? covered.has(`${path}\0`)
      : covered.has(path) && !covered.has(`${path}\0${name}`);
    covered.add(path);
    if (!isOwnName) for (const key of ['', name]) covered.add(`${path}\0${key}`);
    return isTwin;
  }
}
