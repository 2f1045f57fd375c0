// The settings and plugins that the bundles share.
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { embed, TARGET } from './embed.js';
import { generatedEntry } from './generated.js';

export const COMMON = {
  bundle: true,
  target: TARGET,
  platform: 'neutral',
  external: ['node:*'],
  // This inlines constants, which bundling would otherwise leave as variables.
  minifySyntax: true,
  // So that a module which is loaded on demand needs no ESM loader.
  supported: { 'dynamic-import': false },
  plugins: [embed()],
} satisfies BuildOptions;

/** Jest's mocks, browserify and the oldest Node know its modules only without the prefix. */
export const withoutNodePrefix: Plugin = {
  name: 'without-node-prefix',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({
      path: path.slice('node:'.length),
      external: true,
      sideEffects: false,
    }));
  },
};

/** With no extension, so that Metro finds platform.native.js beside it. */
export const withPlatformFile: Plugin = {
  name: 'with-platform-file',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/platform\.js$/ }, () => ({
      path: './platform',
      external: true,
    }));
  },
};

/** The names that some modules under src/ export between them. */
export async function exportsOf(sources: string[]): Promise<string[]> {
  const { metafile } = await build({
    ...COMMON,
    ...generatedEntry(esmOf(sources)),
    format: 'esm',
    metafile: true,
    write: false,
  });
  return Object.values(metafile.outputs)[0].exports;
}

/**
 * A CommonJS entry point of plain values. esbuild's own has getters that come before their values,
 * which cost time to set up, and throw in a loader that reads them at once, as WeChat's does.
 */
export async function commonJsOf(sources: string[], callable?: boolean): Promise<string> {
  if (callable) return `import value from './${sources[0]}.js'; module.exports = value;`;
  const lines = sources.map(async (source) => {
    const names = await exportsOf([source]);
    const assignments = names.map((name) => `exports.${name} = ${name};`);
    return `import { ${names} } from './${source}.js'; ${assignments.join(' ')}`;
  });
  const mark = "Object.defineProperty(exports, '__esModule', { value: true });";
  return [mark, ...(await Promise.all(lines))].join('\n');
}

/** An ES module that exports what these modules under src/ do. */
export const esmOf = (sources: string[], hasDefault?: boolean): string =>
  sources.map((source) => `export * from './${source}.js';`).join('\n') +
  (hasDefault ? `export { default } from './${sources[0]}.js';` : '');
