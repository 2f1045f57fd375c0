// Tools that rewrite the package's code, or load it in a way of their own.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { expect, test } from 'vitest';
import { ABC, reference } from '../support/reference.js';
import { run } from '../support/system.js';
import { dropInTarball, installedProject, npm, TOOLS } from './install.js';

const project = installedProject();
const cwd = project.path;
const SWAPPED = ['md5', 'js-md5', 'spark-md5', 'md5-file'];
npm(cwd, 'install', ...SWAPPED.map((name) => `${name}@file:${dropInTarball(name)}`));
const tool = createRequire(join(TOOLS, 'any.js'));

const TRANSPILERS = {
  'Babel, loose': (code) =>
    tool('@babel/core').transformSync(code, {
      presets: [[tool.resolve('@babel/preset-env'), { loose: true, modules: false }]],
      sourceType: 'script',
      inputSourceMap: false,
      compact: false,
    }).code,
  'SWC, loose': (code) =>
    tool('@swc/core').transformSync(code, {
      isModule: false,
      inputSourceMap: false,
      jsc: { target: 'es5', loose: true },
    }).code,
  'tsc to ES5': (code) =>
    tool('typescript5').transpile(code, { target: 'es5', allowJs: true }, 'file.js'),
};

test.each(Object.keys(TRANSPILERS))('no result changes under %s', (name) => {
  const copy = project.at(name.replace(/\W/g, ''));
  cpSync(project.at('node_modules'), join(copy, 'node_modules'), { recursive: true });
  cpSync(project.at('everything.cjs'), join(copy, 'everything.cjs'));
  const files = readdirSync(join(copy, 'node_modules'), { recursive: true }).filter((file) =>
    /^(md5-turbo\/dist\/cjs\/[^/]*|md5\/md5|js-md5\/src\/md5|spark-md5\/spark-md5)\.js$/.test(file),
  );
  for (const file of files.map((path) => join(copy, 'node_modules', path))) {
    writeFileSync(file, TRANSPILERS[name](readFileSync(file, 'utf8')));
  }
  const [expected, found] = [cwd, copy].map((at) =>
    JSON.parse(run(process.execPath, ['everything.cjs'], { cwd: at })),
  );
  expect(files.length).toBeGreaterThan(12);
  expect(expected[0].base64[0]).toBe(reference('héllo', 'base64'));
  expect(found).toEqual(expected);
});

test.each(['md5-turbo', ...SWAPPED.slice(0, 3)])(
  "%s loads where every export is read as it is assigned, as in WeChat's loader",
  (name) => {
    function load(path) {
      const file = createRequire(path).resolve(path);
      let exported = {};
      const module = {
        get exports() {
          return exported;
        },
        set exports(value) {
          for (const key of Object.keys(value)) expect(value[key]).toBeDefined();
          exported = value;
        },
      };
      const require = (relative) => load(join(dirname(file), relative));
      compileFunction(readFileSync(file, 'utf8'), ['module', 'exports', 'require'])(
        module,
        exported,
        require,
      );
      return exported;
    }
    const loaded = load(project.at(`node_modules/${name}`));
    expect((loaded.hash ?? loaded)('abc')).toBe(ABC);
  },
);

test("Jest 29's mocks reach the disk of md5-file, and the root's exports", () => {
  const memfs = JSON.stringify(tool.resolve('memfs'));
  project.write(
    'mocked/mocks.test.js',
    `jest.mock('fs', () => require(${memfs}).fs);
    require('fs').writeFileSync('/only-in-memory', 'abc');
    test.each(['md5-file', 'md5-turbo/compat/md5-file'])('%s', async (name) => {
      expect(await require(name)('/only-in-memory')).toBe('${ABC}');
      expect(require(name).sync('/only-in-memory')).toBe('${ABC}');
    });
    test('automatic mocks', () => {
      const { md5, md5Blob } = jest.createMockFromModule('md5-turbo');
      expect([md5, md5Blob].map(jest.isMockFunction)).toEqual([true, true]);
    });
    test('spies', () => {
      const api = require('md5-turbo');
      jest.spyOn(api, 'md5Blob').mockReturnValue('spied');
      expect(api.md5Blob()).toBe('spied');
    });`,
  );
  const config = JSON.stringify({ rootDir: project.at('mocked'), transform: {} });
  const report = run(
    process.execPath,
    [join(TOOLS, 'jest29/bin/jest.js'), '--json', '--config', config],
    { cwd },
  );
  expect(JSON.parse(report)).toMatchObject({ success: true, numPassedTests: 4 });
});

test('require loads the asynchronous calls only when one is asked for', () => {
  const script = `const api = require('md5-turbo');
    const isLoaded = () => Object.keys(require.cache).some((file) => file.endsWith('library.js'));
    JSON.stringify([api('abc'), new api.Md5('abc').hexdigest(), isLoaded(), typeof api.md5Blob, isLoaded()])`;
  expect(JSON.parse(run(process.execPath, ['-p', script], { cwd }))).toEqual([
    ABC,
    ABC,
    false,
    'function',
    true,
  ]);
});
