// `require('md5-turbo')` is the `md5` package's function, with the named exports on it.
import { exportsOf } from './bundle.js';
import { LAYERS } from './layers.js';

/** With `isLazy`, the library is loaded when one of its exports is first read. */
export async function commonJsRoot(isLazy: boolean): Promise<string> {
  const names = await exportsOf(['index']);
  const inLibrary = isLazy ? await exportsOf(LAYERS.library) : [];
  const eager = names.filter((name) => !inLibrary.includes(name));
  const lazy = names.filter((name) => inLibrary.includes(name));
  const getters = `
    // Jest's automatic mocks pass over getters without this mark.
    Object.defineProperty(root, '__esModule', { value: true });
    for (const name of ${JSON.stringify(lazy)}) {
      const set = (value) =>
        Object.defineProperty(root, name, { value, writable: true })[name];
      const get = () => set(require('./library.js')[name]);
      Object.defineProperty(root, name, { get, set, enumerable: true, configurable: true });
    }`;
  return `
    import root, { ${eager} } from './index.js';
    Object.assign(root, { default: root, ${eager} });
    ${isLazy ? getters : ''}
    module.exports = root;`;
}

/**
 * webpack 4 takes the `module` build for `require` too, and would give an object. It hands an ES
 * module a stand-in for `module`, whose prototype is the real one. Named imports skip this file.
 */
export const callableModuleRoot = `
  import root from './index.js';
  if (typeof module === 'object' && module.webpackPolyfill) {
    const real = Object.getPrototypeOf(module);
    real.exports = Object.defineProperties(root, Object.getOwnPropertyDescriptors(real.exports));
  }`;
