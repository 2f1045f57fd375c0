// The command with `-c`.
import { statSync } from 'node:fs';
import type { Outcome } from '../async/each.js';
import {
  CAUSES,
  type Entry,
  fault,
  hasDigest,
  malformed,
  type Resolved,
} from '../checksum-files/findings.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { isRooted } from '../checksum-files/text/paths.js';
import type { Settings } from './arguments.js';
import { sizeOf } from './digests.js';
import { Disk } from './disk.js';
import { MisplacedFiles } from './misplaced.js';
import { pathOf, quoteName } from './names.js';
import { printError, printFileError } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { readList } from './read-list.js';
import { Tally } from './tally.js';
import {
  type Check,
  type CheckResult,
  printOutcome,
  printVerdict,
  verdictsOn,
} from './verdicts.js';

/** Beyond this many, files that one message explains are only counted. */
const MAX_HELD = 2 ** 14;

const MISSING = Object.assign(new Error('No such file or directory'), { code: 'ENOENT' });
const MALFORMED = new Error('improperly formatted MD5 checksum line');

/** A file to check, or a malformed line to warn of in its turn. */
type Item = Check & { readonly line: number };

function checkFor(entry: Entry, disk: Disk, { root }: Settings): Item {
  const { line, digest: expected, name, found, isGnu } = entry;
  const shown = found?.shown ?? name;
  // Opening gives any other reason, but must not reach outside the root.
  const isMissing = !found && ((root !== undefined && isRooted(name)) || disk.lacks(name));
  const error = isMissing ? MISSING : undefined;
  return {
    line,
    expected,
    name: disk.at(found?.path ?? name),
    shown,
    isGnu,
    isRegular: found?.isRegular,
    error,
  };
}

/** Counts the findings as it goes. */
async function* itemsOf(
  list: ByteString,
  tally: Tally,
  settings: Settings,
): AsyncGenerator<Item[]> {
  const disk = new Disk(settings.root, settings.strict);

  function itemOfEntry(entry: Entry): Item {
    tally.entries++;
    if (entry.isGnu) tally.gnuEntries++;
    const item = checkFor(entry, disk, settings);
    return entry.ifInputIsEmpty
      ? { ...item, orElse: checkFor(entry.ifInputIsEmpty, disk, settings) }
      : item;
  }

  function itemFor(finding: Resolved): Item | undefined {
    if (finding.kind === 'entry' && !(finding.name === '-' && list === '-'))
      return itemOfEntry(finding);
    const skipped = hasDigest(finding) ? malformed(finding.line) : finding;
    if (finding.kind === 'nameless') tally.nameless++;
    tally.skip(skipped);
    if (settings.verbosity !== 'warn' || skipped.kind !== 'remark') return undefined;
    return { line: finding.line, name: list, shown: list, expected: '', error: MALFORMED };
  }

  for await (const findings of readList(list, disk, settings)) {
    yield findings.map(itemFor).filter((item) => item !== undefined);
  }
}

/** A list that is not a regular file cannot be read a second time. */
async function* listedSizes(settings: Settings): AsyncGenerator<number> {
  for (const list of settings.files) {
    if (list === '-' || !statSync(pathOf(list)).isFile()) {
      yield Number.NaN;
      return;
    }
    for await (const items of itemsOf(list, new Tally(), settings)) {
      for (const { name } of items.filter(({ error }) => !error)) yield sizeOf(name);
    }
  }
}

async function checkOneList(
  list: ByteString,
  settings: Settings,
  bar: ProgressBar,
): Promise<boolean> {
  const label = quoteName(list === '-' ? 'standard input' : list);
  const { root, strict, ignoreMissing, verbosity } = settings;
  const tally = new Tally();
  const misplaced =
    root === undefined && !strict ? new MisplacedFiles(list, new Disk(root)) : undefined;
  // While no file has been found, one message may stand for all that are misplaced.
  const held: Item[] = [];
  const printUnreadable = (item: Item, error: unknown): void => {
    printFileError(item.shown, error);
    printOutcome(item, 'FAILED open or read', settings);
  };

  function takeVerdict({ line, expected }: Item, verdict: CheckResult): void {
    if (held.length > 0) for (const item of held.splice(0)) printUnreadable(item, MISSING);
    tally[verdict.matches ? 'matched' : 'mismatched']++;
    printVerdict(verdict, settings);
    if (!verdict.matches && expected.length < 32) tally.skip(fault(line, CAUSES.digest));
  }

  function takeError(item: Item, error: NodeJS.ErrnoException): void {
    const isMissing = error.code === 'ENOENT';
    const isExplained = isMissing && misplaced?.explains(item.shown);
    if (isMissing && ignoreMissing) return;
    tally.unreadable++;
    if (!isExplained || tally.matched + tally.mismatched > 0) printUnreadable(item, error);
    else if (held.length < MAX_HELD) held.push(item);
  }

  function take({ input, digest: verdict, error }: Outcome<Item, CheckResult>): void {
    if (verdict) takeVerdict(input, verdict);
    else if (error === MALFORMED) printError(`${label}: ${input.line}: ${MALFORMED.message}`);
    else takeError(input, error);
  }

  try {
    for await (const group of verdictsOn(itemsOf(list, tally, settings), settings, bar))
      group.forEach(take);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === 'read') printError(`${label}: read error`);
    else printFileError(list, error);
    return false;
  }
  const verified = tally.conclude(label, settings);
  const cause = verified ? undefined : misplaced?.message();
  if (cause && (verbosity !== 'status' || held.length > 0)) printError(`${label}: ${cause}`);
  return verified;
}

/** Resolves to whether every list verified. */
export async function checkLists(settings: Settings): Promise<boolean> {
  const { root, files, verbosity } = settings;
  try {
    if (root !== undefined) statSync(pathOf(root && `${root}/`));
  } catch (error) {
    printFileError(root as ByteString, error);
    return false;
  }
  const bar = new ProgressBar(verbosity !== 'status', () => listedSizes(settings));
  let allVerified = true;
  for (const list of files) {
    const verified = await checkOneList(list, settings, bar);
    allVerified &&= verified;
  }
  bar.close();
  return allVerified;
}
