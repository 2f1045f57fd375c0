// The main package, once for each kind of loader.
import { build, type Plugin } from 'esbuild';
import { COMMON, commonJsOf, program, withoutNodePrefix, withPlatformFile } from './bundle.js';
import { embed } from './embed.js';
import { ENTRIES } from './entries.js';
import { importLayers, LAYERS, type Layer } from './layers.js';
import { writeJson } from './manifest.js';
import { callableModuleRoot, commonJsRoot } from './roots.js';

interface Flavour {
  readonly folder: string;
  readonly format: 'esm' | 'cjs';
  /** Set for edge runtimes: what follows the name of an imported `.wasm` file. */
  readonly wasmSuffix?: string;
  /** For webpack 4, Rollup 2, browserify and Metro, which do not read `exports` or newer syntax. */
  readonly isLegacy?: boolean;
}

const FLAVOURS: Flavour[] = [
  { folder: 'esm', format: 'esm' },
  { folder: 'cjs', format: 'cjs' },
  { folder: 'legacy', format: 'cjs', isLegacy: true },
  { folder: 'module', format: 'esm', isLegacy: true },
  { folder: 'workerd', format: 'esm', wasmSuffix: '' },
  { folder: 'edge-light', format: 'esm', wasmSuffix: '?module' },
];

/** browserify does not know this module. Before Node 20.16 the calling thread then does all. */
const hideWorkerThreads: Plugin = {
  name: 'hide-worker-threads',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:worker_threads$/ }, ({ path }) => ({
      path,
      namespace: 'hidden',
    }));
    bundler.onLoad({ filter: /./, namespace: 'hidden' }, ({ path }) => ({
      contents: `export const Worker = globalThis.process?.getBuiltinModule?.('${path}').Worker;`,
    }));
  },
};

async function buildFlavour({ folder, format, wasmSuffix, isLegacy }: Flavour): Promise<void> {
  // There each layer is a folder whose manifest sends a bundler that reads `module` to that build.
  const hasLayerFolders = isLegacy && format === 'cjs';

  function write(file: string, contents: string, layers: Layer[]): Promise<unknown> {
    const isInFolder = file.includes('/');
    return build({
      ...COMMON,
      ...program(contents),
      format,
      external: [...COMMON.external, './library.js'],
      target: isLegacy ? 'es2018' : COMMON.target,
      supported: { 'dynamic-import': format === 'esm' },
      banner: { js: format === 'cjs' ? "'use strict';" : '' },
      sourcemap: true,
      sourcesContent: false,
      outfile: `dist/${folder}/${file}.js`,
      plugins: [
        ...(hasLayerFolders ? [hideWorkerThreads, withPlatformFile] : []),
        ...(format === 'cjs' ? [withoutNodePrefix] : []),
        importLayers(
          layers,
          (layer) => `${isInFolder ? '..' : '.'}/${layer}${hasLayerFolders ? '' : '.js'}`,
        ),
        embed(wasmSuffix),
      ],
    });
  }

  const contentsOf = async (sources: string[], callable?: boolean): Promise<string> =>
    format === 'cjs'
      ? commonJsOf(sources, callable)
      : sources.map((source) => `export * from './${source}.js';`).join('\n') +
        (callable ? `export { default } from './${sources[0]}.js';` : '');

  for (const [layer, below] of [
    ['core', []],
    ['library', ['core']],
  ] as [Layer, Layer[]][]) {
    await write(hasLayerFolders ? `${layer}/index` : layer, await contentsOf(LAYERS[layer]), below);
    const fields = { main: 'index.js', module: `../../module/${layer}.js`, type: 'commonjs' };
    if (hasLayerFolders) await writeJson(`dist/${folder}/${layer}/package.json`, fields);
  }

  const root = await (format === 'cjs' ? commonJsRoot(!isLegacy) : contentsOf(['index'], true));
  await write('index', root + (folder === 'module' ? callableModuleRoot : ''), ['core', 'library']);
  if (folder === 'module') return;

  for (const [name, { source, callable, edgeSource = source }] of Object.entries(ENTRIES)) {
    const chosen = wasmSuffix === undefined ? source : edgeSource;
    if (name === 'index' || !chosen) continue;
    await write(name, await contentsOf([chosen], callable), ['core', 'library']);
  }
  for (const name of hasLayerFolders ? ['platform', 'platform.native'] : []) {
    await write(name, await contentsOf([`compat/${name}`]), ['core']);
  }
  if (format === 'cjs') {
    await writeJson(`dist/${folder}/package.json`, { type: 'commonjs', sideEffects: false });
  }
}

async function buildScript(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ['src/index.ts'],
    format: 'iife',
    globalName: 'md5Turbo',
    minify: true,
    sourcemap: true,
    sourcesContent: false,
    footer: { js: 'md5Turbo=Object.assign(md5Turbo.default,md5Turbo);' },
    outfile: 'dist/md5-turbo.min.js',
  });
}

export async function buildFlavours(): Promise<void> {
  await Promise.all([...FLAVOURS.map(buildFlavour), buildScript()]);
}
