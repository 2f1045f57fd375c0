import { checkData } from '../core/input.js';
import { type Chunk, type Reader, releaseInBackground, type Step } from './reader.js';

/** An iterator of chunks, whose steps may come at once or later. */
export interface Steps {
  next(): Step | PromiseLike<Step>;
  return?(): unknown;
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
    if (!done) return checkData('md5Stream', value);
    this.ended = true;
    return undefined;
  }
}
