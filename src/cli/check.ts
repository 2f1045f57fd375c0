// The command with `-c`.
import { statSync } from 'node:fs';
import { type Entry, hasDigest, malformed, type Resolved } from '../checksum-files/findings.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { auditFolders } from './audit.js';
import { sizeOf } from './digests.js';
import { Disk, MISSING } from './disk.js';
import { inCaseOfDisk } from './letter-case.js';
import { type Item, ListReport, MALFORMED } from './list-report.js';
import { ListedFiles } from './listed-files.js';
import { pathOf } from './names.js';
import { printError, printFileError } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { readList } from './read-list.js';
import type { Settings } from './settings.js';
import { Tally } from './tally.js';
import { verdictsOn } from './verdicts.js';
import { withSlashes } from './windows.js';

/** Returns the name by which an entry's file is opened, or the reason why there is no such file. */
function sourceFor({ name, found }: Entry, disk: Disk): ByteString | Error {
  if (!found) return disk.explainAbsence(name);
  return name === '-' && found.path === '-' ? name : disk.at(found.path);
}

/** Returns a file's path for the report, unless it only repeats the name that is shown. */
function pathToReport(
  path: ByteString,
  shown: ByteString,
  { audit }: Settings,
): ByteString | undefined {
  const onDisk = audit.length > 0 ? inCaseOfDisk(withSlashes(path)) : withSlashes(path);
  const listed = withSlashes(shown);
  return onDisk === listed || onDisk === `./${listed}` ? undefined : onDisk;
}

function checkFor(entry: Entry, disk: Disk, settings: Settings): Item {
  const { line, digest: expected, name, found, isGnu } = entry;
  const source = sourceFor(entry, disk);
  const isFile = typeof source === 'string';
  const shown = found?.shown ?? name;
  const path = isFile ? source : source === MISSING && disk.placeFor(name);
  return {
    line,
    expected,
    name: isFile ? source : name,
    shown,
    path: path ? pathToReport(path, shown, settings) : undefined,
    isGnu,
    isRegular: found?.isRegular,
    error: isFile ? undefined : source,
  };
}

/** Reads a list, and yields the files to check. It counts the list's lines in `tally` meanwhile. */
async function* itemsOf(
  list: ByteString,
  tally: Tally,
  settings: Settings,
): AsyncGenerator<Item[]> {
  const disk = new Disk(list, settings);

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

/**
 * Yields the size of each listed file, for the progress bar. That reads each list a second time,
 * which a pipe does not allow, so a piped list gives NaN.
 */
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

/** Resolves to whether the list verified, or to undefined if it could not be read. */
async function checkOneList(
  list: ByteString,
  settings: Settings,
  bar: ProgressBar,
  listed: ListedFiles | undefined,
): Promise<boolean | undefined> {
  const report = new ListReport(list, settings);
  try {
    for await (const group of verdictsOn(itemsOf(list, report.tally, settings), settings, bar)) {
      for (const outcome of group) {
        report.take(outcome);
        const { name, error } = outcome.digest?.check ?? outcome.input;
        if (!error && name !== '-') listed?.add(name);
      }
    }
  } catch (error) {
    const isReadError = (error as NodeJS.ErrnoException).syscall === 'read';
    if (isReadError) printError(`${report.label}: read error`);
    else printFileError(list, error);
    return undefined;
  }
  return report.conclude();
}

/**
 * Returns whether this is a folder, and prints an error if not. It is called before any file is
 * checked, since the checks may take hours.
 */
function isFolder(folder: ByteString): boolean {
  try {
    // The slash makes a file give ENOTDIR, except on Windows, where Node removes it.
    if (!statSync(pathOf(folder && `${folder}/`)).isDirectory()) throw new Error('Not a directory');
    return true;
  } catch (error) {
    printFileError(folder, error);
    return false;
  }
}

/** Resolves to whether every list verified, and with `--audit` to whether no file is unlisted. */
export async function checkLists(settings: Settings): Promise<boolean> {
  const { root, audit, files, verbosity } = settings;
  if (!(root === undefined ? audit : [root, ...audit]).every(isFolder)) return false;
  const bar = new ProgressBar(verbosity !== 'status', () => listedSizes(settings));
  const listed = audit.length > 0 ? new ListedFiles() : undefined;
  const results: (boolean | undefined)[] = [];
  for (const list of files) results.push(await checkOneList(list, settings, bar, listed));
  // Without all the lists, it is unknown which files are unlisted.
  if (listed && !results.includes(undefined))
    results.push(await auditFolders(listed, settings, bar));
  bar.close();
  return results.every(Boolean);
}
