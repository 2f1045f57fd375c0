// What the eight tarballs hold.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compileFunction, createContext, runInContext } from 'node:vm';
import { describe, expect, inject, test } from 'vitest';
import { DROP_INS } from '../../build/drop-ins/table.ts';
import { ABC } from '../support/reference.js';
import { run, scratchFolder } from '../support/system.js';
import { dropInTarball, tool } from './install.js';

const scratch = scratchFolder();

function unpack(name, tarball) {
  const folder = dirname(scratch.write(`${name}/package.json`, ''));
  run('tar', ['-xf', tarball, '--strip-components=1', '-C', folder]);
  const paths = readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
  return { name, tarball, files: paths.filter((path) => statSync(path).isFile()) };
}

const main = unpack('md5-turbo', inject('tarball'));
const dropIns = DROP_INS.map(({ name }) => unpack(name, dropInTarball(name)));

describe.each([main, ...dropIns])('$name', ({ name, tarball, files }) => {
  test('publint finds nothing', () => {
    // A drop-in has its original's layout, about which publint has suggestions.
    const level = name === main.name ? 'suggestion' : 'warning';
    expect(
      run(process.execPath, [tool('publint'), 'run', '--strict', '--level', level, tarball]),
    ).toContain('All good');
  });

  test('the types are right in every kind of resolution', () => {
    expect(run(process.execPath, [tool('attw'), '--no-definitely-typed', tarball])).toContain(
      'No problems found',
    );
  });

  test('every source map is there, and has or leads to each of its sources', () => {
    const maps = files.flatMap((file) => {
      const [, name] = /^\/\/# sourceMappingURL=(.*)$/m.exec(readFileSync(file, 'utf8')) ?? [];
      return name ? [join(dirname(file), name)] : [];
    });
    expect(maps.length).toBeGreaterThan(0);
    for (const map of maps) {
      const { sources, sourcesContent = [] } = JSON.parse(readFileSync(map));
      // source-map-loader refuses a name that looks like a URL, even if its content is there.
      const isFound = (source, n) =>
        source.startsWith('.') && (sourcesContent[n] || existsSync(join(dirname(map), source)));
      expect(
        sources.filter((source, n) => !isFound(source, n)),
        map,
      ).toEqual([]);
    }
  });
});

test('the main package has at most 3.1 MB in 380 files', () => {
  expect(main.files.length).toBeLessThanOrEqual(380);
  expect(main.files.reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThanOrEqual(3.1e6);
});

test("the manual's links lead to files of the installed package", () => {
  const pages = main.files.filter((file) => file.endsWith('.md'));
  const targets = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) =>
      join(dirname(page), path),
    ),
  );
  expect(targets.length).toBeGreaterThan(0);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

const script = readFileSync(scratch.at('md5-turbo/dist/md5-turbo.min.js'), 'utf8');

test.each([
  ['as a script', 'window = self = this', script],
  [
    'by eval in a function',
    'window = self = this',
    `(function () { eval(${JSON.stringify(script)}); })()`,
  ],
  ['in a worker, inside a function', 'self = this', `(function () { ${script}\n })()`],
])('the minified script sets its global when it is run %s', (_, setUp, code) => {
  const context = createContext({});
  runInContext(setUp, context);
  runInContext(code, context);
  expect(context.md5Turbo.md5('abc')).toBe(ABC);
});

test("the minified script sets its global on a micro-frontend's own window", () => {
  const sandbox = {};
  compileFunction(script, ['window', 'self']).call(sandbox, sandbox, sandbox);
  expect(sandbox.md5Turbo('abc')).toBe(ABC);
});
