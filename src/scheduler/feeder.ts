// A client's side of the scheduler: it takes chunks of any size, and hands them in as pieces.
import { type Data, sliceOf } from '../core/input.js';
import type { State } from '../core/state.js';
import { type Client, detachedError, PIECE, type Scheduler } from './scheduler.js';

export interface Feeding {
  /** Whether a chunk stays the source's, which might change it while other code runs. */
  readonly lends?: boolean | undefined;
  /** The most that the next piece may hold, if that is not the scheduler's usual. */
  readonly pieceSize?: number | (() => number) | undefined;
  /** Runs when all states have taken a piece. It may throw, or give something to wait for. */
  readonly afterPiece?: (() => Promise<unknown> | undefined) | undefined;
}

/** Feeds the same chunks to each of its states. */
export class Feeder implements Client {
  isNew = true;
  private chunk: Data = '';
  private size = 0;
  private at = 0;
  private isPieceOut = false;
  private copy: Uint8Array | undefined;
  private failure: { readonly error: unknown } | undefined;
  /** Rises whenever a chunk is finished ahead of the promise that was given for it. */
  private overtaken = 0;

  constructor(
    private readonly scheduler: Scheduler,
    readonly states: readonly State[],
    private readonly feeding: Feeding = {},
  ) {
    scheduler.join(this);
  }

  /** Gives a promise, unless the chunk is hashed already and the next may follow. */
  feed(chunk: Data): Promise<void> | undefined {
    this.begin(chunk);
    const waiting = this.advance(this.feeding.lends);
    return waiting && this.advanceAfter(waiting);
  }

  /** For a source that does not wait: the chunk is hashed or copied by the time this returns. */
  feedNow(chunk: Data): Promise<void> | undefined {
    this.begin(chunk);
    let waiting = this.advance(true);
    for (; this.at < this.size; waiting = this.advance(true)) this.scheduler.hurry(this);
    return waiting && this.advanceAfter(waiting);
  }

  /** Hashes what is left of the last chunk, without waiting for anything. */
  catchUp(): void {
    if (!this.isPieceOut && this.at === this.size) return;
    this.overtaken++;
    do this.scheduler.hurry(this);
    while (this.advance(false));
  }

  /** The states are not touched after this. */
  leave(): void {
    this.overtaken++;
    this.at = this.size;
    this.isPieceOut = false;
    this.scheduler.leave(this);
  }

  fail(error: unknown): void {
    this.failure = { error };
  }

  private begin(chunk: Data): void {
    this.catchUp();
    this.chunk = chunk;
    this.size = chunk.length;
    this.at = 0;
  }

  /** Goes on until the chunk is done, or there is something to wait for. */
  private advance(isLent: boolean | undefined): Promise<unknown> | undefined {
    for (;;) {
      if (this.isPieceOut) {
        this.isPieceOut = false;
        if (this.failure) throw this.failure.error;
        const held = this.feeding.afterPiece?.();
        if (held) return held;
      }
      const { chunk, size, at } = this;
      if (at === size) return undefined;
      if (chunk.length !== size) throw detachedError();
      const { pieceSize = PIECE } = this.feeding;
      this.at = Math.min(size, at + (typeof pieceSize === 'number' ? pieceSize : pieceSize()));
      this.isPieceOut = true;
      const piece = this.at - at === size ? chunk : sliceOf(chunk, at, this.at);
      const waiting = this.scheduler.feed(this, piece, isLent ? this.keep : undefined);
      if (waiting) return waiting;
    }
  }

  private async advanceAfter(first: Promise<unknown>): Promise<void> {
    const { overtaken } = this;
    for (let waiting: Promise<unknown> | undefined = first; waiting; ) {
      await waiting;
      waiting = overtaken === this.overtaken ? this.advance(this.feeding.lends) : undefined;
    }
  }

  private readonly keep = (piece: Uint8Array): Uint8Array => {
    if (!this.copy || this.copy.length < piece.length) this.copy = new Uint8Array(piece.length);
    this.copy.set(piece);
    return sliceOf(this.copy, 0, piece.length);
  };
}
