// Holds back the files of a list that are too large for a batch, and starts them together. In a real
// folder they lie far apart, and one by one they would leave most of the SIMD lanes idle.

/** This much keeps the lanes busy even if the files' sizes are very uneven. */
const MAX_BYTES = 2 ** 26;
/** A held file delays all later results, which would show on a slow disk. */
const MAX_MS = 500;
/**
 * This many of the longest files start first, so that the others fill the remaining lanes meanwhile.
 * The others keep the list's order, so that the files whose results come next are always open.
 */
const LONGEST_FIRST = 8;

export class HeldFiles {
  private readonly files: { readonly size: number; start(): void }[] = [];
  private bytes = 0;
  private heldSince = 0;

  get isEmpty(): boolean {
    return this.files.length === 0;
  }

  add(size: number, start: () => void): void {
    if (this.files.push({ size, start }) === 1) this.heldSince = Date.now();
    this.bytes += size;
  }

  startIfDue(): void {
    if (this.bytes >= MAX_BYTES || Date.now() - this.heldSince >= MAX_MS) this.startAll();
  }

  startAll(): void {
    this.bytes = 0;
    const files = this.files.splice(0);
    const longest = [...files].sort((a, b) => b.size - a.size).slice(0, LONGEST_FIRST);
    for (const file of Array.from(new Set(longest.concat(files)))) file.start();
  }
}
