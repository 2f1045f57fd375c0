// Turns the text chunks of another reader into the bytes that they stand for.
import { MAX_SEGMENT_LENGTH } from '../../assembly/layout.js';
import { bitsPerCharOf, type Decode, type Encoding, newDecoder, UTF8 } from '../core/encodings.js';
import type { Data } from '../core/input.js';
import { endsInHighSurrogate } from '../core/running.js';
import { writeText } from '../core/segments.js';
import { type Chunk, chunkFrom, isThenable, type Reader, type Step } from './reader.js';

/** Returns an encoder that holds back a trailing high surrogate until the next text comes. */
function newUtf8Encoder(): Decode {
  let held = '';
  return (more, isLast) => {
    const text = held + more;
    held = !isLast && endsInHighSurrogate(text) ? text.slice(-1) : '';
    const bytes = new Uint8Array(3 * text.length);
    return bytes.subarray(0, writeText(bytes, 0, text.slice(0, text.length - held.length), false));
  };
}

class DecodingReader implements Reader {
  readonly reusesChunks = true;
  /** Undefined while the chunks are bytes. */
  private decode: Decode | undefined;
  /** What is left of the last chunk. */
  private rest: Chunk = '';

  constructor(
    private readonly source: Reader,
    private readonly newDecode: () => Decode,
  ) {}

  read(): Chunk | PromiseLike<Chunk> {
    if (this.rest !== '') return this.next(this.rest);
    const reading = this.source.read();
    const take = (read: Chunk | Step): Chunk => this.next(chunkFrom(this.source, read));
    return isThenable(reading) ? Promise.resolve(reading).then(take) : take(reading);
  }

  watch(take: (chunk: Data) => void): void {
    const takeRest = (): void => {
      while (this.rest) take(this.next(this.rest) as Data);
    };
    this.source.watch?.((chunk) => {
      takeRest();
      take(this.next(chunk) as Data);
      takeRest();
    });
  }

  close(): void | Promise<void> {
    return this.source.close();
  }

  private next(chunk: Chunk): Chunk {
    const { decode } = this;
    if (chunk === '') return chunk;
    if (typeof chunk === 'string') {
      this.decode ??= this.newDecode();
      this.rest = chunk.slice(MAX_SEGMENT_LENGTH);
      return this.decode(chunk.slice(0, MAX_SEGMENT_LENGTH), false);
    }
    // A chunk of bytes, or the end, finishes the text before it, which has to decode to whole bytes.
    this.decode = undefined;
    this.rest = decode ? chunk : '';
    return decode ? decode('', true) : chunk;
  }
}

/** Opens a reader whose chunks are all bytes. A bad encoding throws before the source is opened. */
export function bytesReader(open: () => Reader, encoding: Encoding | undefined): Reader {
  const bitsPerChar = bitsPerCharOf(encoding ?? undefined);
  return new DecodingReader(
    open(),
    bitsPerChar === UTF8 ? newUtf8Encoder : () => newDecoder(bitsPerChar),
  );
}
