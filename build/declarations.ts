// Declarations for both module systems, each describing the shape that is really exported.
// tsc writes one for each source file, and API Extractor bundles them into one for each entry point.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { ENTRIES, type EntryPoint } from './entries.js';
import { writeText } from './manifest.js';
import { runTool } from './run-tool.js';

/** For projects that come from the `md5` package with an older `lib` setting. */
const LIB = '/// <reference lib="es2020" />\n';
/** A line of code that uses a type of the DOM or of Node, either of which a project may lack. */
const USES_PLATFORM_TYPE =
  /^(?! *(?:\/?\*|\/\/)).*\b(?:AbortSignal|Transform|TransformStream|ReadableStream|URL|Buffer\w*)\b.*$/gm;

const forAnyProject = (types: string): string =>
  LIB + types.replace(USES_PLATFORM_TYPE, '// @ts-ignore\n$&');

function configFor(folder: string, name: string): ExtractorConfig {
  const entryFile = `${folder}/src/${ENTRIES[name].source}.d.ts`;
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    skipLibCheck: true,
  };
  return ExtractorConfig.prepare({
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entryFile,
      compiler: { overrideTsconfig: { compilerOptions, files: [entryFile] } },
      dtsRollup: { enabled: true, untrimmedFilePath: `${folder}/${name}.d.ts` },
      newlineKind: 'lf',
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
  });
}

/** The `md5` package's function, with every named export in its namespace. */
function callableRoot(md5Types: string, index: string): string {
  const names = [...index.matchAll(/\{(.*?)\}/gs)]
    .flatMap(([, list]) => list.split(','))
    .map((name) => name.replace('type ', '').trim())
    .filter((name) => name !== 'default');
  // Renamed on the way in, since the function's own declarations use some of these names too.
  const imports = names.map((name) => `${name} as _${name}`).join(', ');
  const exports = names.map((name) => `_${name} as ${name}`).join(', ');
  return md5Types.replace(
    'export default md5Package;',
    `import { ${imports} } from './types/index.js';
declare namespace md5Package { export { ${exports} }; }
export = md5Package;`,
  );
}

/** The entry points that have types in common with the root. */
const SHARES_TYPES = ['node', 'worker', 'lists'];

const typeNameOf = (declaration: string): string | undefined =>
  /^export declare (?:type|interface|class) (\w+)/m.exec(declaration)?.[1];

const declarationsIn = (types: string): string[] => types.split(/\n\n(?=\S)/);

/**
 * `/node` and `/worker` export `Md5` only as a type. After `export type { Md5 }`, a module that
 * re-exports one of them and then the root would lose the class. `export type *` gives way to the
 * root's class. TypeScript 4 takes it for `export *`, with an error that is silenced.
 */
const exportOfHasherType = (rootFolder: string): string =>
  `// @ts-ignore\nexport type * from '${rootFolder}/hasher.js';`;

/**
 * Replaces an entry point's copies of the root's types with imports of them. With two
 * declarations of one name, a module could not `export *` from both entry points.
 */
function withTypesOfRoot(types: string, rootTypes: string, rootFolder: string): string {
  const ofRoot = declarationsIn(rootTypes).map(typeNameOf).filter(Boolean);
  const isShared = (declaration: string): boolean => ofRoot.includes(typeNameOf(declaration));
  const declarations = declarationsIn(types);
  const names = declarations.filter(isShared).map(typeNameOf);
  return [
    `import type { ${names.join(', ')} } from '${rootFolder}/index.js';`,
    `export type { ${names.filter((name) => name !== 'Md5').join(', ')} };`,
    ...(names.includes('Md5') ? [exportOfHasherType(rootFolder)] : []),
    ...declarations.filter((declaration) => !isShared(declaration)),
  ].join('\n\n');
}

/** For an entry point whose `require` gives the default export of the types at `path`. */
export function requiredTypes({ global }: EntryPoint, path: string): string {
  return `import value from '${path}';\nexport = value;\n${global ? `export as namespace ${global};\n` : ''}`;
}

async function writeEntryTypes(folder: string, name: string): Promise<void> {
  const read = (file: string): Promise<string> => readFile(`${folder}/${file}.d.ts`, 'utf8');
  const entry = ENTRIES[name];
  const [types, rootTypes] = [await read(name), await read('index')];
  const typesFor = (rootFolder: string): string =>
    forAnyProject(
      SHARES_TYPES.includes(name) ? withTypesOfRoot(types, rootTypes, rootFolder) : types,
    );
  await writeText(`dist/esm/${name}.d.ts`, typesFor('.'));
  await writeText(`dist/cjs/${entry.callable ? 'types/' : ''}${name}.d.ts`, typesFor('./types'));
  if (!entry.callable) return;
  const required =
    name === 'index'
      ? callableRoot(forAnyProject(await read('compat-md5')), await read('src/index'))
      : requiredTypes(entry, `./types/${name}.js`);
  await writeText(`dist/cjs/${name}.d.ts`, required);
}

export async function buildDeclarations(): Promise<void> {
  const folder = resolve(await mkdtemp('dist/declarations-'));
  await runTool('typescript', 'bin/tsc', [
    '--project',
    'build/tsconfig.declarations.json',
    '--outDir',
    folder,
  ]);
  const names = Object.keys(ENTRIES);
  const configs = names.map((name) => configFor(folder, name));
  const additionalEntryPoints = configs.map((config) => config.mainEntryPointFilePath);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
  for (const config of configs) {
    const { succeeded } = Extractor.invoke(config, {
      compilerState,
      messageCallback(message) {
        message.handled = message.logLevel !== 'error' && message.logLevel !== 'warning';
      },
    });
    if (!succeeded)
      throw new Error(`The types of ${config.mainEntryPointFilePath} could not be bundled.`);
  }
  for (const name of names) await writeEntryTypes(folder, name);
  for (const rootFolder of ['dist/esm', 'dist/cjs/types'])
    await writeText(`${rootFolder}/hasher.d.ts`, "export { Md5 } from './index.js';\n");
  await rm(folder, { recursive: true });
}
