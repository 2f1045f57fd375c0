import scalarModule from 'embedded:scalar.wasm';
import { NEGATED_SINES } from '../../assembly/layout.js';
import { type Kernel, negatedSines } from './kernel.js';

/** A module's exports, with views of its memory. */
export function instantiate<Loaded>(module: WebAssembly.Module): Loaded {
  const { exports } = new WebAssembly.Instance(module);
  // The memory cannot grow, so these views stay valid.
  const { buffer } = exports.memory as WebAssembly.Memory;
  const view = new DataView(buffer);
  const sines = negatedSines();
  for (let i = 0; i < 64; i++) view.setInt32(NEGATED_SINES + 4 * i, sines[i], true);
  return { ...exports, bytes: new Uint8Array(buffer), view } as Loaded;
}

/** Throws where WebAssembly is missing or forbidden. */
export function createWasmKernel(): Kernel {
  const { bytes, view, compress } = instantiate<Kernel>(scalarModule());
  return { name: 'wasm', bytes, view, compress, filled: 0 };
}
