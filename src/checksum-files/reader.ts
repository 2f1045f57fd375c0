// Reads a checksum file, from its bytes to its entries and their files. `parseChecksums`, the
// command and the demo all use this.
import type { Resolved } from './findings.js';
import { Parser } from './parser.js';
import { Lookalikes } from './resolve/lookalikes.js';
import { Namesakes } from './resolve/namesakes.js';
import type { ResolveOptions } from './resolve/resolver.js';
import { type ListPlace, Sidecar, subjectOf } from './resolve/sidecar.js';

export interface ReaderOptions extends ResolveOptions {
  readonly place?: ListPlace | undefined;
  /**
   * True with `--root`, where `files` removes the first folders of another machine's path until it
   * finds the rest.
   */
  readonly cutsPaths?: boolean | undefined;
}

/** A step after the resolver, which may hold findings back. */
interface Stage {
  pass(findings: Resolved[], isLast: boolean): Resolved[];
}

export class ChecksumFileReader {
  private readonly parser: Parser;
  private readonly stages: Stage[] = [];

  constructor(options: ReaderOptions = {}) {
    const { files, strict, place, cutsPaths } = options;
    const subject = place && !strict ? subjectOf(place.path) : undefined;
    this.parser = new Parser(options);
    if (files && cutsPaths) this.stages.push(new Namesakes((name) => files.find(name)));
    if (files && !strict) this.stages.push(new Lookalikes());
    if (subject && place && files) this.stages.push(new Sidecar(subject, place, files));
  }

  /** Whether the data is no text, so that the rest need not be read. */
  get isBinary(): boolean {
    return this.parser.isBinary;
  }

  /**
   * Returns the findings that are decided after this chunk. A doubtful line may come out later than
   * the lines that follow it.
   */
  read(chunk: Uint8Array, isLast: boolean): Resolved[] {
    return this.stages.reduce(
      (findings, stage) => stage.pass(findings, isLast),
      this.parser.read(chunk, isLast),
    );
  }
}
