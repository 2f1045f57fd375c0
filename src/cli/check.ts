// The command with `-c`.
import { statSync } from 'node:fs';
import { CAUSES, type Entry, fault, hasDigest, malformed } from '../checksum-files/findings.js';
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
import { type Check, printOutcome, printVerdict, verdictsOn } from './verdicts.js';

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

async function* itemsOf(list: ByteString, tally: Tally, settings: Settings): AsyncGenerator<Item> {
  const disk = new Disk(settings.root, settings.strict);
  for await (const batch of readList(list, disk, settings)) {
    for (const finding of batch) {
      if (finding.kind === 'entry' && !(finding.name === '-' && list === '-')) {
        tally.entries++;
        if (finding.isGnu) tally.gnuEntries++;
        const item = checkFor(finding, disk, settings);
        yield finding.ifInputIsEmpty
          ? { ...item, orElse: checkFor(finding.ifInputIsEmpty, disk, settings) }
          : item;
        continue;
      }
      const skipped = hasDigest(finding) ? malformed(finding.line) : finding;
      if (finding.kind === 'nameless') tally.nameless++;
      tally.skip(skipped);
      if (settings.verbosity === 'warn' && skipped.kind === 'remark') {
        yield { line: finding.line, name: list, shown: list, expected: '', error: MALFORMED };
      }
    }
  }
}

/** A list that is not a regular file cannot be read a second time. */
async function* listedSizes(settings: Settings): AsyncGenerator<number> {
  for (const list of settings.files) {
    if (list === '-' || !statSync(pathOf(list)).isFile()) {
      yield Number.NaN;
      return;
    }
    for await (const { name, error } of itemsOf(list, new Tally(), settings)) {
      if (!error) yield sizeOf(name);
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
  try {
    const results = verdictsOn(itemsOf(list, tally, settings), settings, bar);
    for await (const { input, digest: verdict, error } of results) {
      if (error === MALFORMED) {
        printError(`${label}: ${input.line}: ${MALFORMED.message}`);
      } else if (verdict) {
        for (const item of held.splice(0)) printUnreadable(item, MISSING);
        tally[verdict.matches ? 'matched' : 'mismatched']++;
        printVerdict(verdict, settings);
        if (!verdict.matches && input.expected.length < 32)
          tally.skip(fault(input.line, CAUSES.digest));
      } else {
        const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
        const isExplained = isMissing && misplaced?.explains(input.shown);
        if (isMissing && ignoreMissing) continue;
        tally.unreadable++;
        if (!isExplained || tally.matched + tally.mismatched > 0) printUnreadable(input, error);
        else if (held.length < MAX_HELD) held.push(input);
      }
    }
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
