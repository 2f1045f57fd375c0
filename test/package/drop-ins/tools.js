// Each tool, with no setting but where its input and output are. It turns a program into a function
// that runs it, or throws.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import * as esbuild from 'esbuild';
import { launch } from '../../support/browsers.ts';
import { PROGRAMS } from './programs.js';

const TOOLS = fileURLToPath(new URL('../tools/node_modules', import.meta.url));
const tool = createRequire(join(TOOLS, 'any.js'));
const importTool = (name) => import(pathToFileURL(tool.resolve(name)));
const inProject = createRequire(resolve('any.js'));
const FOR_PAGES = PROGRAMS.filter(({ needsNode }) => !needsNode);

function write(name, text) {
  writeFileSync(name, text);
  return resolve(name);
}

const fileOf = ({ id, source }, extension = 'js') => write(`${id}.${extension}`, source);

function runHere(load) {
  return new Promise((report, reject) => {
    globalThis.report = report;
    Promise.resolve().then(load).catch(reject);
  });
}

function runBundle(code, { id, needsNode }) {
  if (needsNode) return runHere(() => inProject(write(`${id}.bundle.cjs`, code)));
  return new Promise((report) => runInNewContext(`window = self = this;\n${code}`, { report }));
}

/** What each program reports, by its source. One that fails to build or to run is left out. */
async function each(programs, run) {
  const found = {};
  for (const program of programs) {
    try {
      found[program.source] = await run(program);
    } catch {}
  }
  return found;
}

const webpack = (name) => () =>
  each(PROGRAMS, async (program) => {
    const stats = await promisify(tool(name))({
      mode: 'production',
      entry: fileOf(program),
      target: program.needsNode ? 'node' : 'web',
      optimization: { minimize: false },
    });
    if (stats.hasErrors()) throw new Error('It does not build.');
    return runBundle(readFileSync('dist/main.js', 'utf8'), program);
  });

const typescript = (esModuleInterop) => () => {
  const sources = PROGRAMS.map(({ id, source }) =>
    write(`${id}.ts`, source.replace('const m =', 'import m =')),
  );
  const globals = write('report.d.ts', 'declare function report(found: unknown): void;');
  const compilerOptions = {
    strict: true,
    module: 'commonjs',
    target: 'es2020',
    esModuleInterop,
    outDir: 'tsc',
    types: [],
  };
  write('tsconfig.json', JSON.stringify({ compilerOptions, files: [globals, ...sources] }));
  const { stdout } = spawnSync(process.execPath, [join(TOOLS, 'typescript5/bin/tsc')]);
  rmSync('tsconfig.json');
  // People do run what has type errors, so each of the two is compared.
  const faulty = (id) =>
    new RegExp(`^(${id}\\.ts|node_modules/(?!@types|@smithy))`, 'm').test(stdout);
  const typed = PROGRAMS.filter(({ id }) => !faulty(id)).map(({ source }) => [
    `types of ${source}`,
    true,
  ]);
  return each(PROGRAMS, ({ id }) => runHere(() => inProject(`./tsc/${id}.js`))).then((found) => ({
    ...found,
    ...Object.fromEntries(typed),
  }));
};

/** For a tool that is slow to start: one file that loads the programs in turn. */
function allInOne(programs, finish) {
  const steps = programs.map(
    (program) => `attempt(${JSON.stringify(program.source)}, () => require('./${program.id}.js'));`,
  );
  for (const program of programs) fileOf(program);
  return `const found = {};
    const waiting = [];
    function attempt(source, load) {
      globalThis.report = (value) => waiting.push(Promise.resolve(value).then((settled) => { found[source] = settled; }, () => {}));
      try { load(); } catch (error) {}
    }
    ${steps.join('\n')}
    ${finish}`;
}

async function withChromium(work) {
  const browser = await launch('chromium');
  try {
    return await work(await browser.newPage());
  } finally {
    await browser.close();
  }
}

