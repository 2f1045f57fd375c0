// The files that a list's entries have led to.
import type { ByteString } from '../text/byte-string.js';
import type { Located } from './locate.js';
import { NameSet } from './name-set.js';

/** Notices when two different names lead to one file. */
class Claims {
  readonly paths = new NameSet();
  /** The names that led to a file with another path, and those paths. */
  private readonly aliases = new NameSet();
  private readonly aliasedPaths = new NameSet();

  add(name: ByteString, { path, prefix }: Located): boolean {
    // Another machine's paths that were cut to the same file are told apart in namesakes.ts.
    const isOwnName = name === path || prefix !== undefined;
    const isFirstName = isOwnName
      ? !this.aliasedPaths.has(path)
      : !this.paths.has(path) || this.aliases.has(name);
    this.paths.add(path);
    if (!isOwnName) {
      this.aliases.add(name);
      this.aliasedPaths.add(path);
    }
    return isFirstName;
  }
}

export class CoveredFiles {
  private readonly exact = new Claims();
  /**
   * The files that were found under another spelling. They are kept apart, since lookalikes.ts
   * decides between a respelled name and an exact one.
   */
  private readonly respelled = new Claims();

  has(path: ByteString): boolean {
    return this.exact.paths.has(path) || this.respelled.paths.has(path);
  }

  /** Records a name from a list that is read without a look at the disk. */
  addName(name: ByteString): void {
    this.exact.paths.add(name);
  }

  /** Returns false if a different name has led to the same file, so that one of them is missing. */
  add(name: ByteString, found: Located): boolean {
    return (found.isRespelled ? this.respelled : this.exact).add(name, found);
  }
}
