import { checkData } from '../core/input.js';
import { type Chunk, isThenable, type Reader, releaseInBackground } from './reader.js';

interface Step {
  done?: boolean | undefined;
  value?: unknown;
}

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

  read(): Chunk | Promise<Chunk> {
    const step = this.steps.next();
    return isThenable(step) ? Promise.resolve(step).then(this.take) : this.take(step);
  }

  close(): void {
    if (!this.ended) releaseInBackground(() => this.steps.return?.());
  }

  private readonly take = ({ done, value }: Step): Chunk => {
    if (!done) return checkData('md5Stream', value);
    this.ended = true;
    return undefined;
  };
}
