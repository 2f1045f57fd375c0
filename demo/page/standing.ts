// How each file stands against the lists, and the verdict on them all.
import { formatCount, formatFiles } from './dom.js';
import { matches, partsOf } from './expected.js';
import { type Item, isLoose } from './item.js';
import type { Listing } from './lists.js';

/** In the order of the rows. */
export const STANDINGS = {
  damaged: '✕ Damaged',
  unconfirmed: '✕ No part size fits',
  unreadable: '✕ Unreadable',
  missing: '✕ Missing',
  unchecked: 'Not checked',
  unlisted: 'Unlisted',
  ok: '✓ OK',
  'not picked': 'Not picked',
  list: 'List',
};

export type Standing = keyof typeof STANDINGS;

/** A listed name that no picked file has. */
export interface Absent {
  readonly path: string;
  readonly standing: Standing;
}

/** The text, and the class that colours it. */
export type Verdict = [text: string, kind: 'match' | 'mismatch' | ''];

const FAILURES: Standing[] = ['damaged', 'unconfirmed', 'unreadable', 'missing'];

/**
 * Pasted text is often a web page or a log, whose names are no guide. So a file passes if its digest
 * is anywhere in it, unless the text gives this file one digest and another name the file's own.
 */
function isInPastedText(item: Item, { digests, absent, unnamed }: Listing): boolean {
  const { md5, error } = item;
  if (!unnamed || !md5 || error) return false;
  if (unnamed.has(md5)) return true;
  return digests.get(item)?.includes(md5) ?? absent.some(({ digest }) => digest === md5);
}

export function standingOf(item: Item, listing: Listing): Standing {
  if (isInPastedText(item, listing)) return 'ok';
  const expected = listing.digests.get(item);
  if (!expected) return listing.lists.has(item) ? 'list' : 'unlisted';
  const failed = expected.find((digest) => matches(item, digest) === false);
  if (failed) return partsOf(failed) > 1 ? 'unconfirmed' : 'damaged';
  if (expected.every((digest) => matches(item, digest))) return 'ok';
  return item.error ? 'unreadable' : 'unchecked';
}

/** The page sees all of a folder, but not what lies beside files that were picked one by one. */
function absentFrom(files: Item[], { absent }: Listing): Absent[] {
  const standing = files.every(isLoose) ? 'not picked' : 'missing';
  return absent.map(({ path }) => ({ path, standing }));
}

export type Groups = Record<Standing, (Item | Absent)[]>;

export function groupByStanding(files: Item[], listing: Listing): Groups {
  const groups = {} as Groups;
  for (const standing of Object.keys(STANDINGS) as Standing[]) groups[standing] = [];
  for (const item of files) groups[standingOf(item, listing)].push(item);
  for (const absent of absentFrom(files, listing)) groups[absent.standing].push(absent);
  return groups;
}

export function nameOfLists({ lists }: Listing): string {
  const [first] = lists;
  return lists.size === 1 ? first.path : `${lists.size} lists`;
}

/** Such as "covering 3 of 4 files: 1 damaged, 2 OK, 1 unlisted". The lists themselves do not count. */
function coverageOf(groups: Groups, total: number): string {
  const counts = ([...FAILURES, 'unchecked', 'ok', 'unlisted', 'not picked'] as Standing[])
    .filter((standing) => groups[standing].length > 0)
    .map((standing) => `${formatCount(groups[standing].length)} ${standing.replace('ok', 'OK')}`);
  const covered = formatCount(total - groups.unlisted.length);
  return `covering ${covered} of ${formatFiles(total)}: ${counts.join(', ')}`;
}

/** It is green only if every picked file, apart from the lists themselves, is intact. */
export function verdictOnLists(files: Item[], groups: Groups, listing: Listing): Verdict {
  const has = (standing: Standing): boolean => groups[standing].length > 0;
  const total = files.length - groups.list.length;
  const name = nameOfLists(listing);
  const details = `Checked against ${name}, ${coverageOf(groups, total)}.`;
  const [problem] = listing.problems;
  // Pasted text may have more in it than a list, so its faults count only where a folder is checked.
  const areLoose = files.every(isLoose);
  if (total === 1 && has('damaged') && areLoose)
    return [`✕ ${groups.damaged[0].path} is damaged. ${details}`, 'mismatch'];
  if (FAILURES.some(has)) return [`✕ The files do not match. ${details}`, 'mismatch'];
  if (problem && !(listing.unnamed && areLoose)) return [`✕ ${problem}.`, 'mismatch'];
  if (total === 0) return [`Add the files that ${name} names.`, ''];
  if (has('unchecked')) return [`The check was cut short. ${details}`, ''];
  if (has('unlisted'))
    return [`${has('ok') ? 'Not every' : 'No'} file was checked. ${details}`, ''];
  if (total === 1 && areLoose) return [`✓ ${groups.ok[0].path} is intact. ${details}`, 'match'];
  if (problem || has('not picked'))
    return [`These files are intact, but the list has more. ${details}`, ''];
  return [`✓ Every file is intact. ${details}`, 'match'];
}
