// A library that is built with `declaration: true`, and exports what each function returns. That
// compiles only if every type in the result can be named from the entry point. Other modules use
// several entry points together.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DROP_INS } from './drop-ins.js';

const isClass = (value) => /^class\b/.test(`${value}`) || Boolean(value.prototype?.update);

/** A call with arguments of the declared types. */
function useOf(expression, value) {
  const [keyword, parameters] = isClass(value)
    ? ['new ', 'ConstructorParameters']
    : ['', 'Parameters'];
  return `declare const args: ${parameters}<typeof ${expression}>;
    export const result = ${keyword}${expression}(...args);
    export const wrapper = ${keyword ? expression : `{ call: ${expression} }`};`;
}

/** For each scenario's name, the text of a module. */
function* modulesFor(build, specifier) {
  const exported = build.require(specifier);
  if (typeof exported === 'function') {
    yield [
      `${specifier}: the default export`,
      `import value from '${specifier}';`,
      useOf('value', exported),
    ];
  }
  if (typeof exported === 'function' && specifier !== 'md5-turbo') return;
  for (const [name, value] of Object.entries(exported)) {
    if (typeof value === 'function' && name !== 'default')
      yield [
        `${specifier}: ${name}`,
        `import { ${name} } from '${specifier}';`,
        useOf(name, value),
      ];
  }
}

function typesDeclaredIn(build, entry) {
  const file = join(build.project, `node_modules/md5-turbo/dist/esm/${entry}.d.ts`);
  const pattern = /(?<=^export declare (?:type|interface|class) )\w+/gm;
  return readFileSync(file, 'utf8').match(pattern) ?? [];
}

/** Importing a type by name has to go on working. Each entry point is tried with the root's too. */
function typeImportsFor(build, entry) {
  const specifier = entry === 'index' ? 'md5-turbo' : `md5-turbo/${entry}`;
  const names = new Set([...typesDeclaredIn(build, 'index'), ...typesDeclaredIn(build, entry)]);
  return Array.from(names, (name) => [
    `${specifier}: type ${name}`,
    `export type { ${name} } from '${specifier}';`,
  ]);
}

/** The entry points that have no function in common, so that one module can re-export them all. */
const ENTRY_POINT_SETS = [
  ['md5-turbo', 'md5-turbo/node'],
  ['md5-turbo', 'md5-turbo/lists'],
  ['md5-turbo/node', 'md5-turbo/lists'],
  ['md5-turbo/worker', 'md5-turbo/node'],
  ['md5-turbo/worker', 'md5-turbo/lists'],
  ['md5-turbo', 'md5-turbo/node', 'md5-turbo/lists'],
];

const MODULES_WITH_SEVERAL_ENTRY_POINTS = [
  ...ENTRY_POINT_SETS.map((specifiers) => [
    `all of ${specifiers.join(' and ')}`,
    ...specifiers.map((specifier) => `export * from '${specifier}';`),
  ]),
  [
    'one hasher for several entry points',
    `import { Md5, md5Stream } from 'md5-turbo';
    import { md5File, md5Transform } from 'md5-turbo/node';
    import { md5Blob } from 'md5-turbo/worker';
    export const hasher = new Md5();
    export const results = [
      md5File('file', { hasher }),
      md5Blob(new Blob([]), { hasher }),
      md5Stream(md5Transform(hasher)),
    ];`,
  ],
];

export function scenarios(build) {
  const subpaths = Object.keys(build.require('md5-turbo/package.json').exports).slice(0, -1);
  const specifiers = [...subpaths.map((subpath) => join('md5-turbo', subpath)), ...DROP_INS];
  const modules = [
    ...specifiers.flatMap((specifier) => [...modulesFor(build, specifier)]),
    ...['index', 'node', 'worker', 'lists'].flatMap((entry) => typeImportsFor(build, entry)),
    ...MODULES_WITH_SEVERAL_ENTRY_POINTS,
  ].flatMap(([title, ...lines], n) =>
    ['mts', 'cts'].map((extension) => ({
      name: `${title} in .${extension}`,
      file: `consumer-${n}.${extension}`,
      text: lines.join('\n'),
    })),
  );

  const cwd = join(build.project, 'typed');
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd);
  for (const { file, text } of modules) writeFileSync(join(cwd, file), text);
  const compilerOptions = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: 'out',
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
  };
  const compile = (files) => {
    writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
    const tsc = join(process.cwd(), 'node_modules/.bin/tsc');
    const { status, stdout, stderr } = spawnSync(tsc, ['--pretty', 'false'], {
      cwd,
      encoding: 'utf8',
    });
    if (status !== 0 && !stdout.includes('consumer-')) throw new Error(stdout + stderr);
    return stdout;
  };
  // The compiler writes no declarations while any file has a type error, so those go first.
  const files = modules.map(({ file }) => file);
  const first = compile(files);
  const errors = first + compile(files.filter((file) => !first.includes(`${file}(`)));

  return modules.map(({ name, file }) => ({
    name,
    run: () => ({ compiles: !errors.includes(`${file}(`) }),
    isRight: ({ compiles }) => compiles,
  }));
}
