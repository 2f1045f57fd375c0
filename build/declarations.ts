// Declarations for both module systems, each describing the shape that is really exported.
import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path/posix';
import { ENTRIES, type Entry } from './entries.js';
import { writeText } from './manifest.js';
import { runTool } from './run-tool.js';

const TYPES = 'dist/esm/types';
/** For projects that come from the `md5` package with an older `lib` setting. */
const LIB = '/// <reference lib="es2020" />\n';

/** The `md5` package's function, with every named export in its namespace. */
async function callableRoot(): Promise<string> {
  const index = await readFile(`${TYPES}/src/index.d.ts`, 'utf8');
  const names = [...index.matchAll(/\{(.*?)\}/gs)]
    .flatMap(([, list]) => list.split(','))
    .map((name) => name.replace('type ', '').trim())
    .filter((name) => name !== 'default');
  const declared = await readFile(`${TYPES}/src/compat/md5.d.ts`, 'utf8');
  // Renamed on the way in, since the function's own declarations import some of them too.
  const imports = names.map((name) => `${name} as _${name}`).join(', ');
  const exports = names.map((name) => `_${name} as ${name}`).join(', ');
  return declared.replaceAll("'../", "'./types/src/").replace(
    'export default md5Package;',
    `import { ${imports} } from './types/src/index.js';
` +
      `declare namespace md5Package { export { ${exports} }; }
export = md5Package;`,
  );
}

function importedTypes({ source, callable }: Entry): string {
  const from = `'./types/src/${source}.js'`;
  return `${LIB}export * from ${from};\n${callable ? `export { default } from ${from};\n` : ''}`;
}

export function requiredTypes(entry: Entry): string {
  if (!entry.callable) return importedTypes(entry);
  const global = entry.global ? `export as namespace ${entry.global};\n` : '';
  return `${LIB}import value from './types/src/${entry.source}.js';\nexport = value;\n${global}`;
}

async function declareEntry(name: string, entry: Entry): Promise<void> {
  const required = name === 'index' ? LIB + (await callableRoot()) : requiredTypes(entry);
  await writeText(`dist/esm/${name}.d.ts`, importedTypes(entry));
  await writeText(`dist/cjs/${name}.d.ts`, required);
}

/** Copies those of one module under src/, and of all that it imports. */
export async function copyDeclarations(source: string, folder: string): Promise<void> {
  const needed = new Set([`src/${source}`]);
  for (const module of needed) {
    const declared = await readFile(`${TYPES}/${module}.d.ts`, 'utf8');
    await writeText(`${folder}/${module}.d.ts`, declared);
    for (const [, path] of declared.matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
      needed.add(join(dirname(module), path));
    }
  }
}

/** A project may have neither the DOM's types nor Node's. These then stand for anything. */
async function excusePlatformTypes(): Promise<void> {
  const usesOne =
    /^(?! *(?:\/?\*|\/\/)).*\b(?:AbortSignal|Transform|TransformStream|ReadableStream|URL|Buffer\w*)\b.*$/gm;
  for (const file of await readdir(TYPES, { recursive: true })) {
    if (!file.endsWith('.d.ts')) continue;
    const declared = await readFile(`${TYPES}/${file}`, 'utf8');
    await writeFile(`${TYPES}/${file}`, declared.replace(usesOne, '// @ts-ignore\n$&'));
  }
}

export async function buildDeclarations(): Promise<void> {
  await runTool('typescript', 'bin/tsc', ['--project', 'build/tsconfig.declarations.json']);
  await excusePlatformTypes();
  await cp(TYPES, 'dist/cjs/types', { recursive: true });
  await Promise.all(Object.entries(ENTRIES).map(([name, entry]) => declareEntry(name, entry)));
}
