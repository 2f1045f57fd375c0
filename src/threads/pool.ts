// The workers that all calls share, started on demand.
import { type Platform, Thread } from './thread.js';

export class Pool<S> {
  private threads: Thread<S>[] = [];
  private isRefused = false;

  constructor(private readonly platform: Platform<S>) {}

  /** The least busy thread that is not `taken`, or a new one while there are fewer than `most`. */
  pick(most: number, taken: (thread: Thread<S>) => boolean): Thread<S> | undefined {
    this.isRefused ||= this.threads.some(({ wasRefused }) => wasRefused);
    this.threads = this.threads.filter(({ hasEnded }) => !hasEnded);
    const [best] = this.threads
      .filter((thread) => !taken(thread))
      .sort((a, b) => a.listeners.size - b.listeners.size);
    if (best?.listeners.size === 0 || this.threads.length >= most || this.isRefused) return best;
    try {
      const thread = new Thread(this.platform);
      this.threads.push(thread);
      return thread;
    } catch {
      this.isRefused = true;
      return best;
    }
  }
}
