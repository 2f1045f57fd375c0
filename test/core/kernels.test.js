// Every kernel, and every hand-over between two, against node:crypto.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EDGES, onAllPaths } from '../support/paths.js';
import { anyText, holds, reference, sampleBytes } from '../support/reference.js';

const range = (length) => Array.from({ length }, (_, n) => n);
const digestOf = (data) => Buffer.from(reference(data), 'hex');

function base32(bytes) {
  const bits = BigInt(`0x${bytes.toString('hex')}`) << 2n;
  const digits = [...bits.toString(32).padStart(26, '0')];
  return digits.map((digit) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'[parseInt(digit, 32)]).join('');
}

const FORMATS = {
  hex: (digest) => digest.toString('hex'),
  base64: (digest) => digest.toString('base64'),
  base64url: (digest) => digest.toString('base64url'),
  base32,
  binary: (digest) => digest.toString('latin1'),
  bytes: (digest) => new Uint8Array(digest),
};

const nearAnEdge = fc
  .tuple(fc.constantFrom(...EDGES.slice(0, -1)), fc.integer({ min: -2, max: 2 }))
  .map(([edge, offset]) => 2048 + edge + offset);

onAllPaths((api, calls, path) => {
  const agree = (items) => expect(api.md5Many(items)).toEqual(items.map((data) => reference(data)));

  function reaches(kernels, name, run) {
    test(name, async () => {
      calls.reached.clear();
      await run();
      if (path === 'simd') expect([...calls.reached]).toEqual(expect.arrayContaining(kernels));
    });
  }

  reaches(['padEach', 'compressEach', 'encodeHex'], 'short bytes and text of every length', () => {
    agree(range(1100).map((length) => sampleBytes(length, length)));
    agree(range(1100).map((length) => 'k'.repeat(length)));
  });

  reaches(['measureUtf8'], 'short text of every width and length, up to a full group', () => {
    for (const unit of ['é', '中', '🐜', '\ud83d']) {
      agree(range(200).map((length) => unit.repeat(length >> 1) + 'a'.repeat(length & 1)));
      agree(new Array(200).fill(unit.repeat(1024 / unit.length)));
    }
  });

  reaches(['measureUtf8'], 'half a pair at the end of one text never joins the next', () => {
    agree(range(40).map((n) => `\udc1c${'a'.repeat(n)}\ud83d`));
    agree(['\ud83d', '\udc1c', '\ud83d', '', '\udc1c']);
  });

  reaches(['encodeDigits', 'encodeHex', 'compressEach'], 'any short items, in any format', () =>
    holds(
      fc.property(
        fc.array(fc.oneof(anyText(80), fc.string(), fc.uint8Array({ maxLength: 130 })), {
          maxLength: 300,
          size: 'max',
        }),
        fc.constantFrom(...Object.keys(FORMATS)),
        fc.constantFrom('utf8', 'binary'),
        (items, format, encoding) => {
          expect(api.md5Many(items, { format, encoding })).toEqual(
            items.map((data) => FORMATS[format](digestOf(Buffer.from(data, encoding)))),
          );
        },
      ),
      40,
    ),
  );

  reaches(['compressPair'], 'two long items that end anywhere in two blocks', () => {
    for (const extra of range(130)) agree([1, 2].map((seed) => sampleBytes(2048 + extra, seed)));
  });

  reaches(['compress', 'compressPair', 'scalar'], 'lanes hand over to a pair, then to one', () =>
    holds(
      fc.property(fc.array(nearAnEdge, { minLength: 2, maxLength: 6 }), fc.nat(), (sizes, seed) => {
        agree(sizes.map((size, n) => sampleBytes(size, seed + n)));
      }),
      100,
    ),
  );

  reaches(['compressPair'], 'two streams at once ride as a pair', async () => {
    const contents = [1, 2].map((seed) => sampleBytes(1_000_000 + 61 * seed, seed));
    async function* chunks(bytes) {
      for (let at = 0; at < bytes.length; at += 65_531) yield bytes.subarray(at, at + 65_531);
    }
    const digests = await Promise.all(contents.map((bytes) => api.md5Stream(chunks(bytes))));
    expect(digests).toEqual(contents.map((bytes) => reference(bytes)));
  });
});
