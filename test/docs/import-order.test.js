// The linter enforces the order of the folders that the architecture page gives.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/system.js';

const project = scratchFolder();
const read = (name) => readFileSync(join(ROOT, name), 'utf8');
const folders = [...read('docs/architecture.md').matchAll(/^\| `src\/([\w-]+)\/`/gm)].map(
  ([, name]) => name,
);

for (const name of ['biome.json', 'build/import-order.jsonc', '.gitignore'])
  project.write(name, read(name));

/** Lints a part of the project, and returns the files that break a rule. */
function offenders(rule, path) {
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const args = [biome, 'lint', '--reporter=github', '--max-diagnostics=none', path];
  const { stdout } = spawnSync(process.execPath, args, { cwd: project.path, encoding: 'utf8' });
  const errors = stdout.matchAll(new RegExp(`^::error title=\\S+/${rule},file=([^,]+)`, 'gm'));
  return [...errors].map(([, file]) => file.replaceAll('\\', '/').replace(/.*src\//, '')).sort();
}

test('the table names every folder', () => {
  const entries = readdirSync(join(ROOT, 'src'), { withFileTypes: true });
  const onDisk = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  expect([...folders].sort()).toEqual(onDisk.sort());
});

test('an import fails if it points down the table, and only then', () => {
  const downward = [];
  for (const [n, from] of folders.entries()) {
    for (const [m, to] of folders.entries()) {
      project.write(`src/${from}/${to}.ts`, `export * from '../${to}/index.js';\n`);
      if (m > n) downward.push(`${from}/${to}.ts`);
    }
  }
  expect(offenders('noRestrictedImports', 'src')).toEqual(downward.sort());
});

test('a cycle fails, even if only a type closes it', () => {
  project.write('src/cycle/a.ts', "import { b } from './b.js';\nexport type A = typeof b;\n");
  project.write('src/cycle/b.ts', "import type { A } from './a.js';\nexport const b: A = 1;\n");
  expect(offenders('noImportCycles', 'src/cycle')).toEqual(['cycle/a.ts', 'cycle/b.ts']);
});
