// When the process is out of descriptors, opening waits for one of our own to close.
import { Signal } from '../scheduler/waiting.js';

export const codeOf = (error: unknown): string => `${(error as NodeJS.ErrnoException)?.code}`;

const released = /* @__PURE__ */ new Signal();
/** Open, being opened, or at work on another thread. */
let held = 0;
let releases = 0;

export function holdDescriptor(): void {
  held++;
}

export function releaseDescriptor(): void {
  held--;
  releases++;
  released.notify();
}

/** If `open` succeeds, a descriptor counts as held until `releaseDescriptor`. */
export async function withDescriptor<T>(open: () => T | Promise<T>): Promise<T> {
  for (;;) {
    const releasesBefore = releases;
    held++;
    try {
      return await open();
    } catch (error) {
      const isShortage = /^E[MN]FILE$/.test(codeOf(error));
      if (!isShortage || (held === 1 && releases === releasesBefore)) {
        releaseDescriptor();
        throw error;
      }
      held--;
      if (releases === releasesBefore) await released.wait();
    }
  }
}
