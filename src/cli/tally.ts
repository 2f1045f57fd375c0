// Counts a list's results, and prints the warnings at its end.
import { CAUSES, type Fault, type Remark, type Unchecked } from '../checksum-files/findings.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { quoteName } from './names.js';
import { printError, printWarning } from './output.js';
import type { Settings } from './settings.js';

const MAX_SHOWN = 20;

export class Tally {
  entries = 0;
  gnuEntries = 0;
  nameless = 0;
  unreadable = 0;
  mismatched = 0;
  matched = 0;
  private malformed = 0;
  private prose = 0;
  private otherAlgorithm: string | undefined;
  private uncheckedLabels: string[] = [];

  private isNotUnderstood = false;
  private faults = 0;
  private readonly causes: string[] = [];
  private readonly skippedLines: number[] = [];

  skip(skipped: Fault | Remark | Unchecked): void {
    if (skipped.kind === 'unchecked') {
      this.uncheckedLabels = skipped.labels;
      return;
    }
    const { line } = skipped;
    if (skipped.kind === 'fault') {
      // One message is enough for a layout that is not understood.
      if (skipped.cause === CAUSES.notUnderstood && this.isNotUnderstood) return;
      this.isNotUnderstood ||= skipped.cause === CAUSES.notUnderstood;
      if (this.faults++ < MAX_SHOWN) this.causes.push(`line ${line}: ${skipped.cause}`);
      return;
    }
    if (skipped.isProse) this.prose++;
    else if (this.malformed++ < MAX_SHOWN) this.skippedLines.push(line);
    this.otherAlgorithm ??= skipped.algorithm;
  }

  /** Returns whether the list verified. */
  conclude(label: ByteString, settings: Settings): boolean {
    const { entries, otherAlgorithm } = this;
    const isVerbose = settings.verbosity !== 'status';
    if (entries === 0) printError(`${label}: ${this.whyEmpty(settings)}`);
    else if (isVerbose) this.warn(label, settings);
    if (otherAlgorithm && (entries === 0 ? this.faults === 0 : isVerbose)) {
      printError(
        `${label}: it holds what look like ${otherAlgorithm} digests, and only MD5 is checked`,
      );
    }
    const failures = this.unreadable + this.mismatched + this.faults;
    return this.matched > 0 && failures === 0 && !(settings.strict && this.improperLines() > 0);
  }

  private whyEmpty({ strict }: Settings): string {
    if (this.faults > 0) return this.causes[0];
    if (this.nameless > 1 && !strict) return CAUSES.notUnderstood;
    const hint = this.nameless > 0 ? '. It names no file: use --expect DIGEST FILE' : '';
    return `no properly formatted checksum lines found${hint}`;
  }

  /**
   * Counts the improperly formatted lines. Headings and prose are normal in other tools' layouts,
   * so they count only in a list that has `md5sum` lines.
   */
  private improperLines(): number {
    return this.malformed + (this.gnuEntries > 0 ? this.prose : 0);
  }

  private warn(label: ByteString, { strict, ignoreMissing }: Settings): void {
    for (const cause of this.causes) printError(`${label}: ${cause}`);
    printWarning(
      this.faults - this.causes.length,
      'more line cannot be read',
      'more lines cannot be read',
    );
    if (this.uncheckedLabels.length > 0) {
      const columns = this.uncheckedLabels.slice(0, MAX_SHOWN).map(quoteName).join(', ');
      printError(`${label}: ${columns}: not checked, as no file was found for these MD5s`);
    }
    if (this.gnuEntries > 0 || strict) {
      printWarning(
        this.improperLines(),
        'line is improperly formatted',
        'lines are improperly formatted',
      );
    } else {
      for (const line of this.skippedLines)
        printError(`${label}: line ${line}: skipped, as it lists no file`);
    }
    printWarning(
      this.unreadable,
      'listed file could not be read',
      'listed files could not be read',
    );
    printWarning(
      this.mismatched,
      'computed checksum did NOT match',
      'computed checksums did NOT match',
    );
    if (ignoreMissing && this.matched === 0) printError(`${label}: no file was verified`);
  }
}
