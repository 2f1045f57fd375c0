import { stat } from 'node:fs/promises';
import { KERNELS } from './embed.js';
import { runTool } from './run-tool.js';

/** Some WebViews refuse to compile more than this synchronously. They do without the lanes. */
const MAX_SCALAR_SIZE = 4095;

const compile = (name: string): Promise<void> =>
  runTool('assemblyscript', 'bin/asc.js', [`assembly/${name}.ts`, '--target', name]);

export async function buildKernels(): Promise<void> {
  await Promise.all(KERNELS.map(compile));
  const { size } = await stat('dist/wasm/scalar.wasm');
  if (size > MAX_SCALAR_SIZE) throw new Error(`scalar.wasm has grown to ${size} bytes.`);
}
