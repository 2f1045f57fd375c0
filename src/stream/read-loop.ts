// The one read loop. Each round takes a piece from every open source and hashes them side by side.
import { LANES } from '../../assembly/layout.js';
import { feedEach } from '../core/batches.js';
import type { Data } from '../core/input.js';
import type { State } from '../core/state.js';
import { giveWay, turnIsOver } from './pace.js';
import type { Lend, Reader } from './reader.js';

/** A round of these takes a few milliseconds, even without lanes. */
const PIECE = 2 ** 17;
const MOST_IN_A_ROUND = 256;

export interface Failure {
  readonly error: unknown;
}

/** One source to be hashed into `state`. The callbacks must not throw. */
export interface Reading {
  readonly state: State;
  /** `crowd` counts the sources that are open or waiting. */
  open(crowd: number): Reader;
  advanced(total: number | undefined): void;
  /** Comes once the source is released. */
  settled(failure?: Failure): void;
}

interface Opened {
  readonly reading: Reading;
  readonly reader: Reader;
  chunk: Data;
  /** The chunk's length as it came, and how much of it is hashed. */
  size: number;
  taken: number;
  failure?: Failure;
}

function receive(source: Opened, chunk: Data): void {
  source.chunk = chunk;
  source.size = chunk.length;
  source.taken = 0;
}

function takePiece(source: Opened): Data {
  const { chunk, size, taken } = source;
  if (!source.failure && chunk.length !== size) {
    source.failure = {
      error: new TypeError('A chunk was detached or resized while being hashed.'),
    };
  }
  if (source.failure) return '';
  source.taken = Math.min(size, taken + PIECE);
  if (size <= PIECE) return chunk;
  return typeof chunk === 'string'
    ? chunk.slice(taken, source.taken)
    : chunk.subarray(taken, source.taken);
}

export class ReadLoop {
  private waiting: Reading[] = [];
  private opened: Opened[] = [];
  private readonly closing = new Set<Promise<void>>();
  private running = false;
  private stopped = false;
  private room: Uint8Array | undefined;
  private lent = 0;

  /** `width` is how many sources may be open at once. */
  constructor(private readonly width: number = LANES) {}

  add(reading: Reading): void {
    if (this.stopped) return;
    this.waiting.push(reading);
    if (!this.running) void this.run();
  }

  /** No state changes after this call. It resolves once every source is released. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.waiting = [];
    await Promise.all([
      ...this.opened.splice(0).map(({ reader }) => reader.close()),
      ...this.closing,
    ]);
  }

  private async run(): Promise<void> {
    this.running = true;
    // Whoever is adding gets to finish first.
    await undefined;
    while (this.opened.length > 0 || this.waiting.length > 0) {
      const reads = this.startReads();
      if (reads.length > 0) await (reads.length === 1 ? reads[0] : Promise.all(reads));
      if (turnIsOver()) await giveWay();
      this.hashRound();
    }
    this.running = false;
  }

  private readonly lend: Lend = (fill) => {
    this.room ??= new Uint8Array(this.width * PIECE);
    const from = this.lent;
    this.lent += fill(this.room.subarray(from, from + PIECE));
    return this.room.subarray(from, this.lent);
  };

  private startRead(source: Opened, reads: Promise<void>[]): void {
    const fail = (error: unknown): void => {
      source.failure = { error };
    };
    try {
      const chunk = source.reader.read(this.lend);
      if (typeof chunk === 'string' || ArrayBuffer.isView(chunk)) receive(source, chunk);
      else reads.push(chunk.then((late) => receive(source, late), fail));
    } catch (error) {
      fail(error);
    }
  }

  private startReads(): Promise<void>[] {
    const reads: Promise<void>[] = [];
    this.lent = 0;
    for (const source of this.opened) {
      if (source.taken === source.size) this.startRead(source, reads);
    }
    // A small file is read and closed in one go, so a round can hold many more than `width`.
    let open = this.opened.length;
    while (this.waiting.length > 0 && open < this.width && this.hasRoom()) {
      const crowd = this.opened.length + this.waiting.length;
      const reading = this.waiting.shift() as Reading;
      try {
        const source = { reading, reader: reading.open(crowd), chunk: '', size: 0, taken: 0 };
        this.opened.push(source);
        this.startRead(source, reads);
        if (!source.reader.ended) open++;
      } catch (error) {
        reading.settled({ error });
      }
    }
    return reads;
  }

  private hasRoom(): boolean {
    return this.lent <= (this.width - 1) * PIECE && this.opened.length < MOST_IN_A_ROUND;
  }

  private hashRound(): void {
    const round = this.opened;
    try {
      feedEach(
        round.map(({ reading }) => reading.state),
        round.map(takePiece),
      );
    } catch (error) {
      for (const source of round) source.failure = { error };
    }
    const isOver = ({ reader, failure, taken, size }: Opened): boolean =>
      failure !== undefined || (reader.ended && taken === size);
    this.opened = round.filter((source) => !isOver(source));
    for (const source of round) {
      if (!source.failure) source.reading.advanced(source.reader.total);
      if (isOver(source)) this.release(source);
    }
  }

  private release({ reader, reading, failure }: Opened): void {
    const closed = reader.close();
    if (!closed) {
      reading.settled(failure);
      return;
    }
    this.closing.add(closed);
    void closed.then(() => {
      this.closing.delete(closed);
      reading.settled(failure);
    });
  }
}
