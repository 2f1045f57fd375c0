// The main package, once for each kind of loader. docs/architecture.md has a table of them.
import { build, type Plugin } from 'esbuild';
import { COMMON, commonJsOf, esmOf, withoutNodePrefix, withPlatformFile } from './bundle.js';
import { embed, KERNELS, requireScriptFrom, WORKERS, workerScript } from './embed.js';
import { ENTRIES } from './entries.js';
import { generatedEntry, generatedModules } from './generated.js';
import { importLayers, LAYERS, type Layer } from './layers.js';
import { lazyNodeModules } from './lazy.js';
import { writeJson, writeText } from './manifest.js';
import { callableModuleRoot, commonJsRoot } from './roots.js';
import { keepOnlyLines } from './source-maps.js';

interface Variant {
  /** Under dist/. */
  readonly folder: string;
  readonly format: 'esm' | 'cjs';
  readonly target: string;
  readonly plugins: Plugin[];
  /** These come before `plugins`, for the Node entry point only. */
  readonly nodePlugins?: Plugin[];
  /** Only the builds that Node loads have source maps. The others' would add a tenth to the package. */
  readonly hasSourceMaps?: boolean;
  readonly pathOf?: (layer: Layer) => string;
}

/** The newest syntax that webpack 4, Rollup 2, browserify and Metro parse. */
const OLD_TARGET = 'es2018';
const SHARED: Layer[] = ['core', 'library'];

/** What each edge runtime wants after the name of an imported `.wasm` file. */
const WASM_SUFFIXES = { workerd: '', 'edge-light': '?module' };

/** browserify does not know this module. Before Node 20.16 the calling thread then does all. */
const hideWorkerThreads = generatedModules({
  'node:worker_threads': () =>
    "export const Worker = globalThis.process?.getBuiltinModule?.('node:worker_threads').Worker;",
});

/** Bundles one file of a variant. It imports `layers`, and has its own copy of whatever else it needs. */
async function write(
  variant: Variant,
  file: string,
  contents: string,
  layers: Layer[],
): Promise<void> {
  const nodePlugins = (file === 'node' && variant.nodePlugins) || [];
  const { folder, format, target, plugins, pathOf = (layer) => `./${layer}.js` } = variant;
  const outfile = `dist/${folder}/${file}.js`;
  await build({
    ...COMMON,
    ...generatedEntry(contents),
    format,
    target,
    external: [...COMMON.external, './library.js'],
    supported: { 'dynamic-import': format === 'esm' },
    banner: { js: format === 'cjs' ? "'use strict';" : '' },
    sourcemap: variant.hasSourceMaps ?? false,
    sourcesContent: false,
    outfile,
    plugins: [importLayers(layers, pathOf), ...nodePlugins, ...plugins],
  });
  if (variant.hasSourceMaps) await keepOnlyLines(`${outfile}.map`);
}

async function writeModules(
  variant: Variant,
  file: string,
  sources: string[],
  layers: Layer[],
  callable?: boolean,
): Promise<void> {
  const contents =
    variant.format === 'cjs' ? await commonJsOf(sources, callable) : esmOf(sources, callable);
  await write(variant, file, contents, layers);
}

async function writeSharedLayers(variant: Variant): Promise<void> {
  await writeModules(variant, 'core', LAYERS.core, []);
  await writeModules(variant, 'library', LAYERS.library, ['core']);
}

/** All but the root and the standalone ones. */
async function writeEntries(variant: Variant, isEdge = false): Promise<void> {
  for (const [name, { source, callable, isStandalone, edgeSource = source }] of Object.entries(
    ENTRIES,
  )) {
    const chosen = isEdge ? edgeSource : source;
    const layers: Layer[] = name === 'node' ? SHARED : [...SHARED, 'node'];
    if (name !== 'index' && !isStandalone && chosen)
      await writeModules(variant, name, [chosen], layers, callable);
  }
}

async function buildEsm(): Promise<void> {
  const variant: Variant = {
    folder: 'esm',
    format: 'esm',
    target: COMMON.target,
    plugins: [embed()],
    hasSourceMaps: true,
  };
  await writeSharedLayers(variant);
  await write(variant, 'index', esmOf(['index'], true), SHARED);
  await writeEntries(variant);
  await writeModules(variant, 'lists', [ENTRIES.lists.source], []);
}

