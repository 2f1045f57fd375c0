// The two kinds of batch: whole messages, and pieces of running hashes.
import { type Digest, type Format, formatDigest } from '../core/format.js';
import { checkData, type Data, type Input } from '../core/input.js';
import { digestOf, writeInitialWords } from '../core/message.js';
import { endsInHalfAPair, feed } from '../core/running.js';
import { keepPending, readWords, type State, writeWords } from '../core/state.js';
import { laneKernel } from './lane-kernel.js';
import { type Batch, type Memory, type Place, runBatch } from './lanes.js';
import { MAX_SHORT_LENGTH, ShortMessages } from './short-messages.js';

/** With fewer, setting up a group costs more than it saves. */
const MIN_SHORT_MESSAGES = 4;

class LongMessages<F extends Format> implements Batch {
  readonly whole = true;
  readonly items: Data[] = [];
  private readonly indexes: number[] = [];

  constructor(
    readonly binary: boolean,
    private readonly format: F,
    private readonly digests: Digest<F>[],
  ) {}

  add(item: Data, index: number): void {
    this.items.push(item);
    this.indexes.push(index);
  }

  enter({ view }: Memory, place: Place): void {
    writeInitialWords(view, place.words);
  }

  leave({ bytes }: Memory, place: Place): void {
    this.digests[this.indexes[place.index]] = formatDigest(this.format, bytes, place.words);
  }

  alone(index: number): void {
    this.digests[this.indexes[index]] = digestOf(this.items[index], this.binary, this.format);
  }
}

class Continuations implements Batch {
  readonly whole = false;
  readonly binary = false;
  readonly items: Data[] = [];
  readonly states: State[] = [];

  enter({ bytes, view }: Memory, place: Place): void {
    const state = this.states[place.index];
    writeWords(state, view, place.words);
    if (state.filled > 0) bytes.set(state.pending, place.cursor);
    place.filled += state.filled;
  }

  leave({ bytes, view }: Memory, place: Place): void {
    const state = this.states[place.index];
    readWords(state, view, place.words);
    keepPending(state, bytes, place.cursor, place.filled);
    state.length += place.length;
  }

  alone(index: number): void {
    feed(this.states[index], this.items[index], false);
  }
}

/** Checks the items as it goes: a checked copy of a long list would cost a tenth of the time. */
export function digestEach<F extends Format>(
  items: readonly Input[],
  binary: boolean,
  format: F,
): Digest<F>[] {
  const digests = new Array<Digest<F>>(items.length);
  const long = new LongMessages(binary, format, digests);
  const kernel = items.length >= MIN_SHORT_MESSAGES ? laneKernel() : undefined;
  const texts = kernel && new ShortMessages(kernel, binary, format, digests);
  const arrays = kernel && new ShortMessages(kernel, binary, format, digests);
  for (let index = 0; index < items.length; index++) {
    const input = items[index];
    // Text and bytes each have a line of their own, so that neither slows the other's down.
    const isText = typeof input === 'string';
    const item = isText ? input : checkData('md5Many', input);
    const length = isText ? input.length : item.length;
    const short = isText ? texts : arrays;
    if (length > MAX_SHORT_LENGTH) long.add(item, index);
    else if (short) short.add(item, length, index);
    else digests[index] = digestOf(item, binary, format);
  }
  texts?.flush();
  arrays?.flush();
  runBatch(long);
  return digests;
}

/** The lanes know nothing of halves of surrogate pairs, or of the limit to a length. */
function suitsLanes(state: State, piece: Data): boolean {
  return state.held === '' && !endsInHalfAPair(piece) && state.length < 2 ** 52;
}

/** Feeds each state its piece. A state that cannot take it is reported, and left as it was. */
export function feedEach(
  states: readonly State[],
  pieces: readonly Data[],
  onError: (index: number, error: unknown) => void,
): void {
  const batch = new Continuations();
  states.forEach((state, index) => {
    if (suitsLanes(state, pieces[index])) {
      batch.states.push(state);
      batch.items.push(pieces[index]);
      return;
    }
    try {
      feed(state, pieces[index], false);
    } catch (error) {
      onError(index, error);
    }
  });
  runBatch(batch);
}
