// How the kernels and the threads' scripts get into a bundle.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';

export const TARGET = 'es2020';

async function threadScript(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [`src/${entry.replace(/js$/, 'ts')}`],
    bundle: true,
    minify: true,
    write: false,
    target: TARGET,
    format: entry.startsWith('node/') ? 'esm' : 'iife',
    external: ['node:*'],
    plugins: [embed],
  });
  return outputFiles[0].text;
}

/** `embedded:NAME.wasm` is that kernel in hex, and `embedded:PATH.js` that script as text. */
export const embed: Plugin = {
  name: 'embed',
  setup(bundler) {
    bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({
      path: path.slice('embedded:'.length),
      namespace: 'embedded',
    }));
    bundler.onLoad({ filter: /./, namespace: 'embedded' }, async ({ path }) => ({
      contents: await (path.endsWith('.wasm')
        ? readFile(`dist/wasm/${path}`, 'hex')
        : threadScript(path)),
      loader: 'text',
    }));
  },
};

/** Imports the kernels as modules, with `suffix` after each file's name. */
export function importKernels(suffix: string): Plugin {
  return {
    name: 'import-kernels',
    setup(bundler) {
      bundler.onResolve({ filter: /\/modules\.js$/ }, () => ({
        path: resolve('src/engine/imported-modules.ts'),
      }));
      bundler.onResolve({ filter: /^imported:/ }, ({ path }) => ({
        path: `../wasm/${path.slice('imported:'.length)}${suffix}`,
        external: true,
      }));
    },
  };
}
