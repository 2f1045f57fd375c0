// The command. Node takes a millisecond for every 30 KB that it parses, so what a short run does not
// need is in files of its own.
import { chmod } from 'node:fs/promises';
import { build, type Plugin } from 'esbuild';
import { COMMON, withoutNodePrefix } from './bundle.js';
import { threadScript } from './embed.js';
import { MANIFEST, writeText } from './manifest.js';

const read = (file: string, as = ''): string =>
  `require('fs').readFileSync(__dirname + '/${file}', ${as})`;

const ON_DEMAND: Record<string, string> = {
  'embedded:scalar.wasm': `export default () => new WebAssembly.Module(${read('wasm/scalar.wasm')});`,
  'embedded:lanes.wasm': `export default () => new WebAssembly.Module(${read('wasm/lanes.wasm')});`,
  'embedded:node/worker-script.js': `export default () => ${read('cli-thread.txt', "'utf8'")};`,
  'node:worker_threads':
    "export function Worker(...args) { return new (require('worker_threads').Worker)(...args); }",
};

const onDemand: Plugin = {
  name: 'on-demand',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/check\.js$/ }, () => ({
      path: './cli-check.cjs',
      external: true,
    }));
    bundler.onResolve({ filter: /^(embedded|node):/ }, ({ path }) =>
      path in ON_DEMAND ? { path, namespace: 'on-demand' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({
      contents: ON_DEMAND[path],
    }));
  },
};

export async function buildCommand(): Promise<void> {
  await writeText('dist/cli-thread.txt', await threadScript('node/worker-script.js'));
  await build({
    ...COMMON,
    entryPoints: { cli: 'src/cli/main.ts', 'cli-check': 'src/cli/check.ts' },
    format: 'cjs',
    platform: 'node',
    sourcemap: true,
    sourcesContent: false,
    define: { VERSION: JSON.stringify(MANIFEST.version) },
    banner: { js: '#!/usr/bin/env node' },
    plugins: [onDemand, withoutNodePrefix],
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
  });
  await chmod('dist/cli.cjs', 0o755);
}
