// Finds the file for a path from another machine, by cutting folders off the front of the path.
import { type ByteString, trimBlanks } from '../text/byte-string.js';
import { isRooted, isWebsiteFolder, serverFolderOf } from '../text/paths.js';
import type { Located, Locator } from './locate.js';

const MAX_DEPTH = 64;

/** Matches the separators between two names. A backslash after a slash may start a name instead. */
const SLASH_RUNS = /\/+|[\\/]+/g;
/** Matches a step to the parent folder, as in `a/../b`. */
const PARENT_STEP = /(^|[\\/])\.\.[\\/]/;

/** Removes the blanks before a path. Those after it may be a part of the file's name. */
export const withoutIndent = (name: ByteString): ByteString => trimBlanks(name, ' \t', '');

export type Locate = (name: ByteString) => Located | undefined;

/** Finds the file whose path is what is left of `name` without `prefix`. */
export function locateWithout(
  prefix: ByteString,
  name: ByteString,
  locate: Locate,
): Located | undefined {
  const tail = name.slice(prefix.length);
  const found = PARENT_STEP.test(tail) ? undefined : locate(tail);
  return found && { ...found, shown: prefix + found.shown, prefix };
}

/**
 * Removes a path's first folders, one by one, until the rest is found. A relative name is never
 * cut, since `old/a` is not `a`.
 */
export function locateByTail(locator: Locator, written: ByteString): Located | undefined {
  const name = withoutIndent(written);
  // A local mirror of a server has a folder with the server's name, and then the path is relative.
  const server = serverFolderOf(name);
  const isMirrored = (): boolean => server !== undefined && locator.locate(server) !== undefined;
  if (!isRooted(name) || isWebsiteFolder(name) || isMirrored()) return locator.locate(written);
  for (const { 0: slashes, index } of Array.from(name.matchAll(SLASH_RUNS)).slice(-MAX_DEPTH)) {
    const prefix = name.slice(0, index + slashes.length);
    const found = locateWithout(prefix, name, (tail) => locator.locate(tail));
    if (found) return found;
  }
  return undefined;
}
