// Decides which claims are entries, and which are remarks that happen to hold a digest.
import type { Claim, ClaimTaker, Skipped } from './claims.js';
import type { Located } from './locate.js';
import type { LooseLine, Reading } from './loose-line.js';
import { DIGEST_FIRST, TAGGED } from './loose-line.js';
import type { Name } from './names.js';
import { hasExtension, isRooted, wordCount } from './names.js';

export interface Entry {
  readonly line: number;
  /** Lower-case hex or a multipart ETag. Compare it by `agrees`. */
  readonly digest: string;
  readonly name: Name | undefined;
  /** Undefined if the file is missing, or none was looked for. */
  readonly found: Located | undefined;
  /** Whether `md5sum` reads the line in the same way. */
  readonly isGnu: boolean;
}

export type Finding = Entry | Skipped;
export const isEntry = (finding: Finding): finding is Entry => 'digest' in finding;

export interface Files {
  find(name: Name): Located | undefined;
  /** Undefined for a folder. */
  sizeOf(path: Name): number | undefined;
}

export interface Surroundings {
  /** Without them, the look of a name has to decide. */
  readonly files?: Files | undefined;
  /** What a line of 32 hex digits stands for. */
  readonly bareName?: Name | undefined;
}

interface Doubt {
  readonly line: number;
  readonly loose: LooseLine;
}

const MOST_DOUBTS = 1000;
const MOST_WORDS = 3;

const isPlainlyName = (name: Name): boolean =>
  isRooted(name) || (hasExtension(name) && wordCount(name) === 1);
const mayBeName = (name: Name): boolean =>
  isRooted(name) || hasExtension(name) || wordCount(name) === 1;

export class Entries implements ClaimTaker {
  /** For the caller to take out. */
  readonly findings: Finding[] = [];
  /** Layouts in which a loose line has named a file that exists. */
  private readonly layouts = new Set<string>();
  private doubts: Doubt[] = [];
  private hasGnuEntry = false;
  private hasEntry = false;

  constructor(private readonly surroundings: Surroundings) {}

  skip(skipped: Skipped): void {
    this.findings.push(skipped);
  }

  claim(claim: Claim): void {
    const { line, gnu, bare } = claim;
    const { files, bareName } = this.surroundings;
    const found = gnu && files?.find(gnu.name);
    if (gnu && found) {
      this.add({ line, digest: gnu.digest, name: gnu.name, found, isGnu: true });
      return;
    }
    const loose = claim.loose();
    if (loose && this.addIfFound(line, loose, gnu !== undefined)) return;
    const named = loose?.likeliest;
    const bareFound = bare && bareName !== undefined ? files?.find(bareName) : undefined;
    const isBareFile = bareFound && files?.sizeOf(bareFound.path) !== undefined;
    if (bare && bareName !== undefined && (isBareFile || !named)) {
      this.add({ line, digest: bare, name: bareName, found: bareFound, isGnu: true });
    } else if (gnu && !(bare && loose)) {
      // Only an indent or padding sets a size apart from a name that starts with a number.
      const hasColumns = named && /^ *\d+[ \t]|\t/.test(gnu.name) && !gnu.name.includes('\n');
      const isCut = hasColumns && named.name !== gnu.name.trim() && named.layout === DIGEST_FIRST;
      this.add({ line, ...gnu, name: isCut ? named.name : gnu.name, found, isGnu: !isCut });
    } else if (!loose) {
      this.skip({ line });
    } else if (this.fitsKnownLayout(loose, false)) {
      this.addMissing({ line, loose });
    } else if (this.doubts.push({ line, loose }) > MOST_DOUBTS) {
      this.end();
    }
  }

  /** Settles the lines whose files were not found, and whose layout no other line has shown. */
  end(): void {
    const doubts = this.doubts.splice(0);
    const named = (test: (name: Name) => boolean): Doubt[] =>
      doubts.filter(({ loose }) => loose.likeliest && test(loose.likeliest.name));
    // In a list that has nothing better, less is asked of a name.
    const choices = this.hasEntry
      ? [this.hasGnuEntry ? [] : named(isPlainlyName)]
      : [
          named(hasExtension),
          named(mayBeName),
          doubts.filter(({ loose }) => !loose.likeliest),
          doubts,
        ];
    const listed = new Set(choices.find((choice) => choice.length > 0));
    for (const { loose } of listed) if (loose.likeliest) this.layouts.add(loose.likeliest.layout);
    for (const doubt of doubts) {
      if (listed.has(doubt) || this.fitsKnownLayout(doubt.loose, true)) this.addMissing(doubt);
      else this.skip({ line: doubt.line });
    }
  }

  private add(entry: Entry): void {
    this.hasEntry = true;
    this.hasGnuEntry ||= entry.isGnu;
    this.findings.push(entry);
  }

  private addMissing({ line, loose: { digest, likeliest, readings } }: Doubt): void {
    const name = (likeliest ?? readings.find(({ layout }) => this.layouts.has(layout)))?.name;
    this.add({ line, digest, name, found: undefined, isGnu: false });
  }

  private addIfFound(line: number, { readings, likeliest }: LooseLine, isGnu: boolean): boolean {
    const { files } = this.surroundings;
    if (!files) {
      const isName = !isGnu && likeliest !== undefined && isPlainlyName(likeliest.name);
      if (isName) this.addInLayout(line, likeliest, undefined);
      return isName;
    }
    return readings.some((reading) => {
      const found = reading.name === '-' || !reading.name ? undefined : files.find(reading.name);
      const size = found && files.sizeOf(found.path);
      if (size === undefined) return false;
      if (reading.size !== undefined) {
        // Once a size has been right, the column holds sizes, and a wrong one means damage.
        if (reading.size === size) this.layouts.add(`sized ${reading.layout}`);
        if (reading.size < 0 || !this.layouts.has(`sized ${reading.layout}`)) return false;
      }
      this.addInLayout(line, reading, found);
      return true;
    });
  }

  private addInLayout(line: number, reading: Reading, found: Located | undefined): void {
    const { digest, name, layout } = reading;
    if (!this.layouts.has(layout)) {
      this.layouts.add(layout);
      this.doubts = this.doubts.filter((doubt) => {
        const isListed = this.fitsKnownLayout(doubt.loose, true);
        if (isListed) this.addMissing(doubt);
        return !isListed;
      });
    }
    this.add({ line, digest, name, found, isGnu: false });
  }

  /** A line that came before the layout was known may be a title, and has more to prove. */
  private fitsKnownLayout({ likeliest, readings }: LooseLine, cameBefore: boolean): boolean {
    const reading = likeliest ?? readings[0];
    if (!reading) return false;
    const { name, layout } = reading;
    const isBrief = wordCount(name) <= MOST_WORDS;
    if (layout === TAGGED) return true;
    if (this.hasGnuEntry && layout === DIGEST_FIRST) return mayBeName(name) && isBrief;
    return this.layouts.has(layout) && (mayBeName(name) || (isBrief && !cameBefore));
  }
}
