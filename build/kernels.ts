import { stat } from 'node:fs/promises';
import { runTool } from './run-tool.js';

/** Some WebViews refuse to compile more than this synchronously. */
const LARGEST_MODULE = 4095;

export async function compileKernel(name: string): Promise<void> {
  await runTool('assemblyscript', 'bin/asc.js', [`assembly/${name}.ts`, '--target', name]);
  const { size } = await stat(`dist/wasm/${name}.wasm`);
  if (size > LARGEST_MODULE) throw new Error(`${name}.wasm has grown to ${size} bytes.`);
}
