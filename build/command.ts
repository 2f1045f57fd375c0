// The command, as one file. Node takes a millisecond for every 30 KB that it parses, so what a short
// run does not need is loaded on first use, from the files of the CommonJS build.
import { chmod } from 'node:fs/promises';
import { build } from 'esbuild';
import { COMMON, withoutNodePrefix } from './bundle.js';
import { embed, requireScriptFrom } from './embed.js';
import { generatedModules } from './generated.js';
import { lazyClass, lazyFunction, lazyNodeModules } from './lazy.js';
import { MANIFEST } from './manifest.js';

const kernelFromFile = (name: string): string =>
  `export default () => new WebAssembly.Module(require('fs').readFileSync(__dirname + '/wasm/${name}.wasm'));`;

const onFirstUse = generatedModules({
  './formats/choose.js': lazyFunction('chooseFormat', './cjs/formats.js'),
  './gnu-columns.js': lazyFunction('withoutGnuColumns', './cjs/formats.js'),
  './resolve/accounting.js': lazyClass('Accounting', './cjs/formats.js'),
});

export async function buildCommand(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    platform: 'node',
    minify: true,
    sourcemap: true,
    sourcesContent: false,
    define: { VERSION: JSON.stringify(MANIFEST.version) },
    banner: { js: '#!/usr/bin/env node' },
    plugins: [
      onFirstUse,
      lazyNodeModules,
      embed({ kernel: kernelFromFile, script: requireScriptFrom('./cjs') }),
      withoutNodePrefix,
    ],
    outfile: 'dist/cli.cjs',
  });
  await chmod('dist/cli.cjs', 0o755);
}
