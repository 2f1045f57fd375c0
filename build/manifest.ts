// How resolvers find the entry points: package.json's `exports`, and files for those that ignore it.
import { readFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, relative } from 'node:path/posix';
import { ENTRIES, type EntryPoint } from './entries.js';

export const MANIFEST: { version: string; license: string; exports: object } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);

export async function writeText(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
}

export const writeJson = (path: string, value: object): Promise<void> =>
  writeText(path, `${JSON.stringify(value, null, 2)}\n`);

function conditionsOf(name: string, { edgeSource, isStandalone }: EntryPoint): object {
  const file = (folder: string, extension = 'js'): string =>
    `./dist/${folder}/${name}.${extension}`;
  const usual = { import: file('esm'), default: file('cjs') };
  if (name === 'compat-md5.js') {
    // Metro, whose conditions vary, needs the one build that can do without Node's streams.
    const legacy = { types: file('cjs', 'd.ts'), default: file('legacy') };
    return {
      'react-native': legacy,
      node: usual,
      module: { import: file('esm') },
      browser: usual,
      default: legacy,
    };
  }
  const edge = { types: file('esm', 'd.ts'), default: file(isStandalone ? 'esm' : 'edge') };
  return edgeSource === false ? usual : { workerd: edge, 'edge-light': edge, ...usual };
}

/** Compares the text, since the order of conditions matters. */
export function checkExports(): void {
  const mapped = Object.entries(ENTRIES).flatMap(([name, entry]) =>
    entry.subpaths.map((subpath) => [subpath, conditionsOf(name, entry)]),
  );
  const exports = { ...Object.fromEntries(mapped), './package.json': './package.json' };
  const expected = JSON.stringify(exports, null, 2);
  if (expected === JSON.stringify(MANIFEST.exports, null, 2)) return;
  throw new Error(
    `The exports in package.json do not fit build/entries.ts. They should be:\n${expected}`,
  );
}

/** Git ignores these. They are folders, since Windows would run a file called node.js as Node. */
export async function writeSubpaths(): Promise<void> {
  for (const [name, { subpaths, isStandalone }] of Object.entries(ENTRIES)) {
    const [folder] = subpaths;
    if (folder === '.') continue;
    const main = relative(folder, `dist/${isStandalone ? 'cjs' : 'legacy'}/${name}.js`);
    const types = relative(folder, `dist/cjs/${name}.d.ts`);
    await writeJson(`${folder}/package.json`, { main, types });
  }
  await writeText('md5.js', "module.exports = require('./dist/legacy/compat-md5.js');\n");
}
