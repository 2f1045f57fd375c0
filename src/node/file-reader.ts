// Opens a path on the first read, and then reads it in the way that suits what it turns out to be.
import { promises as fs } from 'node:fs';
import type { ByteRange, Reader } from '../sources/reader.js';
import type { Snapshot } from './changes.js';
import { Descriptor } from './descriptor.js';
import { addPathToError, type FileSource, isSpecial, OpenFile } from './open-file.js';
import { canWatchPipes, PipeReader } from './pipe-reader.js';
import { FILE_PIECE, RegularFileReader } from './regular-file-reader.js';

/** A regular file that was opened before its turn came. Whoever opened it also closes it. */
export interface OpenedFile {
  readonly path: string | Uint8Array;
  readonly fd: number;
  /** Set if the code that gave the path has gone on, and may have changed the file since. */
  readonly snapshot: Snapshot | undefined;
}

export class FileReader implements Reader {
  readonly pieceSize: number = FILE_PIECE;
  file: OpenFile | undefined;
  private readonly descriptor = new Descriptor();
  private chunks: RegularFileReader | PipeReader | undefined;
  private mayStall = false;

  /**
   * `mayBlock` allows short synchronous reads. It is set only if the path was just seen to be a
   * regular file.
   */
  constructor(
    private readonly source: FileSource,
    private readonly range: ByteRange,
    private readonly mayBlock = false,
    private readonly opened?: OpenedFile,
  ) {}

  get total(): number | undefined {
    return this.file?.total;
  }

  async read(): Promise<Uint8Array | undefined> {
    try {
      return await (this.chunks ?? (await this.open())).read();
    } catch (error) {
      throw addPathToError(error, this.source);
    }
  }

  /** Closes the file. It does not wait for a pending read of a pipe, which may never return. */
  close(): Promise<void> | undefined {
    const closing = this.descriptor.close(
      () => this.chunks instanceof RegularFileReader && this.chunks.release(),
    );
    return this.mayStall ? undefined : closing;
  }

  private async open(): Promise<RegularFileReader | PipeReader> {
    const { source, descriptor, opened } = this;
    const isPath = typeof source !== 'number';
    const waitsForWriter = isPath && !this.mayBlock && !canWatchPipes();
    // An error of `stat` is ignored. Opening then fails too, with the error that callers expect.
    if (waitsForWriter) this.mayStall = await fs.stat(source).then(isSpecial, () => false);
    const fd =
      opened?.fd ??
      (isPath ? await descriptor.open(source, this.mayBlock, waitsForWriter) : source);
    descriptor.checkNotClosed();
    const file = new OpenFile(fd, source, this.range, opened?.snapshot);
    this.file = file;
    this.mayStall = !isPath || isSpecial(file.stats);
    const chunks = this.mayStall
      ? new PipeReader(descriptor, file)
      : new RegularFileReader(descriptor, file, this.mayBlock);
    this.chunks = chunks;
    if (chunks instanceof PipeReader && isPath && file.stats.isFIFO() && canWatchPipes())
      await chunks.watch();
    return chunks;
  }
}
