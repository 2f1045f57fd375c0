// The folder that was the working folder when a call began. The process may move to another one
// before a file is opened, and the folder itself may be renamed.
import { hasNumbers, isSameFile, realPathOf, statusOf } from './same-file.js';

/** Node caches this name until the process moves, so a rename of the folder does not change it. */
function cachedName(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

export class WorkingFolder {
  private readonly numbers = statusOf('.');
  private readonly nameAtStart = cachedName();
  /**
   * The folder's absolute path. It is undefined if the folder is deleted or forbidden, or if its
   * name is not valid UTF-8.
   */
  private path = this.findPath();
  /**
   * Whether `path` was checked in this microtask. It saves two `stat` calls for each file of a
   * list.
   */
  private isChecked = false;

  /** The absolute path at which the folder is now, as far as that can be found. */
  locate(): string | undefined {
    if (this.path !== undefined && !this.isAt(this.path)) this.path = this.findPath() ?? this.path;
    return this.path;
  }

  isAt(path: string): boolean {
    if (path !== this.path) return this.hasPath(path);
    if (!this.isChecked && this.hasPath(path)) {
      this.isChecked = true;
      void Promise.resolve().then(() => {
        this.isChecked = false;
      });
    }
    return this.isChecked;
  }

  private hasPath(path: string): boolean {
    const byNumbers = this.numbers !== undefined && hasNumbers(path, this.numbers);
    if (byNumbers !== undefined) return byNumbers;
    // Without numbers, the folder can be followed through a rename only while the process is in it.
    return cachedName() === this.nameAtStart ? isSameFile('.', path) : path === this.path;
  }

  private findPath(): string | undefined {
    // After a rename the cached name is the old one, which another folder may have.
    const cached = cachedName();
    if (cached !== undefined && this.hasPath(cached)) return cached;
    try {
      const real = realPathOf('.').toString();
      return this.hasPath(real) ? real : undefined;
    } catch {
      return undefined;
    }
  }
}
