// Stand-ins for imports, which let a CommonJS bundle load a module only when it is first used.
import { generatedModules } from './generated.js';

export const lazyFunction = (name: string, from: string) => (): string =>
  `export const ${name} = (...args) => require('${from}').${name}(...args);`;

/** The stand-in can be called with `new`, but it cannot be extended. */
export const lazyClass = (name: string, from: string) => (): string =>
  `export function ${name}(...args) { return new (require('${from}').${name})(...args); }`;

/** Older versions of Node lack `availableParallelism`, and a constant cannot be loaded late. */
const lazyOs = (): string => String.raw`
  export const availableParallelism = () => require('os').availableParallelism?.();
  export const cpus = () => require('os').cpus();
  export const devNull = process.platform === 'win32' ? '\\\\.\\nul' : '/dev/null';`;

/**
 * Defers the modules of Node that src/node/ needs only for threads and for `md5Transform`. Loading
 * them takes as long as hashing several megabytes.
 */
export const lazyNodeModules = generatedModules({
  'node:os': lazyOs,
  'node:stream': lazyClass('Transform', 'stream'),
  'node:worker_threads': lazyClass('Worker', 'worker_threads'),
});
