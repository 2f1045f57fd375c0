// Seeded calls go to each original and to its drop-in, which must answer alike.
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { host } from '../../bench/node-host.ts';
import { anyBytes, anyText, holds, onBothEngines } from '../support/reference.js';
import { scratchFolder } from '../support/system.js';

const require = createRequire(import.meta.url);
const folder = scratchFolder();

function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    // TypeErrors and RangeErrors of the originals are the engine's own, and worded by it.
    return { error: error.name, message: error.name === 'Error' ? error.message : '' };
  }
}

function agree(name, arbitraries, use, original = require(name)) {
  const ours = require(`md5-turbo/compat/${name}`);
  let answers = 0;
  holds(
    fc.property(...arbitraries, (...values) => {
      const expected = outcome(() => use(original, ...values));
      expect(outcome(() => use(ours, ...values))).toStrictEqual(expected);
      if ('value' in expected) answers++;
    }),
    400,
  );
  // Two programs that only ever throw would agree too.
  expect(answers).toBeGreaterThan(100);
}

const wholeText = anyText(100).map((text) => text.toWellFormed());
const latin1 = anyBytes(150).map((bytes) => Buffer.from(bytes).toString('latin1'));
const buffer = anyBytes().map((bytes) => Buffer.from(bytes));
const subarray = anyBytes().map((bytes) => bytes.subarray(3));
const arrayBuffer = anyBytes().map((bytes) => bytes.buffer);
const wideView = fc.uint16Array();
const dataView = anyBytes().map((bytes) => new DataView(bytes.buffer));
const list = fc.array(
  fc.oneof(fc.nat(255), fc.integer(), fc.double(), fc.constantFrom('a', '7', null)),
  { maxLength: 70 },
);
const nothing = fc.constantFrom(null, undefined);
const printable = fc.oneof(
  fc.integer(),
  fc.double(),
  fc.bigInt(),
  fc.boolean(),
  fc.date(),
  wholeText.map((text) => Object(text)),
  wholeText.map((text) => ({ toString: () => text })),
);
const steps = (...kinds) => fc.array(fc.oneof(...kinds), { maxLength: 12 });
const call = (method, ...args) =>
  fc.tuple(typeof method === 'string' ? fc.constant(method) : method, ...args);

/** What each call gives, with the hasher itself written as 'this'. */
const play = (hasher, calls) =>
  calls.map(([method, ...args]) =>
    outcome(() => {
      const result = hasher[method](...args);
      return result === hasher ? 'this' : result;
    }),
  );

