// The scripts of a drop-in package. Each is self-contained.
import { type BuildOptions, build } from 'esbuild';
import {
  COMMON,
  commonJsOf,
  esmOf,
  exportsOf,
  withoutNodePrefix,
  withPlatformFile,
} from '../bundle.js';
import { embed } from '../embed.js';
import { generatedEntry } from '../generated.js';
import { writeText } from '../manifest.js';
import type { DropIn, Shape } from './table.js';

/** The originals are ES5, and old tools parse them. This is as near as esbuild comes. */
const TARGET = 'es2015';
const STRICT = { js: "'use strict';" };

/** The code that exports a script's `value`. `host` is its `this`, which a module does not have. */
function exportValue({ global, isAlwaysGlobal }: DropIn, shape: Shape, named: string): string {
  const setGlobal = `(host || self).${global} = value;`;
  if (shape === 'script') return setGlobal;
  return `if (typeof module === 'object' && module.exports) { module.exports = value; ${named} }
  else if (typeof define !== 'function' || !define.amd) ${setGlobal}
  else { ${isAlwaysGlobal ? setGlobal : ''} define(function () { return value; }); }`;
}

async function optionsFor(dropIn: DropIn, shape: Shape): Promise<BuildOptions> {
  const { source, callable } = dropIn.entry;
  if (shape === 'esm') return { ...generatedEntry(esmOf([source], callable)), format: 'esm' };
  if (shape === 'command') {
    return { entryPoints: [`src/${source}-command.ts`], banner: { js: '#!/usr/bin/env node' } };
  }
  // Node finds the named exports of CommonJS by such lines.
  const names = callable ? await exportsOf([source]) : [];
  const named = names.map((name) => `module.exports.${name} = value.${name};`).join(' ');
  if (shape === 'cjs')
    return { ...generatedEntry((await commonJsOf([source], callable)) + named), banner: STRICT };
  return {
    ...generatedEntry(`import value from './${source}.js'; exportValue(value);`),
    banner: { js: `(function (exportValue) { ${STRICT.js}` },
    footer: {
      js: `})(function (host, value) {\n  ${exportValue(dropIn, shape, named)}\n}.bind(null, this));`,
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
    if (shape === 'alias') {
      await writeText(`${folder}/${file}`, "module.exports = require('./');\n");
      continue;
    }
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
    await write(`${folder}/${file}.js`, { ...generatedEntry(contents), banner: STRICT });
  }
}
