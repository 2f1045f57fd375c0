// The one reader of checksum lists: bytes to lines, lines to claims, and claims to entries.
import { ClaimReader } from './claims.js';
import type { Finding, Surroundings } from './entries.js';
import { Entries } from './entries.js';
import { LineSplitter } from './lines.js';

/** Small, so that a list of short lines never becomes a large array. */
const STEP = 2 ** 16;

export interface ReadOptions extends Surroundings {
  /** Takes only the lines that `md5sum` takes, and a bare digest that has a `bareName`. */
  readonly strict?: boolean | undefined;
}

export class ListReader {
  private readonly splitter: LineSplitter;
  private readonly claims: ClaimReader;
  private readonly entries: Entries;

  constructor(options: ReadOptions) {
    const { strict = false } = options;
    this.splitter = new LineSplitter(strict);
    this.entries = new Entries(options);
    this.claims = new ClaimReader(this.entries, strict);
  }

  /** What this chunk settles. A line in doubt may come after later ones. */
  *read(chunk: Uint8Array, isLast: boolean): Generator<Finding> {
    for (let at = 0; at === 0 || at < chunk.length; at += STEP) {
      const isEnd = isLast && at + STEP >= chunk.length;
      for (const line of this.splitter.push(chunk.subarray(at, at + STEP), isEnd)) {
        this.claims.push(line);
        yield* this.entries.findings.splice(0);
      }
    }
    if (!isLast) return;
    this.claims.end();
    this.entries.end();
    yield* this.entries.findings.splice(0);
  }
}
