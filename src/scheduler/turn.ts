// How much may be done before the thread is given back. Work is counted in bytes, since clocks
// stand still on Cloudflare and in tests. Where one runs, it catches slow engines and slow disks.
import { nextTask } from './next-task.js';

const TURN_BYTES = 2 ** 22;
const TURN_MS = 8;
const BYTES_BETWEEN_CLOCKS = 2 ** 15;
/** A call of up to this much ends in the turn that it began in. */
const SHORT_JOB = 2 ** 18;

export class Turn {
  private spent = 0;
  private grace = 0;
  private clockAt = 0;
  private endsAt = 0;
  private coming: Promise<void> | undefined;

  /** `onTurn` runs first in every new turn. */
  constructor(private readonly onTurn: () => void) {}

  get isOver(): boolean {
    return this.spent >= TURN_BYTES && this.grace <= 0;
  }

  allowShortJob(): void {
    if (!this.coming) this.grace = SHORT_JOB;
  }

  spend(bytes: number): void {
    this.grace -= bytes;
    this.spent += bytes;
    if (this.spent < this.clockAt) return;
    this.clockAt = this.spent + BYTES_BETWEEN_CLOCKS;
    this.endsAt ||= Date.now() + TURN_MS;
    if (Date.now() >= this.endsAt) this.spent += TURN_BYTES;
    // Asked for early: if a read lets the event loop run anyway, nobody has to wait for the next.
    if (this.spent > TURN_BYTES / 4) void this.next();
  }

  /** Counts work that was done, and gives something to wait for if that has used up the turn. */
  pace(bytes: number): Promise<void> | undefined {
    this.spend(bytes);
    return this.isOver ? this.next() : undefined;
  }

  /** Resolves once the event loop has had its go. */
  next(): Promise<void> {
    this.coming ??= new Promise((resolve) => {
      nextTask(() => {
        this.coming = undefined;
        this.spent = this.clockAt = this.endsAt = 0;
        resolve();
        this.onTurn();
      });
    });
    return this.coming;
  }
}
