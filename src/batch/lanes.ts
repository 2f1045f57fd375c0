// Deals long messages out to the SIMD lanes. It runs none of the caller's code and keeps nothing
// between batches, so any number of calls can take turns on it.
import {
  FIRST_SLOT,
  LANE_TABLE,
  LANES,
  SLOT_SIZE,
  SLOT_WORDS,
  STATE,
  WINDOW,
} from '../../assembly/layout.js';
import { type Data, sliceOf } from '../core/input.js';
import { absorb, pad } from '../core/message.js';
import { segmentEnd, writeSegment } from '../core/segments.js';
import { currentKernel } from '../engine/choice.js';
import { type LaneKernel, laneKernel } from './lane-kernel.js';

/**
 * The progress of one message. `words`, `cursor` and `filled` are addresses in a kernel's memory.
 */
export interface Position {
  /** The message's index in the batch's `items`. */
  index: number;
  words: number;
  /** The bytes from `cursor` to `filled` wait to be compressed. */
  cursor: number;
  filled: number;
  /** Bytes of the item taken so far. */
  length: number;
}

export type Memory = Pick<LaneKernel, 'bytes' | 'view'>;

export interface Batch {
  readonly items: readonly Data[];
  readonly binary: boolean;
  /** Whether each item is a whole message, to be padded. */
  readonly isWhole: boolean;
  /** Puts the item's state words and pending bytes in place. */
  load(memory: Memory, position: Position): void;
  /** Takes an item's result from the memory. Less than a block is pending by then. */
  store(memory: Memory, position: Position): void;
  /** Hashes the item on the scalar kernel, without the lanes. */
  hashAlone(index: number): void;
}

interface Lane extends Position {
  readonly slot: number;
  /** How much of the item has been loaded: bytes for an array, and code units for text. */
  taken: number;
}

let lanes: Lane[] | undefined;

function newLane(_: unknown, n: number): Lane {
  const slot = FIRST_SLOT + n * SLOT_SIZE;
  return { slot, words: slot + SLOT_WORDS, index: 0, cursor: 0, filled: 0, length: 0, taken: 0 };
}

function loadWindow({ bytes, view }: Memory, batch: Batch, lane: Lane): void {
  const data = batch.items[lane.index];
  const pending = lane.filled - lane.cursor;
  if (pending > 0) bytes.copyWithin(lane.slot, lane.cursor, lane.filled);
  const room = WINDOW - pending;
  const to = segmentEnd(data, lane.taken, typeof data === 'string' ? (room / 3) | 0 : room);
  const end = writeSegment(bytes, lane.slot + pending, data, lane.taken, to, batch.binary);
  lane.length += end - lane.slot - pending;
  lane.taken = to;
  lane.cursor = lane.slot;
  lane.filled = batch.isWhole && to === data.length ? pad(view, end, lane.length) : end;
}

function loadLane(kernel: LaneKernel, batch: Batch, lane: Lane, index: number): void {
  lane.index = index;
  lane.cursor = lane.filled = lane.slot;
  lane.length = lane.taken = 0;
  batch.load(kernel, lane);
  loadWindow(kernel, batch, lane);
}

function advanceBy(kernel: LaneKernel, all: Lane[], busy: number, size: number): void {
  for (let n = 0; n < busy; n++) {
    kernel.view.setInt32(LANE_TABLE + 8 * n, all[n].cursor, true);
    kernel.view.setInt32(LANE_TABLE + 8 * n + 4, all[n].words, true);
    all[n].cursor += size;
  }
  kernel.compressLanes(busy, size);
}

/** Compresses until one of the busy lanes runs out of blocks. */
function advance(kernel: LaneKernel, all: Lane[], busy: number): void {
  let size = SLOT_SIZE;
  for (let n = 0; n < busy; n++) size = Math.min(size, (all[n].filled - all[n].cursor) & ~63);
  if (busy === 3 && size > 64) {
    // Three messages are hashed as three pairs, with half of each message in a pair. A single group
    // of four lanes would wait on its own results, and on Zen 5 is no faster than a loop.
    for (let n = 0; n < 3; n++) advanceBy(kernel, [all[n], all[(n + 1) % 3]], 2, (size >> 7) << 6);
  } else {
    advanceBy(kernel, all, busy, size);
  }
}

function finishOnScalarKernel({ bytes }: Memory, batch: Batch, lane: Lane): void {
  const kernel = currentKernel();
  const data = batch.items[lane.index];
  kernel.bytes.set(bytes.subarray(lane.words, lane.words + 16), STATE);
  kernel.bytes.set(bytes.subarray(lane.cursor, lane.filled));
  kernel.filled = lane.filled - lane.cursor;
  let { length } = lane;
  if (lane.taken < data.length) {
    length += absorb(kernel, sliceOf(data, lane.taken, data.length), batch.binary);
    if (batch.isWhole) kernel.filled = pad(kernel.view, kernel.filled, length);
  }
  const cursor = kernel.filled & ~63;
  kernel.compress(cursor);
  batch.store(kernel, { index: lane.index, words: STATE, cursor, filled: kernel.filled, length });
}

/**
 * Loads more bytes into each lane that has run out, and frees the lane if its message is finished.
 * Returns how many lanes are still busy.
 */
function refill(kernel: LaneKernel, batch: Batch, all: Lane[], busyBefore: number): number {
  let busy = busyBefore;
  for (let n = busy - 1; n >= 0; n--) {
    const lane = all[n];
    if (lane.filled - lane.cursor >= 64) continue;
    if (lane.taken < batch.items[lane.index].length) {
      loadWindow(kernel, batch, lane);
    } else {
      batch.store(kernel, lane);
      all[n] = all[--busy];
      all[busy] = lane;
    }
  }
  return busy;
}

export function runBatch(batch: Batch): void {
  const { items } = batch;
  const kernel = items.length > 1 ? laneKernel() : undefined;
  if (!kernel) {
    for (let index = 0; index < items.length; index++) batch.hashAlone(index);
    return;
  }
  // The busy lanes are kept at the front of this array, so that the kernel runs no idle group.
  lanes ??= Array.from({ length: LANES }, newLane);
  let busy = 0;
  for (let next = 0; ; ) {
    while (busy < LANES && next < items.length) loadLane(kernel, batch, lanes[busy++], next++);
    if (busy <= 1) break;
    advance(kernel, lanes, busy);
    busy = refill(kernel, batch, lanes, busy);
  }
  if (busy > 0) finishOnScalarKernel(kernel, batch, lanes[0]);
}
