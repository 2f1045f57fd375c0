import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { examplesUnder } from '../docs/pages.js';
import { expectHotDigestsToHold } from '../support/hot.js';
import { ABC, reference } from '../support/reference.js';
import { run } from '../support/system.js';
import { expectOverlappingUploads, ON_SERVERS, PROBED } from './expected.js';
import { installedProject, PROGRAMS, TOOLS, tool } from './install.js';

const project = installedProject();
const cwd = project.path;
const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

test.each([
  ['Node 20', join(PROGRAMS, '20/bin/node'), []],
  ['Node 24', join(PROGRAMS, '24/bin/node'), []],
  ['Bun', tool('bun'), []],
  ['Deno', tool('deno'), ['run', '--allow-read', '--allow-env', '--allow-sys']],
])('%s runs the library and the command', (_, program, flags) => {
  const options = { cwd, env, timeout: 60_000 };
  expect(JSON.parse(run(program, [...flags, 'server.mjs'], options))).toEqual(ON_SERVERS);
  expect(run(program, [...flags, 'node_modules/md5-turbo/dist/cli.cjs', 'abc'], options)).toBe(
    `${ABC}  abc\n`,
  );
});

const DENO_FLAGS = ['run', '--allow-read', '--allow-env', '--allow-sys'];

test.each([
  ['Node 24', join(PROGRAMS, '24/bin/node'), []],
  ['Bun', tool('bun'), []],
  ['Deno', join(TOOLS, 'deno/deno'), DENO_FLAGS],
  ['Deno 2.8', join(PROGRAMS, 'deno-2.8/bin/deno'), DENO_FLAGS],
])('timers fire during a long hash on %s', (_, program, flags) => {
  // 160 MiB take 40 turns at the least.
  expect(Number(run(program, [...flags, 'ticks.mjs'], { cwd, env }))).toBeGreaterThan(20);
});

test.each(['20', '24'])('an aborted Blob of a file leaves it closed on Node %s', (version) => {
  const node = join(PROGRAMS, version, 'bin/node');
  expect(JSON.parse(run(node, ['aborted-blob.mjs'], { cwd }))).toEqual(['AbortError', 0]);
});

test.each([
  ['Bun', tool('bun'), []],
  ['Deno', tool('deno'), DENO_FLAGS],
  ['Node 22.7, whose Buffer is faulty', join(PROGRAMS, '22.7/bin/node'), []],
])('digests stay the same in optimised code on %s', (_, program, flags) => {
  expectHotDigestsToHold(program, flags);
});

test("Bun's file that has grown since its size was taken is refused, also in workers", () => {
  expect(JSON.parse(run(tool('bun'), ['bun-file.mjs'], { cwd }))).toEqual(
    new Array(6).fill('rejects'),
  );
});

test('the oldest Node that `engines` admits runs the library and the command', () => {
  const node = join(PROGRAMS, 'oldest/bin/node');
  const { engines } = JSON.parse(readFileSync(project.at('node_modules/md5-turbo/package.json')));
  expect(`>=${run(node, ['-p', 'process.versions.node'])}`).toContain(`${engines.node}.`);
  expect(JSON.parse(run(node, ['oldest.mjs'], { cwd }))).toEqual(new Array(12).fill(ABC));
  const command = (...args) => run(node, ['node_modules/md5-turbo/dist/cli.cjs', ...args], { cwd });
  project.write('abc.md5', command('abc'));
  expect(command('-c', 'abc.md5')).toBe('abc: OK\n');
});

test('a server that was bundled into one file runs', async () => {
  await build({
    absWorkingDir: cwd,
    entryPoints: ['server.mjs'],
    bundle: true,
    platform: 'node',
    outfile: 'out/server.cjs',
  });
  expect(JSON.parse(run(process.execPath, ['out/server.cjs'], { cwd }))).toEqual(ON_SERVERS);
});

test.each([
  ['jsdom', 'jsdom.cjs', 1],
  ['jsdom', 'fake-timers.cjs', 2],
  ['node', 'fake-timers.cjs', 2],
])('Jest with %s runs %s', (environment, testRegex, numPassedTests) => {
  const testEnvironment = join(TOOLS, `jest-environment-${environment}`);
  const config = JSON.stringify({ rootDir: cwd, testRegex, testEnvironment, testTimeout: 30_000 });
  const report = run(
    process.execPath,
    [join(TOOLS, 'jest/bin/jest.js'), '--json', '--config', config],
    { cwd },
  );
  expect(JSON.parse(report)).toMatchObject({ success: true, numPassedTests });
});

