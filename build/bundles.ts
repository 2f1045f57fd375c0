// Each flavour of the package is one library file, so that its entry points share an engine, and
// a thin file for each entry point.
import { chmod, readdir, readFile, writeFile } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { embed, importKernels, TARGET } from './embed.js';
import { ENTRIES, type Entry } from './entries.js';
import { foldSizes } from './fold-sizes.js';

const LIBRARY_FOLDERS = ['core', 'scheduler', 'sources', 'async', 'threads'];
const LIBRARY_FILES = ['engine/choice.js', 'compat/coercion.js'];

// Minifying the syntax inlines constants, which bundling would otherwise leave as variables.
const COMMON: BuildOptions = { bundle: true, target: TARGET, minifySyntax: true, plugins: [embed] };

interface Flavour {
  readonly folder: string;
  readonly format: 'esm' | 'cjs';
  /** Set for edge runtimes: what follows the name of an imported `.wasm` file. */
  readonly wasmSuffix?: string;
  /** For webpack 4, browserify and Metro, which do not read `exports` or newer syntax. */
  readonly isLegacy?: boolean;
}

const FLAVOURS: Flavour[] = [
  { folder: 'esm', format: 'esm' },
  { folder: 'cjs', format: 'cjs' },
  { folder: 'legacy', format: 'cjs', isLegacy: true },
  { folder: 'workerd', format: 'esm', wasmSuffix: '' },
  { folder: 'edge-light', format: 'esm', wasmSuffix: '?module' },
];

async function libraryModules(): Promise<string[]> {
  const listed = LIBRARY_FOLDERS.map(async (folder) =>
    (await readdir(`src/${folder}`, { recursive: true }))
      .filter((file) => file.endsWith('.ts'))
      .map((file) => `${folder}/${file.replace(/ts$/, 'js')}`),
  );
  return [...LIBRARY_FILES, ...(await Promise.all(listed)).flat()];
}

function redirectToLibrary(modules: string[]): Plugin {
  return {
    name: 'redirect-to-library',
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const module = relative('src', resolve(resolveDir, path)).replaceAll('\\', '/');
        if (modules.includes(module)) return { path: './library.js', external: true };
        if (module.startsWith('engine/')) throw new Error(`${module} would get a second engine.`);
        return undefined;
      });
    },
  };
}

const forOldResolvers: Plugin = {
  name: 'for-old-resolvers',
  setup(bundler) {
    // browserify does not know this module. Before Node 20.16 the calling thread then does all.
    bundler.onResolve({ filter: /^node:worker_threads$/ }, ({ path }) => ({
      path,
      namespace: 'hidden',
    }));
    bundler.onLoad({ filter: /./, namespace: 'hidden' }, ({ path }) => ({
      contents: `export const Worker = globalThis.process?.getBuiltinModule?.('${path}').Worker;`,
    }));
    bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({
      path: path.slice('node:'.length),
      external: true,
    }));
    // With no extension, so that Metro finds platform.native.js.
    bundler.onResolve({ filter: /\/platform\.js$/ }, () => ({
      path: './platform',
      external: true,
    }));
  },
};

async function buildFlavour({ folder, format, wasmSuffix, isLegacy }: Flavour): Promise<void> {
  const edge = wasmSuffix !== undefined;
  const modules = await libraryModules();
  const shared = {
    ...COMMON,
    format,
    target: isLegacy ? 'es2018' : TARGET,
    platform: 'neutral',
    external: ['node:*'],
  } satisfies BuildOptions;
  const contents = modules.map((module) => `export * from './${module}';`).join('\n');
  await build({
    ...shared,
    stdin: { contents, resolveDir: 'src' },
    outfile: `dist/${folder}/library.js`,
    plugins: [edge ? importKernels(wasmSuffix) : embed, foldSizes],
  });

  const buildEntry = (name: string, { source, callable }: Entry): Promise<unknown> =>
    build({
      ...shared,
      entryPoints: [`src/${edge && name === 'worker' ? 'worker/edge' : source}.ts`],
      outfile: `dist/${folder}/${name}.js`,
      plugins: [embed, ...(isLegacy ? [forOldResolvers] : []), redirectToLibrary(modules)],
      footer: { js: format === 'cjs' && callable ? callableFooter(name) : '' },
    });
  const entries = Object.entries(ENTRIES).filter(([, { needsNode }]) => !(edge && needsNode));
  if (isLegacy) {
    for (const name of ['platform', 'platform.native'])
      entries.push([name, { source: `compat/${name}` }]);
  }
  await Promise.all(entries.map(([name, entry]) => buildEntry(name, entry)));
}

/** The default exports of the drop-ins already carry their named ones. */
function callableFooter(name: string): string {
  return name === 'index'
    ? 'module.exports = Object.assign(module.exports.default, module.exports);'
    : 'module.exports = module.exports.default;';
}

async function buildScript(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ['src/index.ts'],
    format: 'iife',
    globalName: 'md5Turbo',
    minify: true,
    footer: { js: 'md5Turbo=Object.assign(md5Turbo.default,md5Turbo);' },
    outfile: 'dist/md5-turbo.min.js',
  });
}

// One CommonJS file starts soonest.
async function buildCommand(): Promise<void> {
  const { version } = JSON.parse(await readFile('package.json', 'utf8')) as { version: string };
  await build({
    ...COMMON,
    entryPoints: ['src/cli/main.ts'],
    platform: 'node',
    target: 'node20',
    define: { VERSION: JSON.stringify(version) },
    banner: { js: '#!/usr/bin/env node' },
    outfile: 'dist/cli.cjs',
  });
  await chmod('dist/cli.cjs', 0o755);
}

export async function buildBundles(): Promise<void> {
  await Promise.all([...FLAVOURS.map(buildFlavour), buildScript(), buildCommand()]);
  for (const folder of ['cjs', 'legacy']) {
    await writeFile(
      `dist/${folder}/package.json`,
      '{ "type": "commonjs", "sideEffects": false }\n',
    );
  }
}
