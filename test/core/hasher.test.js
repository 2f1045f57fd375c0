import fc from 'fast-check';
import { Md5, setEngine } from 'md5-turbo';
import { expect, test } from 'vitest';
import saved from '../fixtures/saved-states.json' with { type: 'json' };
import {
  ABC,
  anyBytes,
  anyText,
  holds,
  onBothEngines,
  reference,
  sampleBytes,
} from '../support/reference.js';
import { runScript } from '../support/system.js';

const stateOfAbc = () => new Md5('abc').save();

onBothEngines((engine) => {
  test('any run of updates, copies, saves and digests equals one hash of it all', () => {
    const step = fc.oneof(
      anyText(40).map((text) => ({ text })),
      anyText(40).map((binary) => ({ binary })),
      anyBytes(300).map((bytes) => ({ bytes })),
      fc.nat(40_000).map((size) => ({ bytes: sampleBytes(size) })),
      fc.constantFrom('copy', 'save', 'digest', 'switch'),
    );
    holds(
      fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
        setEngine(engine);
        let hasher = new Md5();
        const pieces = [''];
        const expected = () => reference(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
        for (const step of steps) {
          if (step === 'copy') hasher = hasher.copy();
          else if (step === 'save') hasher = Md5.restore(hasher.save());
          else if (step === 'digest') expect(hasher.hexdigest()).toBe(expected());
          else if (step === 'switch') setEngine(pieces.length % 4 === 1 ? 'js' : 'wasm');
          else if ('text' in step) {
            hasher.update(step.text);
            pieces[pieces.length - 1] += step.text;
          } else {
            const bytes = step.bytes ?? Buffer.from(step.binary, 'latin1');
            hasher.update(step.bytes ?? step.binary, 'binary');
            if (bytes.length > 0) pieces.push(bytes, '');
          }
        }
        expect(hasher.hexdigest()).toBe(expected());
      }),
    );
    setEngine(engine);
  });

  test('10,000 live hashers interleave', () => {
    const hashers = Array.from({ length: 10_000 }, (_, n) => new Md5(`${n}`));
    for (const hasher of hashers) hasher.update('x'.repeat(70));
    expect(hashers.map((hasher) => hasher.hexdigest())).toEqual(
      hashers.map((_, n) => reference(n + 'x'.repeat(70))),
    );
  });

  test.each(saved.states)(
    'a stored state of $form opens and is written the same',
    ({ hex, before, after }) => {
      expect(Md5.restore(Buffer.from(hex, 'hex')).update(after).hexdigest()).toBe(
        reference(before + after),
      );
      expect(Buffer.from(new Md5(before).save()).toString('hex')).toBe(hex);
    },
  );
});

test('a copy continues independently of its original', () => {
  const original = new Md5('a');
  const copy = original.copy().update('bc');
  expect([original.update('x').hexdigest(), copy.hexdigest()]).toEqual([reference('ax'), ABC]);
});

test('reset starts over, also with half a pair waiting', () => {
  expect(new Md5('x\ud83d').reset().update('abc').hexdigest()).toBe(ABC);
});

test('it knows its sizes, and digests to bytes by default', () => {
  const hasher = new Md5('é');
  expect([hasher.byteLength, hasher.digestSize, hasher.blockSize]).toEqual([2, 16, 64]);
  expect(hasher.digest()).toEqual(new Uint8Array(reference('é', 'buffer')));
});

test('restoring neither spoils nor keeps the saved state', () => {
  const state = stateOfAbc();
  const hashers = [Md5.restore(state).update('d'), Md5.restore(state)];
  state.fill(0);
  expect(hashers.map((hasher) => hasher.hexdigest())).toEqual([reference('abcd'), ABC]);
});

test('a refused update leaves the hasher as it was', () => {
  const hasher = new Md5('\ud83d');
  expect(() => hasher.update(null)).toThrow(TypeError);
  expect(() => hasher.update('a', 'hex')).toThrow(TypeError);
  expect(hasher.update('\udc1c').hexdigest()).toBe(reference('🐜'));
});

test('the length is exact up to 2^53 - 1 bytes, and more is refused', () => {
  const state = stateOfAbc();
  new DataView(state.buffer).setBigUint64(84, 2n ** 53n - 2n);
  const hasher = Md5.restore(state).update('a');
  const before = hasher.save();
  expect(hasher.byteLength).toBe(Number.MAX_SAFE_INTEGER);
  for (const more of ['a', new Uint8Array(50_000)])
    expect(() => hasher.update(more)).toThrow(RangeError);
  expect(hasher.save()).toEqual(before);
});

test.each([
  ['text', 'md5\x01', TypeError],
  ['too short', stateOfAbc().subarray(0, 91), TypeError],
  ['without its prefix', stateOfAbc().fill(2, 3, 4), TypeError],
  ['too long a count', stateOfAbc().fill(255, 84, 85), RangeError],
  ['no surrogate at its end', Uint8Array.of(...stateOfAbc(), 0, 65), RangeError],
])('a state that is %s is refused', (_, state, kind) => {
  expect(() => Md5.restore(state)).toThrow(kind);
});

test('100,000 abandoned hashers leave nothing behind', () => {
  const growth = runScript(
    `import { Md5 } from 'md5-turbo';
    const used = () => { gc(); const { heapUsed, external } = process.memoryUsage(); return heapUsed + external; };
    new Md5('warm').hexdigest();
    const before = used();
    for (let n = 0; n < 100000; n++) new Md5('x'.repeat(100));
    console.log(used() - before);`,
    { flags: ['--expose-gc'] },
  );
  expect(growth).toBeLessThan(2 ** 21);
});
