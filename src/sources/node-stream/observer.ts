// The rule: while something else consumes the stream, only watch. Take no chunk, and neither pause
// nor resume. Take over only a stream that the others have left, or the call would never end.
import { afterMicrotasks } from '../../scheduler/next-task.js';
import { hasPuller, hasReceiver } from './libraries.js';
import type { Cast, Role } from './role.js';

/** Nothing tells a reader that has stopped for good from one that is busy, except how long it is. */
const ABANDONED_MS = 1000;

export const GONE = 'its first chunks have gone to a pipe, listener or loop';

export class Observer implements Role {
  readonly isReading = false;
  private hasSeenConsumer = false;
  private hasSeenRead = false;
  private hasStopped = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `mayHaveMissed`: a loop may have had chunks before the call. It shows itself by reading on. */
  constructor(
    private readonly cast: Cast,
    private readonly mayHaveMissed: boolean,
  ) {}

  /** Leaves the rest of this task to consumers that are started along with the call. */
  start(): void {
    const { library } = this.cast;
    this.hasSeenConsumer = this.mayHaveMissed || hasReceiver(library) || hasPuller(library);
    if (this.mayHaveMissed) library.nudge?.();
    if (this.hasSeenConsumer) this.onChange();
    else afterMicrotasks(() => (this.hasSeenConsumer ? this.onChange() : this.takeOverIfLeft()));
  }

  pull(): null {
    return null;
  }

  onChunk(): void {
    if (this.mayHaveMissed) this.cast.refuse(GONE);
    this.clearTimer();
  }

  onConsumer(isRead: boolean): void {
    this.hasSeenConsumer = true;
    this.hasSeenRead ||= isRead;
    this.onChunk();
  }

  onChange(): void {
    if (this.timer !== undefined || !this.isLeft()) return;
    this.timer = setTimeout(() => this.takeOverIfLeft(), ABANDONED_MS);
  }

  stop(): void {
    this.hasStopped = true;
    this.clearTimer();
  }

  private isLeft(): boolean {
    const { library } = this.cast;
    if (this.hasStopped || hasReceiver(library)) return false;
    return !hasPuller(library) || (!this.hasSeenRead && library.hasWaiting());
  }

  private takeOverIfLeft(): void {
    this.clearTimer();
    if (this.isLeft()) this.cast.takeOver();
  }

  private clearTimer(): void {
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
  }
}