async function buildCommonJs(): Promise<void> {
  const plugins = [embed({ script: requireScriptFrom('.') }), withoutNodePrefix];
  const variant: Variant = {
    folder: 'cjs',
    format: 'cjs',
    target: OLD_TARGET,
    plugins,
    nodePlugins: [lazyNodeModules],
    hasSourceMaps: true,
  };
  await writeSharedLayers(variant);
  await write(variant, 'index', await commonJsRoot(true), SHARED);
  await writeEntries(variant);
  await writeModules(variant, 'formats', LAYERS.formats, []);
  await writeModules(variant, 'lists', [ENTRIES.lists.source], ['formats']);
  for (const folder of WORKERS) {
    const script = JSON.stringify(await workerScript(folder));
    await writeText(`dist/cjs/${folder}-script.js`, `module.exports = ${script};\n`);
  }
  await writeJson('dist/cjs/package.json', { type: 'commonjs', sideEffects: false });
}

/**
 * Entry points for resolvers that ignore `exports`. Each layer is a folder with only a manifest,
 * which leads a bundler that reads `module` to that build, and any other to the CommonJS one.
 */
async function buildLegacy(): Promise<void> {
  const plugins = [
    hideWorkerThreads,
    withPlatformFile,
    embed({ script: requireScriptFrom('../cjs') }),
    withoutNodePrefix,
  ];
  const variant: Variant = {
    folder: 'legacy',
    format: 'cjs',
    target: OLD_TARGET,
    plugins,
    pathOf: (layer) => `./${layer}`,
  };
  for (const layer of SHARED) {
    const fields = { main: `../../cjs/${layer}.js`, module: `../../module/${layer}.js` };
    await writeJson(`dist/legacy/${layer}/package.json`, fields);
  }
  await write(variant, 'index', await commonJsRoot(false), SHARED);
  await writeEntries(variant);
  for (const name of ['platform', 'platform.native'])
    await writeModules(variant, name, [`compat/${name}`], ['core']);
  await writeJson('dist/legacy/package.json', { type: 'commonjs', sideEffects: false });
}

/** The root as an ES module, for old bundlers that can tree-shake. */
async function buildModule(): Promise<void> {
  const variant: Variant = {
    folder: 'module',
    format: 'esm',
    target: OLD_TARGET,
    plugins: [embed()],
  };
  await writeModules(variant, 'core', LAYERS.core, []);
  await writeModules(variant, 'library', LAYERS.library, ['core']);
  await write(variant, 'index', esmOf(['index'], true) + callableModuleRoot, SHARED);
}

/** Edge runtimes refuse to compile bytes. package.json's `imports` picks each one's way to import a kernel. */
async function buildEdge(): Promise<void> {
  const kernel = (name: string): string =>
    `import kernel from '#${name}-kernel'; export default () => kernel;`;
  const variant: Variant = {
    folder: 'edge',
    format: 'esm',
    target: COMMON.target,
    plugins: [embed({ kernel })],
  };
  await writeSharedLayers(variant);
  await write(variant, 'index', esmOf(['index'], true), SHARED);
  await writeEntries(variant, true);
  for (const [runtime, suffix] of Object.entries(WASM_SUFFIXES)) {
    for (const name of KERNELS) {
      const text = `import kernel from '../wasm/${name}.wasm${suffix}';\nexport default kernel;\n`;
      await writeText(`dist/edge/${name}.${runtime}.js`, text);
    }
  }
}

/** Script loaders and micro-frontends run a script inside a function, where a `var` is no global. */
const SET_GLOBAL = {
  js:
    'md5Turbo=Object.assign(md5Turbo.default,md5Turbo);' +
    '(typeof window=="object"?window:typeof self=="object"?self:this||{}).md5Turbo=md5Turbo;',
};

async function buildScript(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ['src/index.ts'],
    format: 'iife',
    globalName: 'md5Turbo',
    minify: true,
    footer: SET_GLOBAL,
    outfile: 'dist/md5-turbo.min.js',
  });
}

export async function buildVariants(): Promise<void> {
  await Promise.all([
    buildEsm(),
    buildCommonJs(),
    buildLegacy(),
    buildModule(),
    buildEdge(),
    buildScript(),
  ]);
}
