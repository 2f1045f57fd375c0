// One read of a source, cut into parts at one or more sizes. Each size rides a lane of its own, and
// so does the digest of the whole.
import type { Bytes } from '../core/format.js';
import { digestState } from '../core/running.js';
import type { State } from '../core/state.js';
import { assignState, newState } from '../core/state.js';
import { PIECE } from '../scheduler/scheduler.js';
import type { Reader } from '../sources/reader.js';
import type { Call } from './call.js';
import type { Hold, RawPart } from './pump.js';
import { pumpInto } from './pump.js';
import type { HashTask, Task } from './task.js';

export interface Pass {
  readonly partSizes: readonly number[];
  /** Takes all the bytes. */
  readonly whole?: State | undefined;
  /** `which` is the index of the part's size. */
  onPart(part: RawPart, which: number): Hold;
  onBytes(bytes: number): void;
}

/** The reader has to give bytes, not text. It is closed in the end. */
export async function runPass(call: Call, reader: Reader, pass: Pass): Promise<void> {
  const { partSizes, whole } = pass;
  const states = partSizes.map(newState);
  const starts = partSizes.map(() => 0);

  function endPart(which: number): Hold {
    const [state, start] = [states[which], starts[which]];
    const digest: Bytes = digestState(state, 'bytes');
    starts[which] += state.length;
    assignState(state, newState());
    return pass.onPart({ start, end: starts[which], digest }, which);
  }

  try {
    await pumpInto(call, reader, whole ? states.concat(whole) : states, {
      pieceSize: () =>
        states.reduce(
          (most, { length }, n) => Math.min(most, partSizes[n] - length),
          reader.pieceSize ?? PIECE,
        ),
      afterPiece() {
        call.check();
        pass.onBytes(starts[0] + states[0].length);
        let hold: Hold;
        for (let n = 0; n < states.length; n++) {
          if (states[n].length === partSizes[n]) hold = endPart(n) ?? hold;
        }
        return hold;
      },
    });
  } finally {
    await reader.close();
  }
  // Even a source of no bytes has one part.
  for (let n = 0; n < states.length; n++) if (states[n].length > 0 || starts[n] === 0) endPart(n);
}

/**
 * Makes `hash` take tasks that have a `partSize` too. Unless such a task wants the whole, its state
 * only counts the bytes.
 */
export function withPasses<S>(hash: HashTask<S>, open: (task: Task<S>) => Reader): HashTask<S> {
  return (call, task, state, advanced) => {
    if (task.partSize === undefined) return hash(call, task, state, advanced);
    return runPass(call, open(task), {
      partSizes: [task.partSize],
      whole: task.wantsWhole ? state : undefined,
      onPart: (part) => advanced(task.size, part),
      onBytes(bytes) {
        state.length = bytes;
        advanced(task.size);
      },
    });
  };
}
