// Modules that exist only while the build runs.
import { pathToFileURL } from 'node:url';
import type { BuildOptions, Plugin } from 'esbuild';

// Every source that a map names has to be in the package, or bundlers warn. Generated code has no
// file, so it is mapped to the one that describes it.
const sources = [pathToFileURL('src/engine/embedded.d.ts').href];
const MAP = Buffer.from(JSON.stringify({ version: 3, sources, mappings: 'AAAA' })).toString(
  'base64',
);

const withMap = (contents: string): string =>
  `${contents}\n//# sourceMappingURL=data:application/json;base64,${MAP}`;

/** An entry point with this text. Its imports start from src/. */
export const generatedEntry = (contents: string): BuildOptions => ({
  stdin: { contents: withMap(contents), resolveDir: 'src' },
});

/**
 * Replaces each import that is a key of `modules`, as it is written, with the text that its function
 * gives. In that text `./` is src/, and any other path is left for the runtime to load.
 */
export function generatedModules(modules: Record<string, () => string | Promise<string>>): Plugin {
  const namespace = 'generated';
  const keys = new RegExp(`^(${Object.keys(modules).join('|').replaceAll('.', '\\.')})$`);
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: /./, namespace }, ({ path, kind }) =>
        kind === 'import-statement' && path.startsWith('./') ? undefined : { path, external: true },
      );
      bundler.onResolve({ filter: keys }, ({ path }) => ({ path, namespace }));
      bundler.onLoad({ filter: keys, namespace }, async ({ path }) => ({
        contents: withMap(await modules[path]()),
        resolveDir: 'src',
      }));
    },
  };
}
