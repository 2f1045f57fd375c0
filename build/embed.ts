// What the source's `embedded:` imports stand for: the two kernels, and the two workers' scripts.
import { readFile } from 'node:fs/promises';
import { build, type Plugin } from 'esbuild';
import { generatedModules } from './generated.js';

export const TARGET = 'es2020';
export const KERNELS = ['scalar', 'lanes'];
/** The folders of src/ that have a worker-script.ts. */
export const WORKERS = ['node', 'worker'];

export async function workerScript(folder: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [`src/${folder}/worker-script.ts`],
    bundle: true,
    minify: true,
    write: false,
    target: TARGET,
    format: folder === 'node' ? 'esm' : 'iife',
    external: ['node:*'],
    plugins: [embed(folder === 'node' ? { kernel: inlineKernelForNode } : {})],
  });
  return outputFiles[0].text;
}

/** Each gives the text of the module that stands for one import. */
export interface Embedding {
  kernel?(name: string): string | Promise<string>;
  script?(folder: string): string | Promise<string>;
}

async function inlineKernel(name: string): Promise<string> {
  const hex = await readFile(`dist/wasm/${name}.wasm`, 'hex');
  return `import { compile } from './engine/compile.js'; export default () => compile('${hex}');`;
}

/** Nothing is gzipped there, and Node decodes base64 natively. */
async function inlineKernelForNode(name: string): Promise<string> {
  const base64 = await readFile(`dist/wasm/${name}.wasm`, 'base64');
  return `export default () => new WebAssembly.Module(Buffer.from('${base64}', 'base64'));`;
}

const inlineScript = async (folder: string): Promise<string> =>
  `export default () => ${JSON.stringify(await workerScript(folder))};`;

/** The CommonJS builds and the command share one copy of each script, and load it on first use. */
export const requireScriptFrom =
  (cjsFolder: string) =>
  (folder: string): string =>
    `export default () => require('${cjsFolder}/${folder}-script.js');`;

export function embed({ kernel = inlineKernel, script = inlineScript }: Embedding = {}): Plugin {
  return generatedModules(
    Object.fromEntries([
      ...KERNELS.map((name) => [`embedded:${name}.wasm`, () => kernel(name)]),
      ...WORKERS.map((folder) => [`embedded:${folder}/worker-script.js`, () => script(folder)]),
    ]),
  );
}
