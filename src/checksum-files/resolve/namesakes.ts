// A path from another machine is matched by its longest tail that exists here. That tail may be a
// namesake: a file of the same name in another folder. This stage detects namesakes by comparing
// the prefixes that were cut off the list's paths.
import type { Entry, Resolved } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';
import type { Located } from './locate.js';
import { type Locate, locateWithout, withoutIndent } from './tails.js';

const MAX_KEPT = 2 ** 16;
/** How many entries are compared with each other before any of them is passed on. */
const WINDOW = 4096;

/** Matches each slash or backslash of a path. */
const SLASHES = /[\\/]/g;

const wasCut = (finding: Resolved): finding is Entry & { found: Required<Located> } =>
  finding.kind === 'entry' && finding.found?.prefix !== undefined;

export class Namesakes {
  private readonly window: Resolved[] = [];
  /**
   * The folders that are removed from every path. Undefined once a path does not start with them.
   */
  private commonPrefix: ByteString | undefined;
  private readonly seenPrefixes = new Set<ByteString>();
  private readonly prefixByPath = new Map<ByteString, ByteString>();

  constructor(private readonly locate: Locate) {}

  /** An entry that has led to a namesake comes out with its own file, or as missing. */
  pass(findings: Resolved[], isLast: boolean): Resolved[] {
    for (const finding of findings) this.window.push(finding);
    if (!isLast && this.window.length < WINDOW) return [];
    const window = this.cutAlike(this.window.splice(0));
    for (const finding of window) {
      if (wasCut(finding) && this.seenPrefixes.size < MAX_KEPT)
        this.seenPrefixes.add(finding.found.prefix);
    }
    return window.map((finding) =>
      wasCut(finding) && this.isNamesake(finding.found)
        ? { ...finding, found: undefined }
        : finding,
    );
  }

  /** Cuts the same prefix off every path, if one that has led to a file fits them all. */
  private cutAlike(findings: Resolved[]): Resolved[] {
    const entries = findings.filter(wasCut);
    const choices =
      this.commonPrefix === undefined
        ? Array.from(new Set(entries.map(({ found }) => found.prefix)))
        : [this.commonPrefix];
    const common = choices
      .filter((prefix) => entries.every(({ name }) => withoutIndent(name).startsWith(prefix)))
      .sort((a, b) => a.length - b.length);
    const counts = common.map((prefix) =>
      common.length > 1 ? entries.filter((entry) => this.fileOf(entry, prefix)).length : 0,
    );
    const best: ByteString | undefined = common[counts.indexOf(Math.max(...counts))];
    this.commonPrefix = best;
    if (best === undefined) return findings;
    return findings.map((finding) =>
      wasCut(finding) ? { ...finding, found: this.fileOf(finding, best) } : finding,
    );
  }

  private fileOf({ name, found }: Entry, prefix: ByteString): Located | undefined {
    return found?.prefix === prefix
      ? found
      : locateWithout(prefix, withoutIndent(name), this.locate);
  }

  /**
   * Whether the file only shares the entry's name. That is so if other entries were found with
   * fewer folders removed, or if a path with other folders has led to this file.
   */
  private isNamesake({ prefix, path }: Required<Located>): boolean {
    for (const { index } of Array.from(prefix.slice(0, -1).matchAll(SLASHES))) {
      if (this.seenPrefixes.has(prefix.slice(0, index + 1))) return true;
    }
    const { prefixByPath } = this;
    if (prefixByPath.size < MAX_KEPT && !prefixByPath.has(path)) prefixByPath.set(path, prefix);
    return (prefixByPath.get(path) ?? prefix) !== prefix;
  }
}
