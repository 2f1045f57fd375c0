// Takes the outcomes of one list's files in their order, and prints them.
import type { Outcome } from '../async/each.js';
import { CAUSES, fault } from '../checksum-files/findings.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { MISSING } from './disk.js';
import { MisplacedFiles } from './misplaced.js';
import { quoteName } from './names.js';
import { printError, printFileError } from './output.js';
import {
  type Check,
  type CheckResult,
  outcomeOfError,
  printJsonOutcome,
  printOutcome,
  printPath,
  printVerdict,
} from './results.js';
import type { Settings } from './settings.js';
import { StripHint } from './strip-hint.js';
import { Tally } from './tally.js';

/** The most missing files that are held back. Any further ones are only counted. */
const MAX_HELD = 2 ** 14;

export const MALFORMED = new Error('improperly formatted MD5 checksum line');

/** A file to check, or a malformed line whose warning has to be printed in the list's order. */
export type Item = Check & { readonly line: number };

export class ListReport {
  readonly tally = new Tally();
  readonly label: ByteString;
  private readonly misplaced: MisplacedFiles | undefined;
  private readonly stripHint: StripHint;
  /**
   * Missing files whose errors are held back. If no file at all is found, one hint about `--root`
   * replaces them. Otherwise they are printed after all.
   */
  private readonly held: Item[] = [];

  constructor(
    list: ByteString,
    private readonly settings: Settings,
  ) {
    const { root, strict, stripComponents } = settings;
    this.label = quoteName(list === '-' ? 'standard input' : list);
    const suggestsRoot = root === undefined && !strict && !stripComponents;
    this.misplaced = suggestsRoot ? new MisplacedFiles(list) : undefined;
    this.stripHint = new StripHint(list, settings);
  }

  take({ input, digest: verdict, error }: Outcome<Item, CheckResult>): void {
    if (verdict) this.takeVerdict(input, verdict);
    else if (error === MALFORMED) printError(`${this.label}: ${input.line}: ${MALFORMED.message}`);
    else this.takeError(input, error);
  }

  /** Prints the warnings at the list's end, and returns whether it verified. */
  conclude(): boolean {
    const { label, settings } = this;
    if (this.tally.conclude(label, settings)) return true;
    if (settings.verbosity === 'status' && this.held.length === 0) return false;
    const cause =
      this.misplaced?.message() ?? (this.hasFoundFile() ? undefined : this.stripHint.message());
    if (cause) printError(`${label}: ${cause}`);
    return false;
  }

  private hasFoundFile(): boolean {
    return this.tally.matched + this.tally.mismatched > 0;
  }

  private takeVerdict({ line, expected }: Item, verdict: CheckResult): void {
    const { tally, held } = this;
    if (held.length > 0) for (const item of held.splice(0)) this.printUnreadable(item, MISSING);
    tally[verdict.matches ? 'matched' : 'mismatched']++;
    printVerdict(verdict, this.settings);
    if (!verdict.matches && expected.length < 32) tally.skip(fault(line, CAUSES.digest));
  }

  private takeError(item: Item, error: NodeJS.ErrnoException): void {
    const isMissing = error.code === 'ENOENT';
    const isExplained = isMissing && this.misplaced?.explains(item.shown);
    this.stripHint.addMissing(item.shown);
    if (isMissing && this.settings.ignoreMissing) return;
    this.tally.unreadable++;
    // A program needs each file's result, even where one message is enough for a person.
    if (this.settings.json) printJsonOutcome(item, outcomeOfError(error));
    if (!isExplained || this.hasFoundFile()) this.printUnreadable(item, error);
    else if (this.held.length < MAX_HELD) this.held.push(item);
  }

  private printUnreadable(item: Item, error: Error): void {
    printFileError(item.shown, error);
    if (!this.settings.json) printOutcome(item, outcomeOfError(error), this.settings);
    printPath(item, 'looked for', this.settings);
  }
}
