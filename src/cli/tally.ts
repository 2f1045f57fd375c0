// What is said of a list as a whole.

import type { Fault, Remark } from '../checksum-files/findings.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import type { Settings } from './arguments.js';
import { complain } from './output.js';

const MOST_SHOWN = 20;

function warnOf(count: number, one: string, many: string): void {
  if (count > 0) complain(`WARNING: ${count} ${count === 1 ? one : many}`);
}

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

  private faults = 0;
  private readonly causes: string[] = [];
  private readonly passedOver: number[] = [];

  skip(skipped: Fault | Remark): void {
    const { line } = skipped;
    if (skipped.kind === 'fault') {
      if (this.faults++ < MOST_SHOWN) this.causes.push(`line ${line}: ${skipped.cause}`);
      return;
    }
    if (skipped.isProse) this.prose++;
    else if (this.malformed++ < MOST_SHOWN) this.passedOver.push(line);
    this.otherAlgorithm ??= skipped.algorithm;
  }

  /** Returns whether the list verified. */
  conclude(label: ByteString, { verbosity, ignoreMissing, strict }: Settings): boolean {
    const { entries, unreadable, mismatched, matched, otherAlgorithm } = this;
    // Headings and sizes belong to other tools' layouts, but are faults in md5sum's.
    const malformed = this.malformed + (this.gnuEntries > 0 ? this.prose : 0);
    const speaks = verbosity !== 'status';
    if (entries === 0 && this.faults > 0) {
      complain(`${label}: ${this.causes[0]}`);
      return false;
    }
    if (entries === 0) {
      const hint = this.nameless > 0 ? '. It names no file: use --expect DIGEST FILE' : '';
      complain(`${label}: no properly formatted checksum lines found${hint}`);
    } else if (speaks) {
      for (const cause of this.causes) complain(`${label}: ${cause}`);
      warnOf(
        this.faults - this.causes.length,
        'more line cannot be read',
        'more lines cannot be read',
      );
      if (this.gnuEntries === 0 && !strict) {
        for (const line of this.passedOver)
          complain(`${label}: line ${line}: skipped, as it lists no file`);
      } else {
        warnOf(malformed, 'line is improperly formatted', 'lines are improperly formatted');
      }
      warnOf(unreadable, 'listed file could not be read', 'listed files could not be read');
      warnOf(mismatched, 'computed checksum did NOT match', 'computed checksums did NOT match');
      if (ignoreMissing && matched === 0) complain(`${label}: no file was verified`);
    }
    if (otherAlgorithm && (speaks || entries === 0)) {
      complain(
        `${label}: it holds what look like ${otherAlgorithm} digests, and only MD5 is checked`,
      );
    }
    return matched > 0 && unreadable + mismatched + this.faults === 0 && !(strict && malformed > 0);
  }
}
