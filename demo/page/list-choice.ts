// Decides which files are used as checksum lists. The page follows four rules:
//
// 1. A file is a list if it has a line of `md5sum`, or gives the MD5 of a picked file.
// 2. The page looks in the files that are named like lists. If none is one, it looks in the small files.
// 3. A list from an earlier pick stays in use if it covers a file that no new list covers.
// 4. Lists that are picked on their own are meant for the files that were picked before them.
import { subjectOf } from '../../src/checksum-files/resolve/sidecar.js';
import { baseName } from '../../src/checksum-files/text/paths.js';
import { causeOf, type Item, isLoose } from './item.js';
import { type ListContent, readList } from './lists.js';
import { Tree } from './tree.js';

/** `MD5SUMS`, `a.iso.md5`, `hash.txt`, `manifest.json` or Debian's `Release` */
const LIST_NAME = /md5|sha-?\d|sums?\b|hash|etags|manifest|^(in)?release$/i;
const LARGEST_LIST = 2 ** 25;
const SMALL = 2 ** 16;
/** A small list cannot name more files than this, so it could not cover a larger pick anyway. */
const MAX_SMALL_FILES = 2000;
const READS_AT_ONCE = 16;

export interface Search {
  readonly lists: ListContent[];
  /** Why files that were chosen as lists, or are named like lists, are not used. */
  readonly notes: string[];
}

const isNamedAsList = ({ path }: Item): boolean => LIST_NAME.test(baseName(path));

function whyUnused({ list, findings, entries }: ListContent): string {
  if (list.size === 0) return 'it is empty';
  if (entries.length > 0) return 'it names none of these files';
  for (const finding of findings) {
    if (finding.kind === 'remark' && finding.algorithm)
      return `it holds what look like ${finding.algorithm} digests, and only MD5 is checked`;
    if (finding.kind === 'nameless') return 'its digests have no file names';
  }
  const fault = findings.find((finding) => finding.kind === 'fault');
  return fault ? `in line ${fault.line}, ${fault.cause}` : 'it holds no MD5 digests';
}

/** Resolves to the file's content if it is a list, and otherwise to a note that says why not. */
async function tryList(list: Item, tree: Tree, isChosen: boolean): Promise<ListContent | string> {
  const unused = `${list.path} is not used as a list`;
  if (list.size > LARGEST_LIST) return `${unused}: it is over 32 MiB.`;
  try {
    const content = await readList(list, tree);
    // Source code and notes hold digests too. A file that was chosen, or that ends in .md5, is known
    // to be meant as a list, so it counts even if it is broken or all its files are gone.
    const isList =
      isChosen || subjectOf(list.path)
        ? content.findings.some(({ kind }) => kind === 'entry' || kind === 'fault')
        : content.entries.some(({ item, isGnu }) => item || isGnu);
    return isList ? content : `${unused}: ${whyUnused(content)}.`;
  } catch (error) {
    return `${unused}. ${causeOf(error)}`;
  }
}

export async function tryLists(files: Item[], tree: Tree, areChosen = false): Promise<Search> {
  const search: Search = { lists: [], notes: [] };
  for (let at = 0; at < files.length; at += READS_AT_ONCE) {
    const tries = files.slice(at, at + READS_AT_ONCE).map((file) => tryList(file, tree, areChosen));
    for (const result of await Promise.all(tries)) {
      if (typeof result === 'string') search.notes.push(result);
      else search.lists.push(result);
    }
  }
  return search;
}

async function searchAmong(files: Item[], tree: Tree): Promise<Search> {
  const named = await tryLists(files.filter(isNamedAsList), tree);
  if (named.lists.length > 0) return named;
  const small = files.filter((file) => file.size <= SMALL && !isNamedAsList(file));
  const { lists } = await tryLists(small.slice(0, MAX_SMALL_FILES), tree);
  return { lists, notes: named.notes };
}

/** `earlier` has the files of earlier picks that may be lists, with the newest first. */
export async function findLists(files: Item[], earlier: Item[], tree: Tree): Promise<Search> {
  const { lists, notes } = await searchAmong(files, tree);
  const coveredBy = ({ entries }: ListContent): Item[] => entries.flatMap(({ item }) => item ?? []);
  const covered = new Set(lists.flatMap(coveredBy));
  // A list that lay in a folder says nothing about a folder of another name.
  const usable = earlier
    .filter(({ path }) => !tree.hasFile(path) && tree.hasFolderOf(path))
    .filter((file) => isNamedAsList(file) || file.size <= SMALL);
  for (const list of (await tryLists(usable.slice(0, MAX_SMALL_FILES), tree)).lists) {
    if (coveredBy(list).every((item) => covered.has(item))) continue;
    lists.push(list);
    notes.push(`${list.list.path} is from an earlier pick.`);
    for (const item of coveredBy(list)) covered.add(item);
  }
  return { lists, notes };
}

/** The files that the verdict is about: the last pick, and by rule 4 perhaps those before it. */
export async function filesToCheck(pick: Item[], before: Item[]): Promise<Item[]> {
  if (pick.length === 0 || before.length === 0 || !pick.every(isLoose)) return pick;
  const both = [...pick, ...before];
  const lists = new Set((await searchAmong(pick, new Tree(both))).lists.map(({ list }) => list));
  return lists.size > 0 && pick.every((file) => lists.has(file) || isNamedAsList(file))
    ? both
    : pick;
}
