// Decides whether two names, or a name and a descriptor, are the same file. A file's inode and device
// numbers are only hints: some disks give every file the inode 0, and some give a new one at each
// `stat`. Where the numbers settle nothing, real paths are compared. Files in doubt count as different.
import {
  type BigIntStats,
  fstatSync,
  futimesSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';

type Name = string | Buffer;

/**
 * The numbers are bigints, since those of Windows are too large for a `number`. A wrapper around
 * `fs` that drops the options gives plain numbers all the same.
 */
export type FileNumbers = Pick<BigIntStats, 'ino' | 'dev'>;

/** FAT keeps times in steps of two seconds, so a smaller change might not show. */
const TIME_STEP_SECONDS = 2;

/** Returns undefined if the name cannot be reached. */
export function statusOf(name: Name): BigIntStats | undefined {
  try {
    return statSync(name, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Returns the path without links, as bytes, since it need not be UTF-8. */
export function realPathOf(name: Name): Buffer {
  try {
    return Buffer.from(realpathSync.native(name, 'buffer'));
  } catch (error) {
    // Windows cannot tell the real path on RAM disks and some mounted drives, and gives these codes.
    if (!/^(EISDIR|UNKNOWN)$/.test(`${(error as NodeJS.ErrnoException).code}`)) throw error;
    return Buffer.from(realpathSync(name));
  }
}

function haveSameRealPath(first: Name, second: Name): boolean {
  try {
    return realPathOf(first).equals(realPathOf(second));
  } catch {
    return false;
  }
}

/** A disk that has no inode numbers gives 0, or sets every bit. */
const hasInode = ({ ino }: FileNumbers): boolean =>
  Boolean(ino) && Number(BigInt.asIntN(64, BigInt(ino))) !== -1;

/**
 * Only the low 32 bits of a device's number count. On Windows, some versions of Node give just those
 * for a descriptor, and for a name they give all 64, or 0.
 */
function numbersAgree(first: FileNumbers, second: FileNumbers): boolean {
  if (first.ino !== second.ino || !hasInode(first) || !first.dev || !second.dev) return false;
  return BigInt.asUintN(32, BigInt(first.dev)) === BigInt.asUintN(32, BigInt(second.dev));
}

/**
 * Whether a name leads to the file that has the `known` numbers. Returns undefined if the disk's
 * numbers cannot tell.
 */
export function hasNumbers(name: Name, known: FileNumbers): boolean | undefined {
  const stats = statusOf(name);
  if (!stats) return false;
  if (numbersAgree(stats, known)) return true;
  // Another inode shows another file only if a second look gives that inode again.
  return stats.ino !== known.ino && statusOf(name)?.ino === stats.ino ? false : undefined;
}

/** Whether two names lead to one file or folder. */
export function isSameFile(first: Name, second: Name): boolean {
  const known = statusOf(first);
  return known !== undefined && (hasNumbers(second, known) ?? haveSameRealPath(first, second));
}

/**
 * Whether another file may have taken a name between two looks at it. `after` has to be fresh. It
 * makes no call to the system if the inode has stayed the same.
 */
export function mayBeReplaced(
  name: Name,
  before: Pick<Stats, 'ino'>,
  after: Pick<Stats, 'ino'>,
): boolean {
  if (before.ino === after.ino) return false;
  const again = statusOf(name);
  return !again || Number(again.ino) === after.ino;
}

/**
 * Moves an open file's modification time for a moment, and returns whether the name shows the move.
 * It is the last resort, for Windows and macOS, where Node cannot get the path of a descriptor.
 */
function followsTimeOf(name: Name, fd: number): boolean {
  try {
    const { atimeMs, mtimeMs } = fstatSync(fd);
    futimesSync(fd, atimeMs / 1000, mtimeMs / 1000 + TIME_STEP_SECONDS);
    const seen = statusOf(name);
    const moved = fstatSync(fd, { bigint: true });
    futimesSync(fd, atimeMs / 1000, mtimeMs / 1000);
    return seen?.mtimeNs === moved.mtimeNs && statusOf(name)?.mtimeNs !== moved.mtimeNs;
  } catch {
    return false;
  }
}

/** Whether a name leads to the file that is open as `fd`. `openedAs` is that file's own name. */
export function isOpenFile(
  name: Name,
  fd: number,
  openedAs: Name = `/proc/self/fd/${fd}`,
): boolean {
  const stats = statusOf(name);
  if (!stats) return false;
  const open = fstatSync(fd, { bigint: true });
  if (numbersAgree(stats, open)) return true;
  if (stats.size !== open.size) return false;
  if (haveSameRealPath(name, openedAs)) return true;
  // An empty file that was made in the same second as the output looks just like it.
  return stats.mtimeNs === open.mtimeNs && (hasNumbers(name, open) ?? followsTimeOf(name, fd));
}
