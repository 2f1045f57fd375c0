export type EngineName = 'wasm' | 'js';

/** A thread's one block compressor, with the memory it works on. */
export interface Kernel {
  readonly name: EngineName;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Folds the whole blocks from 0 to `end` into the state words. */
  readonly compress: (end: number) => void;
  /** How many bytes at the start of the memory wait to be compressed. */
  filled: number;
}
