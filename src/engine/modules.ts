// Compiles the embedded kernels.
import lanes from 'embedded:lanes.wasm';
import scalar from 'embedded:scalar.wasm';
import { numberAt } from './hex.js';

// Hex keeps the code's repetition visible to gzip, so it ships smaller than base64 does.
function compile(hex: string): WebAssembly.Module {
  return new WebAssembly.Module(new Uint8Array(hex.length / 2).map((_, i) => numberAt(hex, 2, i)));
}

export const scalarModule = (): WebAssembly.Module => compile(scalar);
export const lanesModule = (): WebAssembly.Module => compile(lanes);
