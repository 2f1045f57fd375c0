// The files that a list's entries have led to, in 16 to 32 bytes each.
import type { ByteString } from '../text/byte-string.js';
import type { Located } from './locate.js';

function hashOf(name: ByteString): number {
  let [high, low] = [1, 2];
  for (let i = 0; i < name.length; i++) {
    high = Math.imul(high ^ name.charCodeAt(i), 0x9e3779b1) ^ (high >>> 15);
    low = Math.imul(low ^ name.charCodeAt(i), 0x85ebca6b) ^ (low >>> 13);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}

/** It keeps a hash of 52 bits for each name, however long that is. */
class NameSet {
  private slots = new Float64Array(64);
  private size = 0;

  has(name: ByteString): boolean {
    return this.size > 0 && this.slots[this.slotOf(hashOf(name))] !== 0;
  }

  add(name: ByteString): void {
    if (2 * ++this.size > this.slots.length) {
      const hashes = this.slots;
      this.slots = new Float64Array(2 * this.slots.length);
      for (let n = 0; n < hashes.length; n++)
        if (hashes[n] !== 0) this.slots[this.slotOf(hashes[n])] = hashes[n];
    }
    const hash = hashOf(name);
    this.slots[this.slotOf(hash)] = hash;
  }

  private slotOf(hash: number): number {
    const mask = this.slots.length - 1;
    let at = hash & mask;
    while (this.slots[at] !== 0 && this.slots[at] !== hash) at = (at + 1) & mask;
    return at;
  }
}

export class CoveredFiles {
  private readonly paths = new NameSet();
  /** The files that were found by a name other than their own, and those names. They are rare. */
  private readonly aliases = new NameSet();
  private readonly aliasedPaths = new NameSet();

  has(path: ByteString): boolean {
    return this.paths.has(path);
  }

  /** For a list that is read without a look at the disk. */
  addName(name: ByteString): void {
    this.paths.add(name);
  }

  /** Returns false if a different name has led to the same file, so that one of them is missing. */
  add(name: ByteString, { path, prefix }: Located): boolean {
    // Another machine's paths that were cut to the same file are told apart in tails.ts.
    const isOwnName = name === path || prefix !== undefined;
    const isFirstName = isOwnName
      ? !this.aliasedPaths.has(path)
      : !this.has(path) || this.aliases.has(name);
    this.paths.add(path);
    if (!isOwnName) {
      this.aliases.add(name);
      this.aliasedPaths.add(path);
    }
    return isFirstName;
  }
}
