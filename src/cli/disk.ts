// The files that a list's names are looked up in.
import { existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { type Folder, type Located, Locator } from '../checksum-files/resolve/locate.js';
import type { Files } from '../checksum-files/resolve/resolver.js';
import { locateByTail } from '../checksum-files/resolve/tails.js';
import type { ByteString } from '../checksum-files/text/byte-string.js';
import { isRooted } from '../checksum-files/text/paths.js';
import { Listings } from './listings.js';
import { folderOf, isSameFolder, pathOf, realNameOf } from './names.js';
import type { Settings } from './settings.js';
import { withSlashes } from './windows.js';

/** An impossible name cannot be that of a file, for example because it is too long. */
type Presence = 'present' | 'missing' | 'impossible';

/** The last few names that led to no file, since such a name is looked up several times. */
const absent = new Map<ByteString, Presence>();

function presenceOf(name: ByteString): Presence {
  const presence = absent.get(name) ?? lookUp(pathOf(name));
  if (absent.size > 64) absent.clear();
  if (presence !== 'present') absent.set(name, presence);
  return presence;
}

function lookUp(path: string | Buffer): Presence {
  try {
    // `existsSync` takes half the time of `lstat`, but it misses a broken link and hides errors.
    return existsSync(path) || lstatSync(path, { throwIfNoEntry: false }) ? 'present' : 'missing';
  } catch (error) {
    // These errors mean that the file may exist, so they are reported when it is opened. Any other
    // means that the name is impossible, as one that is not UTF-8 is on macOS.
    const isThere = /^(EACCES|EPERM|EIO|ELOOP)$/.test(`${(error as NodeJS.ErrnoException).code}`);
    return isThere ? 'present' : 'impossible';
  }
}

export const MISSING = Object.assign(new Error('No such file or directory'), { code: 'ENOENT' });
const NOTHING_LEFT = new Error('Nothing is left of the name after --strip-components');
const OUTSIDE_ROOT = new Error(
  'The name leads out of --root. Run the command from that folder, or remove the first folders with --strip-components',
);

/**
 * A path's first folder, with the separators around it. A backslash that follows a slash belongs to
 * the next name, as in `top/\a`.
 */
const FIRST_FOLDER = /^[\\/]*[^\\/]*(?:\/+|[\\/]*)/;

/** What is left of a name without its first folders. As in tar, `.` counts and a leading slash does not. */
export function stripFolders(name: ByteString, count: number): ByteString {
  let rest = name;
  for (let n = 0; n < count && rest !== ''; n++) rest = rest.replace(FIRST_FOLDER, '');
  return rest;
}

export type DiskOptions = Pick<Settings, 'root' | 'strict' | 'stripComponents'>;

export class Disk implements Folder, Files {
  private readonly base: ByteString;
  private readonly locator: Locator;
  private readonly listings = new Listings();
  private isListsFolder: boolean | undefined;
  private isWorkingFolder: boolean | undefined;

  /** Without options, the names of the list are taken as `md5sum` takes them. */
  constructor(
    private readonly list: ByteString,
    private readonly options: DiskOptions,
  ) {
    // What --strip-components leaves is always a relative path, even if it starts with a backslash.
    this.base = options.root?.replace(/\/?$/, '/') ?? (options.stripComponents ? './' : '');
    this.locator = new Locator(this, options.strict);
  }

  /** The name by which the file is opened. It is never `-`, which would be standard input. */
  at(path: ByteString): ByteString {
    return this.base + path === '-' ? './-' : this.base + path;
  }

  /** Whether the list lies in the folder in which its names are looked up. */
  holdsList(): boolean {
    this.isListsFolder ??= this.list !== '-' && isSameFolder(folderOf(this.list), this.base);
    return this.isListsFolder;
  }

  find(name: ByteString): Located | undefined {
    const found = this.findAnywhere(name);
    return found && !this.leavesRoot(found.path) ? found : undefined;
  }

  /**
   * Explains why `find` found nothing. It returns the error, or a path that gives the error when it
   * is opened.
   */
  explainAbsence(name: ByteString): Error | ByteString {
    const { stripComponents = 0 } = this.options;
    const path = stripFolders(name, stripComponents);
    if (path === '' && stripComponents > 0) return NOTHING_LEFT;
    const place = this.placeFor(name);
    if (place === undefined) return MISSING;
    if (this.leavesRoot(this.findAnywhere(name)?.path ?? path)) return OUTSIDE_ROOT;
    return presenceOf(place) === 'missing' ? MISSING : place;
  }

  /** Where a file that was not found should be. That is unknown for another machine's path. */
  placeFor(name: ByteString): ByteString | undefined {
    const { root, stripComponents = 0 } = this.options;
    if (root !== undefined && !stripComponents && isRooted(name)) return undefined;
    return this.at(stripFolders(name, stripComponents));
  }

  private findAnywhere(name: ByteString): Located | undefined {
    const { root, stripComponents } = this.options;
    if (stripComponents) {
      const rest = stripFolders(name, stripComponents);
      const found = rest === '' ? undefined : this.findRelative(rest);
      const shown = found?.shown === rest ? name : name.slice(0, -rest.length) + found?.shown;
      return found && { ...found, shown };
    }
    if (name === '-') return { path: name, shown: name };
    return root === undefined ? this.findRelative(name) : locateByTail(this.locator, name);
  }

  private findRelative(name: ByteString): Located | undefined {
    const isRegular = this.listings.hasRegularFile(this.base + name);
    return isRegular ? { path: name, shown: name, isRegular } : this.locator.locate(name);
  }

  /**
   * Whether a path leads out of `--root`. `../` could otherwise reach the original files in place
   * of the copy. It is allowed if the root is the list's own folder, or the working folder, where
   * the names would be looked up without `--root` too.
   */
  private leavesRoot(path: ByteString): boolean {
    if (this.options.root === undefined || !path.includes('..') || this.holdsList()) return false;
    this.isWorkingFolder ??= isSameFolder('', this.base);
    if (this.isWorkingFolder) return false;
    const root = withSlashes(realNameOf(this.base)).replace(/\/?$/, '/');
    return !`${posix.join(root, withSlashes(path))}/`.startsWith(posix.normalize(root));
  }

  has(path: ByteString): boolean {
    return path !== '' && presenceOf(this.base + path) === 'present';
  }

  namesIn(path: ByteString): ByteString[] {
    try {
      return readdirSync(pathOf(this.base + path || '.'), 'latin1');
    } catch {
      return [];
    }
  }

  sizeOf(path: ByteString): number | undefined {
    try {
      const stats = statSync(pathOf(this.base + path));
      return stats.isDirectory() ? undefined : stats.size;
    } catch {
      // The file exists but cannot be read. Opening it will give the error.
      return Number.NaN;
    }
  }
}