export const RUNS = {
  Node: () =>
    each(PROGRAMS, (program) =>
      runHere(() => import(pathToFileURL(fileOf(program, program.isModule ? 'mjs' : 'cjs')))),
    ),
  'tsc with esModuleInterop': typescript(true),
  'tsc without esModuleInterop': typescript(false),
  'webpack 4': webpack('webpack4'),
  'webpack 5': webpack('webpack'),
  esbuild: () =>
    each(PROGRAMS, async (program) => {
      const { outputFiles } = await esbuild.build({
        entryPoints: [fileOf(program)],
        bundle: true,
        write: false,
        logLevel: 'silent',
        platform: program.needsNode ? 'node' : 'browser',
      });
      return runBundle(outputFiles[0].text, program);
    }),
  Rollup: () =>
    each(PROGRAMS, async (program) => {
      const plugins = [
        tool('@rollup/plugin-node-resolve').nodeResolve({ browser: !program.needsNode }),
        tool('@rollup/plugin-commonjs')(),
      ];
      const bundle = await tool('rollup').rollup({ input: fileOf(program), plugins, onwarn() {} });
      const { output } = await bundle.generate({ format: program.needsNode ? 'cjs' : 'iife' });
      return runBundle(output[0].code, program);
    }),
  async "Vite's build"() {
    const { build } = await importTool('vite');
    return each(FOR_PAGES, async (program) => {
      const rollupOptions = { input: fileOf(program) };
      const { output } = await build({
        logLevel: 'silent',
        build: { write: false, rollupOptions },
      });
      return runBundle(output[0].code.replace(/export default /, ''), program);
    });
  },
  async "Vite's dev server"() {
    const programs = FOR_PAGES.filter(({ isModule }) => isModule);
    const imports = programs.map(
      (program) => `<script type="module" src="/${program.id}.js"></script>`,
    );
    for (const program of programs) fileOf(program);
    // The page with all of them is what Vite scans for dependencies.
    write('index.html', imports.join('\n'));
    write('empty.html', '');
    const { createServer } = await importTool('vite');
    const server = await createServer({
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0 },
    });
    await server.listen();
    return withChromium(async (page) => {
      await page.goto(`${server.resolvedUrls.local[0]}empty.html`);
      return each(programs, ({ id }) =>
        page.evaluate(
          `new Promise((report, fail) => { window.report = report; import('/${id}.js').catch(fail); })`,
        ),
      );
    }).finally(() => server.close());
  },
  Jest() {
    const save = "require('fs').writeFileSync('found.json', JSON.stringify(found))";
    write(
      'all.test.js',
      allInOne(PROGRAMS, `test('all', () => Promise.all(waiting).then(() => ${save}));`),
    );
    const presets = [[tool.resolve('@babel/preset-env'), { targets: { node: 'current' } }]];
    write('babel.config.js', `module.exports = ${JSON.stringify({ presets })};`);
    execFileSync(process.execPath, [join(TOOLS, 'jest/bin/jest.js'), '--no-cache', '--silent'], {
      stdio: 'pipe',
    });
    return JSON.parse(readFileSync('found.json'));
  },
  Metro() {
    // One path that it cannot resolve would end the whole build.
    const programs = FOR_PAGES.filter(({ source }) => !source.includes('.mjs'));
    write(
      'all.js',
      allInOne(programs, 'Promise.all(waiting).then(() => print(JSON.stringify(found)));'),
    );
    const presets = [join(TOOLS, '@react-native/babel-preset')];
    write('babel.config.js', `module.exports = ${JSON.stringify({ presets })};`);
    const watchFolders = [resolve(), join(TOOLS, 'metro-runtime')];
    const config = {
      watchFolders,
      resolver: { useWatchman: false },
      cacheStores: [],
      maxWorkers: 1,
    };
    write('metro.config.js', `module.exports = ${JSON.stringify(config)};`);
    const metro = [
      join(TOOLS, 'metro/src/cli.js'),
      'build',
      'all.js',
      '--platform=android',
      '--out=native.js',
    ];
    execFileSync(join(TOOLS, '../../../programs/24/bin/node'), metro, { stdio: 'pipe' });
    return JSON.parse(
      execFileSync(join(TOOLS, 'hermes-engine-cli/linux64-bin/hermes'), ['-w', 'native.js']),
    );
  },
};
