// The files that the command's operands stand for.
import type { Dirent, Stats } from 'node:fs';
import { lstatSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { MAX_GROUP } from '../async/each.js';
import { type ByteString, encodeUtf8 } from '../checksum-files/text/byte-string.js';
import { baseName } from '../checksum-files/text/paths.js';
import { releaseDescriptor, withDescriptor } from '../node/descriptor.js';
import { isOpenFile } from '../node/same-file.js';
import type { Target } from './digests.js';
import type { ExcludePattern } from './exclude.js';
import { pathOf } from './names.js';
import type { Settings } from './settings.js';
import { statOfStream } from './standard-streams.js';

type FileType = Pick<Dirent, 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

function statOf(name: ByteString): Stats | NodeJS.ErrnoException {
  try {
    return statSync(pathOf(name));
  } catch (error) {
    return error as NodeJS.ErrnoException;
  }
}

/** The last part of an open file's path, where the system tells it. */
function nameOfOpenFile(fd: number): ByteString {
  try {
    return baseName(readlinkSync(`/proc/self/fd/${fd}`, 'latin1'));
  } catch {
    return '';
  }
}

/**
 * Returns a function that tells whether a target differs from the file that is open as `fd`.
 * `openedAs` is that file's name, if the command opened it.
 */
export function otherThanOpenFile(fd: number, openedAs?: ByteString): (target: Target) => boolean {
  const open = statOfStream(fd);
  if (!open?.isFile()) return () => true;
  // If the open file has no hard links, a regular file with another name cannot be it. That saves a
  // `stat` for almost every file.
  const ending = open.nlink === 1 ? nameOfOpenFile(fd) : '';
  return ({ name, isRegular }) =>
    (isRegular && !name.endsWith(ending)) ||
    !isOpenFile(pathOf(name), fd, openedAs && pathOf(openedAs));
}

/**
 * Whether `-r` hashes an entry. It skips links to folders, and pipes and devices, which may stall.
 */
function isHashed(name: ByteString, entry: FileType): boolean {
  if (!entry.isSymbolicLink()) return entry.isFile();
  const stats = statOf(name);
  return stats instanceof Error ? stats.code !== 'ELOOP' : stats.isFile();
}

/**
 * On Windows a folder's listing calls every reparse point a link, which on OneDrive is every file and
 * folder. So a listing is believed only where it shows a file or a folder.
 */
function typeOf(name: ByteString, listed: FileType): FileType {
  if (listed.isFile() || listed.isDirectory()) return listed;
  try {
    return lstatSync(pathOf(name));
  } catch {
    return listed;
  }
}

/** The path and the type of each entry. */
function readFolder(folder: ByteString): [ByteString, FileType][] {
  const path = pathOf(folder);
  try {
    const entries = readdirSync(path, { withFileTypes: true });
    if (!entries.some(({ name }) => name.includes('\ufffd')))
      return entries.map((entry) => {
        const name = folder + encodeUtf8(entry.name);
        return [name, typeOf(name, entry)];
      });
  } catch {
    // If the folder is at fault and not a name in it, the error comes again below.
  }
  // A name that is not UTF-8 survives only as bytes, and Bun gives no types with those.
  return readdirSync(path, 'buffer').map((bytes) => {
    const name = folder + Buffer.from(bytes).toString('latin1');
    return [name, lstatSync(pathOf(name))];
  });
}

/**
 * Returns a folder's entries in reverse order, ready for the walk's stack. Folder names end in a
 * slash, so that the full paths come out in byte order.
 */
async function entriesOf(
  folder: ByteString,
  root: ByteString,
  exclude: ExcludePattern[],
): Promise<Target[]> {
  const entries = await withDescriptor(() => readFolder(folder));
  releaseDescriptor();
  const targets: Target[] = [];
  for (const [name, entry] of entries) {
    const isFolder = entry.isDirectory();
    if (
      exclude.some((matches) =>
        matches(name.slice(root.length), name.slice(folder.length), isFolder),
      )
    )
      continue;
    if (isFolder) targets.push({ name: `${name}/` });
    else if (isHashed(name, entry)) targets.push({ name, isRegular: entry.isFile() });
  }
  return targets.sort((a, b) => (a.name < b.name ? 1 : -1));
}

async function* walk(operand: ByteString, exclude: ExcludePattern[]): AsyncGenerator<Target[]> {
  // A list that holds itself could never verify, so the file that is being written is left out.
  const isWanted = otherThanOpenFile(1);
  // C: is that drive's current folder, and C:/ its top.
  const isDrive = process.platform === 'win32' && /^[a-z]:$/i.test(operand);
  const root = operand.replace(/\/?$/, isDrive ? './' : '/');
  const stack: Target[] = [{ name: root }];
  const group: Target[] = [];
  async function openFolder(name: ByteString): Promise<void> {
    try {
      for (const entry of await entriesOf(name, root, exclude)) stack.push(entry);
    } catch (error) {
      group.push({ name: name === root ? operand : name.slice(0, -1), error });
    }
  }
  for (let target = stack.pop(); target; target = stack.pop()) {
    const isFolder = target.name.endsWith('/');
    if (isFolder) await openFolder(target.name);
    else if (isWanted(target)) group.push(target);
    if (isFolder || group.length === MAX_GROUP) yield group.splice(0);
  }
  yield group;
}

export async function* targetsOf({
  files,
  recursive,
  exclude,
}: Pick<Settings, 'files' | 'recursive' | 'exclude'>): AsyncGenerator<Target[]> {
  for (const operand of files) {
    const stats = recursive && operand !== '-' ? statOf(operand) : undefined;
    if (!stats || stats instanceof Error || !stats.isDirectory()) yield [{ name: operand }];
    else yield* walk(operand, exclude);
  }
}
