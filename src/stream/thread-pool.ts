// Threads that every job shares: started on demand, watched while busy, ended when idle.
import type { Order, Report } from './thread-protocol.js';

const PING_MS = 500;
/** Counted in pings and not by the clock, which runs on while a tab is frozen. */
const MOST_UNANSWERED = 10;

/** A started worker, which must not keep a process alive by itself. */
export interface Port<S> {
  post(order: Order<S>): void;
  terminate(): void;
}

export interface Platform<S> {
  /** May throw. */
  start(onReport: (report: Report) => void, onDeath: () => void): Port<S>;
  /** How long an idle thread waits for more work. */
  readonly idleMs: number;
  /** Whether a stopped job waits until its threads have closed what they had open. */
  readonly awaitsRelease: boolean;
}

/** A job that has work on a thread. */
export interface Client {
  onReport(report: Report): void;
  onDeath(): void;
}

export class Thread<S> {
  readonly clients = new Map<number, Client>();
  private readonly port: Port<S>;
  private watch: ReturnType<typeof setInterval> | undefined;
  private idle: ReturnType<typeof setTimeout> | undefined;
  private unanswered = 0;
  private answered = false;

  constructor(private readonly pool: ThreadPool<S>) {
    this.port = pool.platform.start(
      (report) => {
        this.answered = true;
        this.unanswered = 0;
        this.clients.get(report.job)?.onReport(report);
      },
      () => {
        // One that never came up was forbidden, and so will the next one be.
        if (!this.answered && this.clients.size > 0) pool.forbidden = true;
        this.end();
      },
    );
    this.ping();
  }

  /** Throws if the order cannot be cloned. */
  post(order: Order<S>): void {
    this.port.post(order);
  }

  // A Web Worker dies without a word, hence the pings. Their timer is what keeps Node running.
  attach(job: number, client: Client): void {
    this.clients.set(job, client);
    clearTimeout(this.idle);
    this.watch ??= setInterval(() => this.ping(), PING_MS);
  }

  detach(job: number): void {
    if (!this.clients.delete(job) || this.clients.size > 0) return;
    clearInterval(this.watch);
    this.watch = undefined;
    this.idle = setTimeout(() => this.end(), this.pool.platform.idleMs);
    this.idle.unref?.();
  }

  private ping(): void {
    if (this.unanswered++ < MOST_UNANSWERED) this.post({ job: 0, kind: 'ping' });
    else this.end();
  }

  private end(): void {
    if (!this.pool.threads.delete(this)) return;
    clearInterval(this.watch);
    clearTimeout(this.idle);
    this.port.terminate();
    const clients = [...this.clients.values()];
    this.clients.clear();
    for (const client of clients) client.onDeath();
  }
}

export class ThreadPool<S> {
  readonly threads = new Set<Thread<S>>();
  forbidden = false;

  constructor(readonly platform: Platform<S>) {}

  /** The least busy thread that is not `taken`, or a new one while there are fewer than `most`. */
  pick(most: number, taken: (thread: Thread<S>) => boolean): Thread<S> | undefined {
    const [best] = [...this.threads]
      .filter((thread) => !taken(thread))
      .sort((a, b) => a.clients.size - b.clients.size);
    if (best?.clients.size === 0 || this.threads.size >= most || this.forbidden) return best;
    try {
      const thread = new Thread(this);
      this.threads.add(thread);
      return thread;
    } catch {
      this.forbidden = true;
      return best;
    }
  }
}
