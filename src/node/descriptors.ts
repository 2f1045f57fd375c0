// When the process is out of descriptors, opening waits for one of our own to close.

export const codeOf = (error: unknown): string => `${(error as NodeJS.ErrnoException)?.code}`;

const waiting: (() => void)[] = [];
/** Open, being opened, or at work on another thread. */
let held = 0;
let releases = 0;

function wakeNext(): void {
  waiting.shift()?.();
}

export function holdDescriptor(): void {
  held++;
}

export function releaseDescriptor(): void {
  held--;
  releases++;
  wakeNext();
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
      if (releases === releasesBefore) await new Promise<void>((resolve) => waiting.push(resolve));
    }
  }
}
