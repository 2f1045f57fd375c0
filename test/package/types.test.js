import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../support/system.js';
import { dropInTarball, installedProject, npm, TOOLS } from './install.js';

const project = installedProject();
for (const name of [
  '@types',
  '@smithy',
  '@aws-sdk',
  'md5',
  'js-md5',
  'md5-file',
  'spark-md5',
  'blueimp-md5',
]) {
  symlinkSync(join(ROOT, 'node_modules', name), project.at(`node_modules/${name}`));
}

const program = (name) => readFileSync(join(ROOT, `test/package/typed/${name}.txt`), 'utf8');
const swapped = program('drop-ins')
  .replace("'@smithy/md5-js'", "'md5-turbo/compat/smithy'")
  .replace(/from '([\w-]+)'/g, "from 'md5-turbo/compat/$1'");

test.each([
  ['a program for the originals, against them', program('drop-ins')],
  ['the same against the drop-ins', swapped],
  ['the same against the root', swapped.replace("'md5-turbo/compat/md5'", "'md5-turbo'")],
  ['a program for the library', program('library')],
])('%s compiles as ESM and as CommonJS', (_, source) => {
  const files = ['mts', 'cts'].map((extension) =>
    project.write(`typed/program.${extension}`, source),
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
  };
  const config = project.write('typed/tsconfig.json', JSON.stringify({ compilerOptions, files }));
  expect(run('npx', ['tsc', '--project', dirname(config)])).toBe('');
});

test('the root compiles with neither the types of the DOM nor those of Node', () => {
  const source = `import { md5 } from 'md5-turbo';
    import { parseChecksums } from 'md5-turbo/lists';
    export const digest: string = md5(parseChecksums('').entries[0].digest, { encoding: 'hex' });`;
  const files = ['mts', 'cts'].map((extension) =>
    project.write(`bare/program.${extension}`, source),
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    lib: ['es2020'],
    types: [],
    skipLibCheck: false,
  };
  const config = project.write('bare/tsconfig.json', JSON.stringify({ compilerOptions, files }));
  expect(run('npx', ['tsc', '--project', dirname(config)])).toBe('');
});

const old = installedProject();

test.each(['typescript4', 'typescript44'])(
  '%s, of the oldest that work, reads the types',
  (compiler) => {
    const names = ['md5', 'spark-md5', 'js-md5', 'blueimp-md5', 'md5-file'];
    npm(old.path, 'install', ...names.map((name) => `${name}@file:${dropInTarball(name)}`));
    const imports = [
      ...names,
      ...['', '/worker', '/lists', '/compat/spark-md5', '/compat/smithy'].map(
        (path) => `md5-turbo${path}`,
      ),
    ].map((name, n) => `import m${n} = require('${name}');`);
    const source = `${imports.join('\n')}
    import { md5, md5Blob } from 'md5-turbo';
    import { md5File } from 'md5-turbo/node';
    export const digests: [string, Promise<Uint8Array>, Promise<string>] =
      [md5('a') + m0('a') + m1.hash('a'), md5Blob(new Blob([]), { format: 'bytes' }), md5File('a')];
    export type Hasher = import('md5-turbo/node').Md5;
    // @ts-expect-error
    md5(1);`;
    const flags = ['--strict', '--noEmit', '--target', 'es2018', '--module', 'commonjs'];
    const compile = [join(TOOLS, compiler, 'bin/tsc'), ...flags, old.write('program.ts', source)];
    expect(run(process.execPath, compile, { cwd: old.path })).toBe('');
  },
);

const starOf = (path) => `export * from 'md5-turbo${path && '/'}${path}';\n`;

/** Modules that re-export entry points in either order, and a program that uses them. */
function writeBarrels() {
  const barrels = {
    rootFirst: ['', 'node', 'lists'],
    rootLast: ['lists', 'node', ''],
    withoutRoot: ['node', 'worker', 'lists'],
  };
  const files = Object.entries(barrels).map(([name, paths]) =>
    project.write(`barrels/${name}.mts`, paths.map(starOf).join('')),
  );
  const user = `import { Md5, md5File } from './rootFirst.mjs';
    import { type Format, Md5 as Last } from './rootLast.mjs';
    import type { Md5 as OnlyType } from './withoutRoot.mjs';
    const hasher: OnlyType = new Last();
    const format: Format = 'hex';
    export const digests = [md5File('a', { hasher, format }), new Md5().hexdigest()];
    import { Md5 as OfNode } from 'md5-turbo/node';
    // @ts-expect-error
    new OfNode();`;
  return [...files, project.write('barrels/user.mts', user)];
}

test.each([
  ['the newest TypeScript', join(ROOT, 'node_modules/typescript')],
  ['TypeScript 5', join(TOOLS, 'typescript5')],
])('with %s, one module can re-export several entry points', (_, compiler) => {
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--types', 'node'];
  const compile = [join(compiler, 'bin/tsc'), ...flags, ...writeBarrels()];
  expect(run(process.execPath, compile, { cwd: project.path })).toBe('');
});
