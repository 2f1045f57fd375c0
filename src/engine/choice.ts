import { createJsKernel } from './js-kernel.js';
import type { EngineName, Kernel } from './kernel.js';
import { createWasmKernel } from './wasm-kernel.js';

const kernels: Partial<Record<EngineName, Kernel>> = {};
let chosen: Kernel | undefined;

function load(name: EngineName): Kernel {
  kernels[name] ??= name === 'wasm' ? createWasmKernel() : createJsKernel();
  return kernels[name];
}

export function currentKernel(): Kernel {
  try {
    chosen ??= load('wasm');
  } catch {
    chosen = load('js');
  }
  return chosen;
}

/**
 * The engine that hashes on this thread. Like a first hash, this compiles the WebAssembly.
 * @example getEngine() // 'wasm'
 */
export function getEngine(): EngineName {
  return currentKernel().name;
}

/**
 * Picks the engine; running hashers carry on. `'js'` before the first hash means that nothing is
 * compiled. `'wasm'` throws where WebAssembly is missing or forbidden.
 * @example setEngine('js')
 */
export function setEngine(name: EngineName): void {
  if (name !== 'wasm' && name !== 'js') {
    throw new TypeError(`setEngine() takes 'wasm' or 'js', but got ${String(name)}.`);
  }
  try {
    chosen = load(name);
  } catch (cause) {
    const message = `WebAssembly is missing or forbidden here (${cause}). Use the 'js' engine.`;
    throw new Error(message, { cause });
  }
}
