// Takes the place of modules.ts in edge runtimes, which refuse to compile bytes but import them.
import lanes from 'imported:lanes.wasm';
import scalar from 'imported:scalar.wasm';

export const scalarModule = (): WebAssembly.Module => scalar;
export const lanesModule = (): WebAssembly.Module => lanes;
