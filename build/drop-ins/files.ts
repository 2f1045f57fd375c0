// The scripts of a drop-in package. Each is self-contained.
import { type BuildOptions, build } from 'esbuild';
import {
  COMMON,
  commonJsOf,
  exportsOf,
  program,
  withoutNodePrefix,
  withPlatformFile,
} from '../bundle.js';
import { embed } from '../embed.js';
import type { DropIn, Shape } from './table.js';

/** The originals are ES5, and old tools parse them. This is as near as esbuild comes. */
const TARGET = 'es2015';
const STRICT = { js: "'use strict';" };

/** What a script does with its `value`. `host` is its `this`, which a module does not have. */
function handOver({ global, isAlwaysGlobal }: DropIn, shape: Shape): string {
  const setGlobal = `(host || self).${global} = value;`;
  if (shape === 'script') return setGlobal;
  return `if (typeof module === 'object' && module.exports) module.exports = value;
  else if (typeof define !== 'function' || !define.amd) ${setGlobal}
  else { ${isAlwaysGlobal ? setGlobal : ''} define(function () { return value; }); }`;
}

async function optionsFor(dropIn: DropIn, shape: Shape): Promise<BuildOptions> {
  const { source, callable } = dropIn.entry;
  const from = `'./${source}.js'`;
  if (shape === 'esm') {
    const contents = `export * from ${from}; ${callable ? `export { default } from ${from};` : ''}`;
    return { ...program(contents), format: 'esm' };
  }
  if (shape === 'command') {
    return { entryPoints: [`src/${source}-command.ts`], banner: { js: '#!/usr/bin/env node' } };
  }
  if (shape === 'cjs') {
    // Node finds the named exports of CommonJS by such lines.
    const names = callable ? await exportsOf([source]) : [];
    const named = names.map((name) => `module.exports.${name} = value.${name};`);
    return { ...program((await commonJsOf([source], callable)) + named.join('')), banner: STRICT };
  }
  return {
    ...program(`import value from ${from}; handOver(value);`),
    banner: { js: `(function (handOver) { ${STRICT.js}` },
    footer: {
      js: `})(function (host, value) {\n  ${handOver(dropIn, shape)}\n}.bind(null, this));`,
    },
  };
}

function write(outfile: string, options: BuildOptions): Promise<unknown> {
  return build({
    ...COMMON,
    format: 'cjs',
    target: TARGET,
    minify: outfile.includes('.min.'),
    plugins: [withoutNodePrefix, withPlatformFile, embed()],
    outfile,
    ...options,
  });
}

export async function writeScripts(dropIn: DropIn, folder: string): Promise<void> {
  for (const [index, [file, shape]] of Object.entries(dropIn.files).entries()) {
    await write(`${folder}/${file}`, {
      ...(await optionsFor(dropIn, shape)),
      sourcemap: index === 0,
    });
  }
  if (!dropIn.usesPlatform) return;
  for (const [file, source] of [
    ['platform', 'optional'],
    ['platform.native', 'native'],
  ]) {
    const contents = await commonJsOf([`compat/platform.${source}`]);
    await write(`${folder}/${file}.js`, { ...program(contents), banner: STRICT });
  }
}
