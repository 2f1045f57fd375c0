import { wrongType } from '../core/errors.js';
import { adviceFor, bytesOf, checkData, type Data } from '../core/input.js';
import { isBlob } from './blob.js';
import { type Chunk, type Reader, releaseInBackground, type Step } from './reader.js';

/** An iterator of chunks, whose steps may come at once or later. */
export interface Steps {
  next(): Step | PromiseLike<Step>;
  return?(): unknown;
}

/** A Blob among the chunks gets the advice for a list of Blobs, and not that for a single one. */
function checkChunk(value: unknown): Data {
  if (!isBlob(value) || bytesOf(value)) return checkData('md5Stream', value);
  throw wrongType('md5Stream() takes a string or bytes', value, adviceFor([value]));
}

export class IteratorReader implements Reader {
  private ended = false;

  constructor(
    private readonly steps: Steps,
    readonly reusesChunks: boolean,
  ) {}

  read(): Step | PromiseLike<Step> {
    return this.steps.next();
  }

  close(): void {
    if (!this.ended) releaseInBackground(() => this.steps.return?.());
  }

  chunkOf({ done, value }: Step): Chunk {
    if (!done) return checkChunk(value);
    this.ended = true;
    return undefined;
  }
}
