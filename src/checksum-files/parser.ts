// The one reader of checksum lists: text to a format, its records to entries, and entries to files.

import {
  CAUSES,
  type Emit,
  entryOf,
  type FormatReader,
  fault,
  hasDigest,
  malformed,
  type Resolved,
} from './findings.js';
import { GnuReader } from './formats/gnu-line.js';
import { parseJson, readJson, startsJson } from './formats/json.js';
import { LineFormat } from './formats/lines.js';
import { readXml, startsXml } from './formats/xml.js';
import { type ResolveOptions, Resolver } from './resolve/resolver.js';
import { otherAlgorithmOf } from './text/algorithms.js';
import { type ByteString, trimBlanks } from './text/byte-string.js';
import { type Line, LineSplitter, MAX_DOCUMENT_LENGTH } from './text/lines.js';

/** So many bytes with no entry among them, and some that no text has, are no list. */
const BINARY_AFTER = 2 ** 20;

/** Text has no control characters, but for the zeros of UTF-16, which never come three in a row. */
const isBinary = (chunk: Uint8Array): boolean =>
  chunk.some(
    (byte, n) => byte < 7 && chunk[n + 1] < 7 && (byte > 0 ? chunk[n + 1] > 0 : chunk[n + 2] < 7),
  );

const bareDigestOf = (text: ByteString): string | undefined =>
  /^[ \t]*\\?([0-9a-f]{32})[ \t]*$/i.exec(text)?.[1].toLowerCase();

function strictFormat(emit: Emit, hasBareName: boolean): FormatReader {
  const reader = new GnuReader();
  return {
    take(text, line) {
      if (/^($|[#;])/.test(text)) return;
      const gnu = reader.read(text);
      const bare = hasBareName && !gnu?.name.trim() ? bareDigestOf(text) : undefined;
      if (bare) emit(entryOf(line, bare));
      else
        emit(
          gnu
            ? { kind: 'entry', line, ...gnu, isGnu: true }
            : malformed(line, { algorithm: otherAlgorithmOf(text) }),
        );
    },
    end() {},
  };
}

/** JSON or XML, which is read once it is whole. Its first line is `first`. */
function documentFormat(read: typeof readJson, first: number, emit: Emit): FormatReader {
  const lines: ByteString[] = [];
  let size = 0;
  return {
    take(text) {
      size += text.length + 1;
      if (size <= MAX_DOCUMENT_LENGTH) lines.push(text);
    },
    end() {
      if (size > MAX_DOCUMENT_LENGTH) emit(fault(first, CAUSES.size));
      else
        read(lines.join('\n'), (finding) => emit({ ...finding, line: finding.line + first - 1 }));
    },
  };
}

function jsonLinesFormat(emit: Emit): FormatReader {
  return {
    take(text, line) {
      if (trimBlanks(text) !== '') readJson(text, (finding) => emit({ ...finding, line }));
    },
    end() {},
  };
}

/** gpg goes on with a digest's groups on the next line. */
function withWrappedLines(format: FormatReader): FormatReader {
  let held: [text: ByteString, line: number] | undefined;
  const release = (): void => {
    if (held) format.take(held[0], held[1]);
    held = undefined;
  };
  return {
    take(text, line) {
      if (held && held[0].length < 4096 && /^ +[0-9A-F]{2,8}(?: {1,2}[0-9A-F]{2,8})*$/.test(text)) {
        held[0] += ` ${trimBlanks(text)}`;
        return;
      }
      release();
      held = [text, line];
      if (!/[ :=][0-9A-F]{2,8}$|:$/.test(text.slice(-9))) release();
    },
    end() {
      release();
      format.end();
    },
  };
}

export class Parser {
  /** Set when the data has turned out to be binary, so that the rest need not be read. */
  isBinary = false;
  private readonly splitter: LineSplitter;
  private readonly resolver: Resolver;
  private format: FormatReader | undefined;
  private count = 0;
  private bytes = 0;
  private hasEntry = false;
  /** The last line that was 32 hex digits and no more. */
  private lastBare: number | undefined;

  constructor(private readonly options: ResolveOptions) {
    this.splitter = new LineSplitter(options.strict ?? false);
    this.resolver = new Resolver(options);
  }

  /** What this chunk settles. A line in doubt may come after later ones. */
  read(chunk: Uint8Array, isLast: boolean): Resolved[] {
    for (const line of this.splitter.push(chunk, isLast)) this.take(line);
    this.bytes += chunk.length;
    this.isBinary =
      !this.hasEntry && this.bytes > BINARY_AFTER && !this.options.strict && isBinary(chunk);
    if (isLast) {
      this.format?.end();
      this.resolver.settle();
    }
    return this.resolver.resolved.splice(0);
  }

  private readonly emit: Emit = (finding) => {
    this.hasEntry ||= hasDigest(finding);
    this.resolver.take(finding, finding.kind === 'nameless' && finding.line === this.lastBare);
  };

  private take(written: Line): void {
    const line = ++this.count;
    if (written === undefined) {
      this.emit(
        this.options.strict
          ? malformed(line)
          : { kind: 'suspect', line, cause: CAUSES.length, names: [] },
      );
      return;
    }
    // Lists that were joined have byte-order marks in the middle too.
    const text = written.replace(/^\xef\xbb\xbf/, '').replace(/\r$/, '');
    if (text.length < 64 && bareDigestOf(text)) this.lastBare = line;
    if (text !== '') this.format ??= this.choose(text, line);
    this.format?.take(text, line);
  }

  private choose(first: ByteString, line: number): FormatReader {
    const { strict, bareName } = this.options;
    if (strict) return strictFormat(this.emit, bareName !== undefined);
    if (!startsJson(first) && !startsXml(first)) return withWrappedLines(new LineFormat(this.emit));
    if (startsXml(first)) return documentFormat(readXml, line, this.emit);
    return parseJson(first)
      ? jsonLinesFormat(this.emit)
      : documentFormat(readJson, line, this.emit);
  }
}
