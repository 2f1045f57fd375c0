import { getEngine } from './choice.js';
import { lanesModule } from './modules.js';
import { instantiate } from './wasm-kernel.js';

/** A thread's one compressor of many streams, with the memory it works on. */
export interface LaneKernel {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Folds `size` bytes into each lane of the lane table's first `groups` groups of four. */
  readonly compress: (groups: number, size: number) => void;
}

let loaded: LaneKernel | undefined;
let tried = false;

/** Undefined without SIMD, and on the TypeScript engine. */
export function laneKernel(): LaneKernel | undefined {
  if (getEngine() !== 'wasm') return undefined;
  if (!tried) {
    tried = true;
    try {
      loaded = instantiate<LaneKernel['compress']>(lanesModule());
    } catch {
      // The scalar kernel gives the same results.
    }
  }
  return loaded;
}
