// How the kernels and the threads' scripts get into a bundle.
import { readFile } from 'node:fs/promises';
import { build, type Plugin } from 'esbuild';

export const TARGET = 'es2020';

export async function threadScript(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [`src/${entry.replace(/js$/, 'ts')}`],
    bundle: true,
    minify: true,
    write: false,
    target: TARGET,
    format: entry.startsWith('node/') ? 'esm' : 'iife',
    external: ['node:*'],
    plugins: [embed()],
  });
  return outputFiles[0].text;
}

async function kernelModule(file: string, suffix: string | undefined): Promise<string> {
  if (suffix !== undefined) {
    return `import kernel from '../wasm/${file}${suffix}'; export default () => kernel;`;
  }
  const hex = await readFile(`dist/wasm/${file}`, 'hex');
  return `import { compile } from './engine/compile.js'; export default () => compile('${hex}');`;
}

/**
 * `embedded:PATH.js` gives that script as text, and `embedded:NAME.wasm` loads that kernel. Edge
 * runtimes refuse to compile bytes, so for them it is imported, with `wasmSuffix` after its name.
 */
export function embed(wasmSuffix?: string): Plugin {
  return {
    name: 'embed',
    setup(bundler) {
      bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({
        path: path.slice('embedded:'.length),
        namespace: 'embedded',
      }));
      bundler.onResolve({ filter: /^\.\.\/wasm\// }, () => ({ external: true }));
      bundler.onLoad({ filter: /./, namespace: 'embedded' }, async ({ path }) =>
        path.endsWith('.wasm')
          ? { contents: await kernelModule(path, wasmSuffix), resolveDir: 'src' }
          : { contents: `export default () => ${JSON.stringify(await threadScript(path))};` },
      );
    },
  };
}
