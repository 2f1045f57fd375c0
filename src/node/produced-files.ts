// Hashes the files of a list that the caller's code produces, as a generator does. That code may
// rewrite or delete a file as soon as it runs again. So each file is secured, by reading or opening
// it, before the next path is asked for.
import { fstatSync } from 'node:fs';
import type { Call } from '../async/call.js';
import type { CountBytes, Receiver } from '../async/each.js';
import { digestEach } from '../batch/batches.js';
import type { Digest, Format } from '../core/format.js';
import { Semaphore } from '../scheduler/waiting.js';
import { ignore } from '../sources/reader.js';
import { snapshotOf, wasChangedWithin } from './changes.js';
import { Descriptor } from './descriptor.js';
import type { FileListHasher } from './file-list.js';
import type { OpenedFile } from './file-reader.js';
import { addPathToError } from './open-file.js';
import { BATCH_BYTES, FILE_COST, readSmallFile, SMALL_FILE } from './small-files.js';

const MAX_OPEN_FILES = 64;
/** The coarsest file times, those of FAT, could hide a rewrite for this long after a write. */
const RECENT_MS = 2000;

export interface StartedFile<F extends Format> {
  readonly digest: Promise<Digest<F>>;
  /** Settles when the producer may go on. Without it, the producer may go on at once. */
  readonly secured?: Promise<unknown>;
}

export class ProducedFiles<F extends Format> {
  private readonly openFiles = new Semaphore(MAX_OPEN_FILES);
  /** The contents of small files, which wait to be hashed together. */
  private readonly contents: Uint8Array[] = [];
  private readonly receivers: Receiver<Digest<F>>[] = [];
  private waitingBytes = 0;

  constructor(
    private readonly call: Call<F>,
    private readonly list: FileListHasher<F>,
  ) {}

  start(path: string | Buffer, count: CountBytes): StartedFile<F> {
    const content = readSmallFile(path);
    if (typeof content !== 'number')
      return { digest: this.addSmall(new Uint8Array(content), count) };
    const size = content;
    if (size >= SMALL_FILE) return this.startLarge(path, size, count);
    const digest = this.list.hashAlone(path, size, count);
    // Nothing waits for a pipe, since the producer may be the one who is going to write to it.
    return Number.isNaN(size) ? { digest } : { digest, secured: digest };
  }

  private addSmall(content: Uint8Array, count: CountBytes): Promise<Digest<F>> {
    const { listTurn } = this.call.scheduler;
    listTurn.spend(FILE_COST + content.length);
    if (this.contents.push(content) === 1) void listTurn.next().then(() => this.hashSmall(count));
    this.waitingBytes += content.length;
    return new Promise((resolve, reject) => {
      this.receivers.push({ resolve, reject });
      if (this.waitingBytes >= BATCH_BYTES) this.hashSmall(count);
    });
  }

  private hashSmall(count: CountBytes): void {
    const { waitingBytes } = this;
    const receivers = this.receivers.splice(0);
    const digests = digestEach(this.contents.splice(0), false, this.call.format);
    this.waitingBytes = 0;
    try {
      count(waitingBytes);
      for (let n = 0; n < receivers.length; n++) receivers[n].resolve(digests[n]);
    } catch (error) {
      for (const receiver of receivers) receiver.reject(error);
    }
  }

  /**
   * An open file survives being deleted or replaced, and its snapshot shows a later write. A file that
   * was written moments ago is hashed to its end first, since its times might not show one.
   */
  private startLarge(path: string | Buffer, size: number, count: CountBytes): StartedFile<F> {
    let secure: () => void;
    const secured = new Promise<void>((resolve) => {
      secure = resolve;
    });
    const digest = this.openFiles.run(async () => {
      const descriptor = new Descriptor();
      try {
        const fd = await this.call.race(descriptor.open(path, true, false));
        const stats = fstatSync(fd);
        const snapshot = wasChangedWithin(RECENT_MS, stats) ? undefined : snapshotOf(fd, stats);
        const file: OpenedFile = { path, fd, snapshot };
        if (snapshot) secure();
        return await this.list.hashAlone(file, size, count);
      } catch (error) {
        this.call.check();
        throw addPathToError(error, path);
      } finally {
        await descriptor.close(ignore);
      }
    });
    return { digest, secured: Promise.race([secured, digest]) };
  }
}
