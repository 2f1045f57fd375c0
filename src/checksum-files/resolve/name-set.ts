// A set of names that takes 16 to 32 bytes for each, however long the names are.
import type { ByteString } from '../text/byte-string.js';

function hashOf(name: ByteString): number {
  let [high, low] = [1, 2];
  for (let i = 0; i < name.length; i++) {
    high = Math.imul(high ^ name.charCodeAt(i), 0x9e3779b1) ^ (high >>> 15);
    low = Math.imul(low ^ name.charCodeAt(i), 0x85ebca6b) ^ (low >>> 13);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}

/** The set keeps only a hash of 52 bits for each name, in a table with linear probing. */
export class NameSet {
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
