// The files that lists name, for finding those that they do not name.
import type { ByteString } from '../checksum-files/text/byte-string.js';
import type { Target } from './digests.js';
import { asOnDisk } from './letter-case.js';
import { realNameIfAny } from './names.js';
import type { Settings } from './settings.js';
import { targetsOf } from './walk.js';

export class ListedFiles {
  private readonly keys = new Set<string>();
  /** A number for each real folder, so that a key need not repeat the folder's path. */
  private readonly folderIds = new Map<ByteString, number>();
  private readonly idsBySpelling = new Map<ByteString, number>();

  add(path: ByteString): void {
    this.keys.add(this.keyOf(path));
  }

  /** A list cannot name itself, so it counts as listed. If it is a link, so does its target. */
  addList(list: ByteString): void {
    this.add(list);
    this.add(realNameIfAny(list));
  }

  /**
   * Walks as `-r` does, and yields each unlisted file once. Unreadable folders are yielded as
   * errors.
   */
  async *unlisted(
    walked: Pick<Settings, 'files' | 'recursive' | 'exclude'>,
    onProgress?: (filesSeen: number) => void,
  ): AsyncGenerator<Target[]> {
    // Only several operands can lead to one file twice.
    const given = walked.files.length > 1 ? new Set<string>() : undefined;
    let seen = 0;
    for await (const group of targetsOf(walked)) {
      seen += group.length;
      onProgress?.(seen);
      yield group.filter(({ name, error, isRegular }) => {
        if (error) return true;
        const key = this.keyOf(name, isRegular);
        const isNew = !this.keys.has(key) && !given?.has(key);
        if (isNew) given?.add(key);
        return isNew;
      });
    }
  }

  /**
   * Returns a key that is the same for every spelling of a path. Links among its folders are
   * resolved. The last name is not, since a link counts as a file of its own.
   */
  private keyOf(written: ByteString, isFromWalk = false): string {
    const path = isFromWalk ? written : asOnDisk(written);
    const nameAt = path.lastIndexOf('/') + 1;
    // Unlike `+`, `join` copies the name, so that the key does not keep the list's text in memory.
    return [this.idOfFolder(path.slice(0, nameAt)), path.slice(nameAt)].join('/');
  }

  private idOfFolder(spelling: ByteString): number {
    let id = this.idsBySpelling.get(spelling);
    if (id !== undefined) return id;
    const real = realNameIfAny(spelling);
    id = this.folderIds.get(real) ?? this.folderIds.size;
    this.folderIds.set(real, id);
    this.idsBySpelling.set(spelling, id);
    return id;
  }
}
