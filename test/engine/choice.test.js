import { getEngine, setEngine } from 'md5-turbo';
import { expect, test } from 'vitest';
import { ABC_FORMATS } from '../core/table.js';
import { ABC, reference } from '../support/reference.js';
import { runScript } from '../support/system.js';

const LONG_TEXT = `${'aé中🐜'.repeat(9000)}\ud800`;

const hashAfter = (setUp) =>
  runScript(`
    const say = console.log.bind(console);
    process.stdout;
    const api = await import('md5-turbo');
    ${setUp};
    const formats = ${JSON.stringify(Object.keys(ABC_FORMATS))}.map((format) => [format, '' + api.md5('abc', { format })]);
    const long = api.md5('aé中🐜'.repeat(9000) + '\\ud800');
    const many = api.md5Many(new Array(5).fill('abc'))[4];
    const engine = api.getEngine();
    let wasm = 'loads';
    try { api.setEngine('wasm'); } catch (error) { wasm = error.message; }
    say(JSON.stringify({ formats: Object.fromEntries(formats), long, many, engine, wasm }));`);

const RIGHT = { formats: ABC_FORMATS, long: reference(LONG_TEXT), many: ABC };

test.each([
  ['is absent', 'delete globalThis.WebAssembly'],
  ['refuses to compile', 'WebAssembly.Module = function () { throw new Error("refused"); }'],
  ['runs out of memory', 'WebAssembly.Instance = function () { throw new RangeError("memory"); }'],
])('the TypeScript engine takes over where WebAssembly %s', (_, setUp) => {
  expect(hashAfter(setUp)).toEqual({
    ...RIGHT,
    engine: 'js',
    wasm: expect.stringMatching(/missing or forbidden/),
  });
});

test('no global beyond the language is needed', () => {
  const setUp =
    'for (const name of ["TextEncoder", "Buffer", "btoa", "SharedArrayBuffer"]) delete globalThis[name]';
  expect(hashAfter(setUp)).toEqual({ ...RIGHT, engine: 'wasm', wasm: 'loads' });
});

test('each kernel is compiled once, on first use, and none on the TypeScript engine', () => {
  const counts = runScript(`
    const { Module } = WebAssembly;
    let compiled = 0;
    WebAssembly.Module = function (bytes) { compiled++; return new Module(bytes); };
    const { md5, md5Many, setEngine } = await import('md5-turbo');
    const batch = () => md5Many(['a', 'b', 'c', 'd']);
    const steps = [() => {}, () => setEngine('js'), batch, () => setEngine('wasm'), () => md5('a'), batch, batch];
    console.log(JSON.stringify(steps.map((step) => (step(), compiled))));`);
  expect(counts).toEqual([0, 0, 0, 1, 1, 2, 2]);
});

test('an unknown engine is refused', () => {
  expect(() => setEngine('native')).toThrow(TypeError);
  expect(getEngine()).toBe('wasm');
});