/** Bundles as an edge platform does, leaving each imported `.wasm` file for the runtime to supply. */
async function bundleForEdge(condition, format, supply, entry = 'edge.mjs') {
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^runtime:/ }, ({ path }) => ({
      path: path.slice(8),
      external: true,
    }));
    bundler.onResolve({ filter: /\.wasm/ }, ({ path }) => ({ path, namespace: 'wasm' }));
    bundler.onLoad({ filter: /./, namespace: 'wasm' }, ({ path }) => ({
      contents: supply(basename(path)),
    }));
  };
  const { outputFiles } = await build({
    absWorkingDir: cwd,
    entryPoints: [entry],
    bundle: true,
    write: false,
    conditions: [condition],
    format,
    globalName: 'app',
    plugins: [{ name: 'wasm', setup }],
  });
  return outputFiles[0].text;
}

const WASM = 'node_modules/md5-turbo/dist/wasm';

/** Stands for R2's storage. The binding in front of it, which insists on a length, is the real one. */
const STORAGE = `export default { async fetch(request) {
  await request.arrayBuffer();
  return Response.json({ name: 'upload', version: '1', size: 0, etag: '', uploaded: 0 });
} };`;

/** Returns its address. */
async function startWorkerd(date, entry) {
  const supply = (name) => `export { default } from 'runtime:./${name}';`;
  project.write('worker.js', await bundleForEdge('workerd', 'esm', supply, entry));
  project.write('storage.js', STORAGE);
  project.write(
    'config.capnp',
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          compatibilityDate = "${date}",
          bindings = [(name = "BUCKET", r2Bucket = "storage")],
          modules = [
            (name = "worker.js", esModule = embed "worker.js"),
            (name = "scalar.wasm", wasm = embed "${WASM}/scalar.wasm"),
            (name = "lanes.wasm", wasm = embed "${WASM}/lanes.wasm"),
          ])),
        (name = "storage", worker = (
          compatibilityDate = "${date}",
          modules = [(name = "storage.js", esModule = embed "storage.js")])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const workerd = createRequire(join(TOOLS, 'any.js'))('workerd').default;
  const server = spawn(workerd, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd,
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  });
  onTestFinished(() => server.kill('SIGKILL'));
  const [listening] = await Promise.race([once(server.stdio[3], 'data'), once(server, 'exit')]);
  return `http://127.0.0.1:${JSON.parse(listening).port}/`;
}

test("the manual's Worker stores a body in R2, which it could not without FixedLengthStream", async () => {
  const [example] = examplesUnder('docs/faq.md', 'Why does Cloudflare R2');
  const body = 'plain text, '.repeat(100_000);
  const put = async (code) =>
    fetch(await startWorkerd('2026-12-01', project.write('r2.mjs', code)), { method: 'PUT', body });
  expect(await (await put(example)).text()).toBe(reference(body));
  const withoutLength = example.replace(/\.pipeThrough\(new Fixed.*;/, ';');
  expect(
    await put(withoutLength).then(
      ({ ok }) => ok,
      () => false,
    ),
  ).toBe(false);
});

// The later date brings globals that the earlier lacks.
test.each(['2025-01-01', '2026-12-01'])(
  'workerd of %s runs both kernels, and keeps requests apart',
  async (date) => {
    const url = await startWorkerd(date);
    expect(await (await fetch(url)).json()).toEqual(PROBED);
    await expectOverlappingUploads(url);
    const put = async (way, body) => (await fetch(url + way, { method: 'PUT', body })).text();
    for (const way of ['piped', 'cancelled', 'looped']) {
      expect([way, await put(way, 'abc')]).toEqual([way, 'TypeError']);
    }
    expect([await put('untouched', 'abc'), await put('untouched', '')]).toEqual([
      ABC,
      reference(''),
    ]);
  },
);

test('the edge-light build holds no compile call, and runs both kernels', async () => {
  const code = await bundleForEdge(
    'edge-light',
    'iife',
    (name) => `export default supplied['${name}'];`,
  );
  expect(code).not.toMatch(/WebAssembly\.(Module|compile|instantiate)|\beval\b|new Function/);
  const { EdgeVM } = createRequire(join(TOOLS, 'any.js'))('@edge-runtime/vm');
  const compiled = (name) => [
    `${name}?module`,
    new WebAssembly.Module(readFileSync(join(cwd, WASM, name))),
  ];
  const supplied = Object.fromEntries(['scalar.wasm', 'lanes.wasm'].map(compiled));
  const runtime = new EdgeVM({ extend: (context) => Object.assign(context, { supplied }) });
  const found = await runtime.evaluate(
    `${code}; app.default.fetch().then((response) => response.text())`,
  );
  expect(JSON.parse(found)).toEqual(PROBED);
});
