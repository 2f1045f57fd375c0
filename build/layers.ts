// The entry points of a variant share two files, so that they share one engine and one scheduler.
// `core` is all that a plain digest needs. Only a program that calls more has to load `library`.
// `node` is that entry point, which the md5-file drop-in is a few lines on top of.
// `formats` reads every checksum file but md5sum's. The CommonJS build shares it with the command.
import { readdirSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

export type Layer = 'core' | 'library' | 'node' | 'formats';

const modulesIn = (...folders: string[]): string[] =>
  folders.flatMap((folder) =>
    readdirSync(`src/${folder}`, { recursive: true, encoding: 'utf8' })
      .filter((file) => /(?<!\.d)\.ts$/.test(file))
      .map((file) => `${folder}/${file.slice(0, -'.ts'.length).replaceAll('\\', '/')}`)
      .sort(),
  );

// Under src/, without the extension.
// Edge builds must hold no call that compiles, so that module comes only with an embedded kernel.
export const LAYERS: Record<Layer, string[]> = {
  core: [
    ...modulesIn('engine', 'core').filter((name) => name !== 'engine/compile'),
    'compat/coercion',
  ],
  library: modulesIn('batch', 'scheduler', 'sources', 'async', 'parts', 'threads'),
  node: ['node/index'],
  formats: [
    'checksum-files/formats/choose',
    'checksum-files/formats/gnu-columns',
    'checksum-files/resolve/accounting',
  ],
};

/** Leaves the modules of these layers out of a bundle, which then imports the layers' files. */
export function importLayers(layers: Layer[], pathOf: (layer: Layer) => string): Plugin {
  return {
    name: 'import-layers',
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
        const module = relative('src', resolve(resolveDir, path)).replaceAll('\\', '/');
        const layer = layers.find((name) => LAYERS[name].includes(module.slice(0, -'.js'.length)));
        return layer && { path: pathOf(layer), external: true, sideEffects: false };
      });
    },
  };
}