onBothEngines((engine) => {
  beforeAll(() => require('md5-turbo').setEngine(engine));

  test('md5', () => {
    const options = fc.oneof(
      fc.record(
        {
          asBytes: fc.boolean(),
          asString: fc.nat(1),
          encoding: fc.constantFrom('binary', 'latin1', 'hex'),
        },
        { requiredKeys: [] },
      ),
      fc.constantFrom(undefined, null, 1, 'binary'),
    );
    const message = fc.oneof(wholeText, buffer, subarray, list, printable, nothing);
    agree('md5', [message, options], (md5, ...args) => md5(...args));
    agree('md5', [anyText()], (md5, text) => md5(text, { encoding: 'binary' }));
  });

  test('blueimp-md5', () => {
    const value = fc.oneof(wholeText, list, printable, nothing, fc.constantFrom('', 0));
    agree('blueimp-md5', [value, value, fc.boolean()], (md5, ...args) => md5(...args));
    agree('blueimp-md5', [fc.array(wholeText)], (md5, texts) => texts.map(md5));
  });

  test.each([
    ['its Node build', require('js-md5')],
    ['its pure build', host.pureJsMd5],
  ])('js-md5, %s', (_, original) => {
    const good = fc.oneof(anyText(90), buffer, subarray, arrayBuffer, wideView, dataView, list);
    const message = fc.oneof({ arbitrary: good, weight: 5 }, printable, nothing, fc.constant({}));
    const output = fc.constantFrom('hex', 'array', 'digest', 'arrayBuffer', 'buffer', 'base64');
    const calls = steps(
      { arbitrary: call('update', message), weight: 8 },
      call(output),
      call('toString'),
      call('finalize'),
    );
    const same = (arbitraries, use) => agree('js-md5', arbitraries, use, original);
    same([message, output], (md5, data, as) => [
      md5(data, 1),
      md5.md5(data),
      md5[as](data),
      md5.update(data)[as](),
    ]);
    same([message, message, output], ({ hmac }, key, data, as) => [
      hmac(key, data),
      hmac[as](key, data),
      hmac.update(key, data)[as](),
    ]);
    same([calls], (md5, sequence) => play(md5.create(), [...sequence, ['hex']]));
    same([message, calls], (md5, key, sequence) =>
      play(md5.hmac.create(key), [...sequence, ['hex']]),
    );
  });

  test('spark-md5', () => {
    const units = fc.oneof(latin1, anyText(100), fc.string({ unit: 'binary' }));
    const others = [call('end', fc.boolean()), call('getState'), call('reset')];
    const textCalls = steps(
      call('append', wholeText),
      call('appendBinary', units),
      call('appendBinary', latin1),
      ...others,
    );
    const bytesCalls = steps(
      { arbitrary: call('append', fc.oneof(arrayBuffer, subarray)), weight: 3 },
      ...others,
    );
    const ending = [['end'], ['destroy'], ['end'], ['getState'], ['reset'], ['end']];
    agree('spark-md5', [wholeText, units, fc.boolean()], (Spark, text, binary, raw) => [
      Spark.hash(text, raw),
      Spark.hashBinary(binary, raw),
    ]);
    agree('spark-md5', [fc.oneof(arrayBuffer, buffer, list), fc.boolean()], (Spark, ...args) =>
      Spark.ArrayBuffer.hash(...args),
    );
    agree('spark-md5', [textCalls], (Spark, calls) => play(new Spark(), [...calls, ...ending]));
    agree('spark-md5', [bytesCalls], (Spark, calls) =>
      play(new Spark.ArrayBuffer(), [...calls, ...ending]),
    );
    agree('spark-md5', [fc.constantFrom([1], 123, Object('abc'), null)], (Spark, bad) =>
      play(new Spark.ArrayBuffer().append(new ArrayBuffer(1)), [['append', bad]]),
    );
  });

  test("spark-md5's state passes through JSON in both directions", () => {
    const [Original, Ours] = [require('spark-md5'), require('md5-turbo/compat/spark-md5')];
    const stored = (hasher) => JSON.parse(JSON.stringify(hasher.getState()));
    holds(
      fc.property(
        fc.oneof(latin1, anyText(100)),
        anyBytes(),
        fc.boolean(),
        (first, rest, toOurs) => {
          const [From, To] = toOurs ? [Original, Ours] : [Ours, Original];
          const more = Buffer.from(rest).toString('latin1');
          const expected = Original.hashBinary(first + more);
          const begun = new From().appendBinary(first);
          expect(new To().setState(stored(begun)).appendBinary(more).end()).toBe(expected);
          if (/[\u0100-\uffff]/.test(first)) return;
          expect(new To.ArrayBuffer().setState(stored(begun)).append(rest.buffer).end()).toBe(
            expected,
          );
        },
      ),
    );
  });

  test('md5.js', () => {
    const encoding = fc.constantFrom(
      undefined,
      'hex',
      'base64',
      'base64url',
      'utf8',
      'utf16le',
      'latin1',
      'nope',
      null,
    );
    const data = fc.oneof(
      anyText(),
      fc.constant('61ff'),
      buffer,
      subarray,
      wideView,
      dataView,
      list,
      printable,
      nothing,
    );
    const calls = steps(
      { arbitrary: call('update', data, encoding), weight: 6 },
      call('digest', encoding),
    );
    agree('md5.js', [calls], (MD5, sequence) => play(new MD5(), [...sequence, ['digest']]));
    agree('md5.js', [fc.array(fc.oneof(anyText(), buffer))], (MD5, chunks) => {
      const stream = new MD5();
      for (const chunk of chunks) stream.write(chunk);
      stream.end('last');
      return [stream.read(), stream.read(), outcome(() => stream.digest())];
    });
  });

  test('@smithy/md5-js', () => {
    const data = fc.oneof(anyText(), buffer, subarray, arrayBuffer, wideView, dataView, list);
    const calls = steps(
      { arbitrary: call('update', data, fc.constant('hex')), weight: 3 },
      call('digest'),
      call('reset'),
    );
    const results = ({ Md5 }, sequence) => {
      const hasher = new Md5('ignored');
      return Promise.all([
        hasher.digestLength,
        ...[...sequence, ['digest']].map(([method, ...args]) => hasher[method](...args)),
      ]);
    };
    return holds(
      fc.asyncProperty(calls, async (sequence) => {
        expect(await results(require('md5-turbo/compat/smithy'), sequence)).toStrictEqual(
          await results(require('@smithy/md5-js'), sequence),
        );
      }),
    );
  });

  test('md5-file', () => {
    const fields = ({ name, code }) => ({ name, code });
    const results = async (md5File, path) => [
      await Promise.all([path].map(md5File)).catch(fields),
      await (async () => md5File.sync(path))().catch(fields),
    ];
    const path = fc.oneof(
      anyBytes(3000),
      fc.constantFrom(folder.path, folder.at('missing'), undefined),
    );
    return holds(
      fc.asyncProperty(path, async (value) => {
        const target = value instanceof Uint8Array ? folder.write('file', value) : value;
        expect(await results(require('md5-turbo/compat/md5-file'), target)).toEqual(
          await results(require('md5-file'), target),
        );
      }),
      40,
    );
  });
});
