// One read of a source, cut into parts at one or more sizes. Each size rides a lane of its own, and
// so does the digest of the whole.
import type { Call } from '../async/call.js';
import { type HashTask, type Hold, pumpInto, type RawPart, type Task } from '../async/pump.js';
import type { Bytes } from '../core/format.js';
import { digestState } from '../core/running.js';
import { assignState, newState, type State } from '../core/state.js';
import { PIECE } from '../scheduler/scheduler.js';
import type { Reader } from '../sources/reader.js';

export interface Pass {
  readonly partSizes: readonly number[];
  /** Takes all the bytes. */
  readonly whole?: State | undefined;
  /** Set for a source that holds what other calls need, and so is closed during a long wait. */
  readonly reopen?: ((position: number) => Reader) | undefined;
  /** `which` is the index of the part's size. */
  onPart(part: RawPart, which: number): Hold;
  onBytes(bytes: number): void;
}

/** Ends a reading, so that its source is released for as long as the caller's code takes. */
class Pause {
  constructor(readonly until: Promise<unknown>) {}
}

/** Rejects with a `Pause` unless the wait is over by the next turn. */
function pauseIfLong(call: Call, wait: Promise<unknown>): Promise<unknown> {
  const pause = call.scheduler.turn.next().then(() => Promise.reject(new Pause(wait)));
  return Promise.race([wait, pause]);
}

/** The reader has to give bytes, not text. It is closed in the end. */
export async function runPass(call: Call, first: Reader, pass: Pass): Promise<void> {
  const { partSizes, whole, reopen } = pass;
  const states = partSizes.map(newState);
  const starts = partSizes.map(() => 0);

  function endPart(which: number): Hold {
    const [state, start] = [states[which], starts[which]];
    const digest: Bytes = digestState(state, 'bytes');
    starts[which] += state.length;
    assignState(state, newState());
    return pass.onPart({ start, end: starts[which], digest }, which);
  }

  const feedFrom = (reader: Reader): Promise<void> =>
    pumpInto(call, reader, whole ? states.concat(whole) : states, {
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
        return hold && reopen ? pauseIfLong(call, hold) : hold;
      },
    });

  for (let reader: Reader | undefined = first; reader; ) {
    let pause: Pause | undefined;
    try {
      await feedFrom(reader);
    } catch (error) {
      if (!(error instanceof Pause)) throw error;
      pause = error;
    } finally {
      await reader.close();
    }
    if (pause) await call.race(pause.until);
    reader = pause && reopen?.(starts[0] + states[0].length);
  }
  // Even a source of no bytes has one part.
  for (let n = 0; n < states.length; n++) if (states[n].length > 0 || starts[n] === 0) endPart(n);
}

/**
 * Makes `hash` take tasks that have a `partSize` too. Unless such a task wants the whole, its state
 * only counts the bytes.
 */
export function withPasses<S>(
  hash: HashTask<S>,
  open: (task: Task<S>) => Reader,
  reopens = false,
): HashTask<S> {
  return (call, task, state, advanced) => {
    if (task.partSize === undefined) return hash(call, task, state, advanced);
    return runPass(call, open(task), {
      partSizes: [task.partSize],
      whole: task.wantsWhole ? state : undefined,
      reopen: reopens ? (start) => open({ ...task, start }) : undefined,
      onPart: (part) => advanced(task.size, part),
      onBytes(bytes) {
        state.length = bytes;
        advanced(task.size);
      },
    });
  };
}
