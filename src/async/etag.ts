// Finds the part size at which a source has a given multipart ETag.
import { partCountOf } from '../core/digest-text.js';
import { checkInteger } from '../core/errors.js';
import { Md5 } from '../core/hasher.js';
import { checkNoDecoding, formatOption } from '../core/options.js';
import { digestState } from '../core/running.js';
import { assignState, newState } from '../core/state.js';
import { Feeder } from '../scheduler/feeder.js';
import type { Reader } from '../sources/reader.js';
import type { AsyncOptions } from './call.js';
import { Call } from './call.js';
import { partSizesToTry } from './part-sizes.js';
import { hashParts } from './parts.js';
import type { HashTask } from './task.js';

export interface VerifyOptions extends Pick<AsyncOptions, 'signal' | 'onProgress'> {
  /** For a multipart ETag. By default the sizes that uploaders use are tried. */
  partSize?: number | undefined;
}

/** Checked, and with nothing else in them. */
export function verifyOptions(options: VerifyOptions | undefined): VerifyOptions {
  formatOption(options, ['partSize']);
  checkNoDecoding(options);
  const { signal, onProgress, partSize } = options ?? {};
  if (partSize !== undefined) checkInteger('partSize', partSize, 1);
  return { signal, onProgress, partSize };
}

export interface Sized<S> {
  readonly source: S;
  readonly size: number;
  readonly hash: HashTask<S>;
  /** A reader of all its bytes. */
  open(): Reader;
}

export interface Search {
  /** Undefined if none matched. */
  readonly partSize: number | undefined;
  readonly tried: number;
}

/** The ETag at one part size, from chunks that come in order. */
class Attempt {
  readonly feeder: Feeder;
  private readonly joined = new Md5();

  constructor(
    call: Call,
    private readonly partSize: number,
  ) {
    this.feeder = new Feeder(call.scheduler, [newState()], { afterPiece: () => void call.check() });
  }

  async feed(chunk: Uint8Array): Promise<void> {
    const [state] = this.feeder.states;
    for (let at = 0; at < chunk.length; ) {
      if (state.length === this.partSize) this.endPart();
      const piece = chunk.subarray(at, at + this.partSize - state.length);
      at += piece.length;
      await this.feeder.feed(piece);
    }
  }

  finish(): string {
    this.endPart();
    return `${this.joined.hexdigest()}-${this.joined.byteLength / 16}`;
  }

  private endPart(): void {
    this.joined.update(digestState(this.feeder.states[0], 'bytes'));
    assignState(this.feeder.states[0], newState());
  }
}

/** One read serves all the sizes, each on a lane of its own. */
async function etagsInOneRead(
  call: Call,
  reader: Reader,
  partSizes: number[],
  report: (bytes: number) => void,
): Promise<string[]> {
  const attempts = partSizes.map((partSize) => new Attempt(call, partSize));
  try {
    for (let bytes = 0; ; ) {
      const chunk = (await call.race(Promise.resolve(reader.read()))) as Uint8Array | undefined;
      if (!chunk) return attempts.map((attempt) => attempt.finish());
      await call.race(Promise.all(attempts.map((attempt) => attempt.feed(chunk))));
      bytes += chunk.length;
      report(bytes);
    }
  } finally {
    for (const { feeder } of attempts) feeder.leave();
    await reader.close();
  }
}

export async function searchPartSize<S>(
  { source, size, hash, open }: Sized<S>,
  etag: string,
  { signal, onProgress, partSize }: VerifyOptions,
): Promise<Search> {
  const call = new Call({ signal, onProgress });
  // Alone, a size has the lanes and threads for its parts.
  const etagAlone = async (only: number, report: (bytes: number) => void): Promise<string> => {
    const parts = await hashParts(hash, source, size, {
      partSize: only,
      threshold: 0,
      signal,
      onProgress: ({ bytes }) => report(bytes),
    });
    return parts.etag;
  };
  let tried = 0;
  let found: number | undefined;
  call.listen();
  try {
    for (const sizes of partSizesToTry(size, partCountOf(etag), partSize)) {
      call.check();
      const before = call.total ?? 0;
      call.total = before + size;
      const report = (bytes: number): void => call.report(before + bytes);
      const etags =
        sizes.length > 1
          ? await etagsInOneRead(call, open(), sizes, report)
          : [await etagAlone(sizes[0], report)];
      tried += sizes.length;
      found = sizes[etags.indexOf(etag)];
      if (found !== undefined) break;
    }
    call.reportEnd();
  } finally {
    call.unlisten();
  }
  return { partSize: found, tried };
}
