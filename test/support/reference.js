// Expected values and inputs. Digests come from node:crypto.
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { setEngine } from 'md5-turbo';
import { afterAll, beforeAll, describe } from 'vitest';

export { MIB, sampleBytes } from '../../bench/samples.ts';

export const ABC = '900150983cd24fb0d6963f7d28e17f72';

export const reference = (data, encoding = 'hex') =>
  createHash('md5').update(data).digest(encoding);

export function referenceParts(bytes, partSize) {
  const parts = [];
  for (let start = 0; start < bytes.length; start += partSize) {
    const end = Math.min(start + partSize, bytes.length);
    parts.push({ start, end, digest: reference(bytes.subarray(start, end)) });
  }
  const joined = Buffer.from(parts.map(({ digest }) => digest).join(''), 'hex');
  return { etag: `${reference(joined)}-${parts.length}`, parts };
}

export const holds = (property, numRuns = 200) => fc.assert(property, { seed: 1321, numRuns });

/** Code units of every UTF-8 width, with halves of pairs that may or may not meet. */
export const anyText = (maxLength = 200) =>
  fc.string({
    unit: fc.constantFrom(
      'a',
      '\0',
      '\x7f',
      '\x80',
      'é',
      '\u07ff',
      '\u0800',
      '中',
      '\uffff',
      '🐜',
      '\ud83d',
      '\udc1c',
    ),
    maxLength,
    size: 'max',
  });

export const anyBytes = (maxLength = 200) => fc.uint8Array({ maxLength, size: 'max' });

export function onBothEngines(define) {
  describe.each(['wasm', 'js'])('on %s', (engine) => {
    beforeAll(() => setEngine(engine));
    afterAll(() => setEngine('wasm'));
    define(engine);
  });
}

export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

export const digestsOf = async (results) => (await collect(results)).map(({ digest }) => digest);
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
