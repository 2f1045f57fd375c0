// Turns the text chunks of another reader into the bytes that they stand for.
import type { Decode, Width } from '../core/encodings.js';
import { DECODED_AT_ONCE, newDecoder } from '../core/encodings.js';
import type { Data } from '../core/input.js';
import type { Chunk, Reader } from './reader.js';
import { isThenable } from './reader.js';

export class DecodingReader implements Reader {
  readonly lends = true;
  private decode: Decode;
  /** What is left of the last chunk. */
  private text = '';

  constructor(
    private readonly source: Reader,
    private readonly width: Width,
  ) {
    this.decode = newDecoder(width);
  }

  read(): Chunk | Promise<Chunk> {
    if (this.text !== '') return this.decodeMore();
    const reading = this.source.read();
    return isThenable(reading) ? reading.then((chunk) => this.begin(chunk)) : this.begin(reading);
  }

  watch(take: (chunk: Data) => void): void {
    const takeRest = (): void => {
      while (this.text !== '') take(this.decodeMore());
    };
    this.source.watch?.((chunk) => {
      takeRest();
      take(this.begin(chunk) as Data);
      takeRest();
    });
  }

  close(): void | Promise<void> {
    return this.source.close();
  }

  private begin(chunk: Chunk): Chunk {
    if (typeof chunk === 'string') {
      this.text = chunk;
      return this.decodeMore();
    }
    // Bytes, or the end, must not come in the middle of an encoded byte.
    this.decode('', true);
    this.decode = newDecoder(this.width);
    return chunk;
  }

  private decodeMore(): Uint8Array {
    const piece = this.text.slice(0, DECODED_AT_ONCE);
    this.text = this.text.slice(DECODED_AT_ONCE);
    return this.decode(piece, false);
  }
}
