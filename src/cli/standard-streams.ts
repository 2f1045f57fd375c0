// What standard input, output and error are connected to, if anything.
import type { Stats } from 'node:fs';
import { fstatSync, readFileSync, readlinkSync } from 'node:fs';

/** A descriptor that no process has, so that using it fails as using a closed one does. */
const CLOSED = 2 ** 31 - 1;
const READ_AND_WRITE = 2;

/** Returns the status of a descriptor, or undefined if the descriptor is unusable. */
export function statOfStream(fd: number): Stats | undefined {
  try {
    return fstatSync(fd);
  } catch {
    return undefined;
  }
}

function isTwoWayNull(pid: number, fd: number): boolean {
  try {
    const [, flags] =
      /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/fdinfo/${fd}`, 'latin1')) ?? [];
    const mode = Number.parseInt(flags, 8) & 3;
    return mode === READ_AND_WRITE && readlinkSync(`/proc/${pid}/fd/${fd}`) === '/dev/null';
  } catch {
    return false;
  }
}

/**
 * Node replaces a closed standard stream with /dev/null, opened for reading and writing. A shell's
 * `>/dev/null` opens it one way only. So if the parent is a shell, and did not itself have such a
 * descriptor to pass on, the stream was closed.
 */
function wasClosed(fd: number): boolean {
  if (!statOfStream(fd)?.isCharacterDevice() || !isTwoWayNull(process.pid, fd)) return false;
  try {
    const parent = readlinkSync(`/proc/${process.ppid}/exe`);
    return /\/((ba|da|k|z|a|fi)?sh|busybox)$/.test(parent) && !isTwoWayNull(process.ppid, fd);
  } catch {
    return false;
  }
}

const descriptors: number[] = [];

/** The descriptor to use for a standard stream. */
export function descriptorOf(fd: number): number {
  descriptors[fd] ??= wasClosed(fd) ? CLOSED : fd;
  return descriptors[fd];
}

const terminals: boolean[] = [];

function findIfTerminal(fd: 1 | 2): boolean {
  // `fstat` comes first, so that a run in a script need not create `process.stdout`, which is slow.
  // Its failure settles nothing, since libuv before 1.45 gives no status for a Windows console.
  if (statOfStream(fd)?.isCharacterDevice() === false) return false;
  try {
    return Boolean(streamOf(fd).isTTY);
  } catch {
    // Node cannot make a stream from an unusable descriptor.
    return false;
  }
}

export function isTerminal(fd: 1 | 2): boolean {
  terminals[fd] ??= findIfTerminal(fd);
  return terminals[fd];
}

export const streamOf = (fd: 1 | 2): NodeJS.WriteStream =>
  fd === 1 ? process.stdout : process.stderr;
