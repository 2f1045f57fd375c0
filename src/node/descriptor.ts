// A file descriptor that is used from Node's thread pool, and may be closed at any moment. When the
// process is out of descriptors, opening waits for one of our own to close.
import { closeSync, constants, open, openSync, read } from 'node:fs';
import { Notifier } from '../scheduler/waiting.js';
import type { OpenFile } from './open-file.js';

const RETRY_MS = 2;

export const codeOf = (error: unknown): string => `${(error as NodeJS.ErrnoException)?.code}`;
export const isShortage = (error: unknown): boolean => /^E[MN]FILE$/.test(codeOf(error));
export const sleep = (ms: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, ms));

const released = /* @__PURE__ */ new Notifier();
/** Descriptors that are open, being opened, or in use by a worker's task. */
let openCount = 0;
let releases = 0;

export function holdDescriptor(): void {
  openCount++;
}

export function releaseDescriptor(): void {
  openCount--;
  releases++;
  released.notifyFirst();
}

/**
 * Calls `open`. If the process is out of descriptors, this waits until one of ours is closed, and
 * tries again. After a success, the caller has to call `releaseDescriptor`.
 */
export async function withDescriptor<T>(open: () => T | Promise<T>): Promise<T> {
  for (;;) {
    const releasesBefore = releases;
    openCount++;
    try {
      return await open();
    } catch (error) {
      if (!isShortage(error) || (openCount === 1 && releases === releasesBefore)) {
        releaseDescriptor();
        throw error;
      }
      openCount--;
      if (releases === releasesBefore) await released.wait();
    }
  }
}

/**
 * A large allocation starts 16 bytes into a memory page. On AMD Zen 3 the kernel copies a file to
 * such an address four times as slowly, so the buffer starts at the next cache line. It has to be a
 * Buffer, since memfs, which tests put in place of `fs`, may ignore the offset of any other view.
 */
export const newReadBuffer = (size: number): Uint8Array =>
  Buffer.from(new ArrayBuffer(48 + size), 48);

export function closeQuietly(fd: number): void {
  try {
    closeSync(fd);
  } catch {
    // Nothing was written, so nothing is lost.
  }
}

type Callback<T> = (error: NodeJS.ErrnoException | null, value: T) => void;

export class Descriptor {
  /** Closes the descriptor. It is set only if this object opened it. */
  private closeFd: (() => void) | undefined;
  private pendingCall: Promise<unknown> | undefined;
  private isClosed = false;

  /**
   * Opens the path: synchronously if `blocks` is set, and otherwise on the thread pool. With
   * `waitsForWriter`, opening a named pipe waits until that pipe has a writer. If another process
   * has a lease on the file, as Samba takes, the pool tries again until the lease is given up.
   */
  open(path: string | Buffer, blocks: boolean, waitsForWriter: boolean): Promise<number> {
    const flags = constants.O_RDONLY | (waitsForWriter ? 0 : constants.O_NONBLOCK);
    const adopt = (fd: number): number => {
      this.closeFd = () => closeQuietly(fd);
      return fd;
    };
    return withDescriptor(() => {
      this.checkNotClosed();
      try {
        if (blocks) return adopt(openSync(path, flags));
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN') throw error;
      }
      return this.callPool<number>((done) =>
        open(path, flags, (error, fd) => done(error, error ? fd : adopt(fd))),
      );
    });
  }

  /** Replaces the way of closing, once a socket or the like has taken the descriptor over. */
  setCloser(close: () => void): void {
    this.closeFd = close;
  }

  read(file: OpenFile, buffer: Uint8Array): Promise<number> {
    return this.callPool<number>((done) =>
      // EOF is how Windows reports the end of a pipe.
      read(file.fd, buffer, 0, ...file.nextRead(buffer), (error, count) =>
        codeOf(error) === 'EOF' ? done(null, 0) : done(error, count),
      ),
    );
  }

  /** Closes the descriptor as soon as no call is using it. Returns a promise if it has to wait. */
  close(afterwards: () => void): Promise<void> | undefined {
    this.isClosed = true;
    const release = (): undefined => {
      afterwards();
      this.closeFd?.();
      if (this.closeFd) releaseDescriptor();
    };
    return this.pendingCall ? this.pendingCall.then(release, release) : release();
  }

  checkNotClosed(): void {
    if (this.isClosed) throw new Error('The file is no longer being read.');
  }

  private async callPool<T>(start: (done: Callback<T>) => void): Promise<T> {
    for (; ; await sleep(RETRY_MS)) {
      this.checkNotClosed();
      const answer = new Promise<T>((resolve, reject) => {
        start((error, value) => (error ? reject(error) : resolve(value)));
      });
      this.pendingCall = answer;
      try {
        return await answer;
      } catch (error) {
        // A file is leased, a terminal has no input yet, or standard input was left non-blocking.
        if (codeOf(error) !== 'EAGAIN') throw error;
      } finally {
        this.pendingCall = undefined;
      }
    }
  }
}
