// The three ways that a batch can go, with a count of the batch kernels' calls.
import { createRequire } from 'node:module';
import { afterAll, describe, expect, vi } from 'vitest';

const require = createRequire(import.meta.url);
const { Instance } = WebAssembly;

/** A copy of the package with an engine of its own. */
function loadAfresh() {
  for (const path of Object.keys(require.cache))
    if (path.includes('/dist/cjs/')) delete require.cache[path];
  return { ...require('md5-turbo'), ...require('md5-turbo/node') };
}

function loadOn(path) {
  const calls = { lanes: 0, groups: new Set(), reached: new Set() };
  const spy = vi.spyOn(WebAssembly, 'Instance').mockImplementation(function instantiate(module) {
    const { exports } = new Instance(module);
    if (!exports.compressLanes) {
      const compress = (end) => {
        if (end > 0) calls.reached.add('scalar');
        exports.compress(end);
      };
      return { exports: { ...exports, compress } };
    }
    if (path === 'scalar') throw new WebAssembly.CompileError('No SIMD here.');
    const counted = Object.entries(exports).map(([name, kernel]) => [
      name,
      (...args) => {
        calls.reached.add(name);
        if (name.startsWith('compress')) calls.lanes++;
        if (name === 'compressLanes') {
          // Up to two busy lanes go to the pair kernel, and more to groups of four.
          const [busy] = args;
          calls.reached.add(busy <= 2 ? 'compressPair' : 'compress');
          if (busy > 2) calls.groups.add(Math.ceil(busy / 4));
        }
        kernel(...args);
      },
    ]);
    return { exports: { ...Object.fromEntries(counted), memory: exports.memory } };
  });
  const api = loadAfresh();
  api.setEngine(path === 'js' ? 'js' : 'wasm');
  api.md5Many(['', '', '', '']);
  spy.mockRestore();
  calls.lanes = 0;
  return { api, calls };
}

export function onAllPaths(define) {
  describe.each(['simd', 'scalar', 'js'])('on the %s path', (path) => {
    const { api, calls } = loadOn(path);
    afterAll(() => expect(calls.lanes > 0).toBe(path === 'simd'));
    define(api, calls, path);
  });
}

/** Sizes around the edges of a block, the padding, a window and a round's piece. */
export const EDGES = [0, 56, 64, 120, 128, 5461, 16_328, 16_384, 32_768, 131_072];
