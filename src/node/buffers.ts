// The read buffers that all files on a thread share, however many are open.
import { Semaphore } from '../scheduler/waiting.js';

export const BUFFER_SIZE = 2 ** 20;
/** Two for every lane, twice over: one is read into while the other is hashed. */
const MOST_BUFFERS = 64;
/** One for every lane: files of one size end together, just before the next ones open. */
const KEPT_WHILE_IDLE = 16;

const permits = /* @__PURE__ */ new Semaphore(MOST_BUFFERS);
const free: Uint8Array[] = [];
let lent = 0;

/** Whether more than two files are being read. */
export const isCrowded = (): boolean => lent > 4;

function lend(): Uint8Array {
  lent++;
  // No Buffer, whose `subarray` is slower.
  return free.pop() ?? new Uint8Array(BUFFER_SIZE);
}

/** A file's first read is urgent, so that a small call that comes late is not last. */
export function takeBuffer(forFirstRead: boolean): Uint8Array | Promise<Uint8Array> {
  return permits.acquire(forFirstRead)?.then(lend) ?? lend();
}

export function giveBack(buffer: Uint8Array): void {
  free.push(buffer);
  permits.release();
  if (--lent === 0) free.splice(KEPT_WHILE_IDLE);
}
