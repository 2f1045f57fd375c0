// Calls every synchronous function often enough for the optimising compilers to take over, and
// compares each result. It uses nothing of Node or of a test runner, so that any engine can run it.
import * as api from 'md5-turbo';
import blueimp from 'md5-turbo/compat/blueimp-md5';
import jsMd5 from 'md5-turbo/compat/js-md5';
import md5Package from 'md5-turbo/compat/md5';
import { Md5 as SmithyMd5 } from 'md5-turbo/compat/smithy';
import SparkMD5 from 'md5-turbo/compat/spark-md5';
import { parseChecksums } from 'md5-turbo/lists';
import { HMAC_KEY, inputGroups } from './hot-inputs.js';

const CALLS_PER_GROUP = 6000;
const isText = (input) => typeof input === 'string';
const toHex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

function inTwoUpdates(input) {
  const middle = input.length >> 1;
  const cut = (from, to) => (isText(input) ? input.slice(from, to) : input.subarray(from, to));
  return new api.Md5(cut(0, middle)).update(cut(middle)).hexdigest();
}

/** The parser has its own UTF-8 conversion, which the name's digest puts to the test. */
function asListedName(input) {
  if (!isText(input)) return api.md5(input);
  const { name } = parseChecksums(`${'0'.repeat(32)}  x${input}x`).entries[0];
  return api.md5(name.slice(1, -1));
}

/** Each row names the digest that is expected, and gives the call. */
const CALLS = {
  md5: ['md5', (input) => api.md5(input)],
  'md5 as bytes': ['md5', (input) => toHex(api.md5(input, { format: 'bytes' }))],
  'md5 of latin1': ['latin1', (input) => api.md5(input, { encoding: 'latin1' })],
  'md5 of utf16le': ['utf16le', (input) => api.md5(input, { encoding: 'utf16le' })],
  md5Bits: [
    'md5',
    (input) => (isText(input) ? api.md5(input) : api.md5Bits(input, 8 * input.length)),
  ],
  Md5: ['md5', inTwoUpdates],
  'Md5.restore': ['md5', (input) => api.Md5.restore(new api.Md5(input).save()).hexdigest()],
  hmacMd5: ['hmac', (input) => api.hmacMd5(HMAC_KEY, input)],
  'md5Many of one': ['md5', (input) => api.md5Many([input])[0]],
  'md5Many of five': ['md5', (input) => api.md5Many([input, input, input, input, input])[4]],
  parseChecksums: ['md5', asListedName],
  'default export': ['md5', (input) => api.default(input)],
  'compat/md5': ['md5', (input) => md5Package(input)],
  'compat/blueimp-md5': ['md5', (input) => blueimp(input)],
  'compat/blueimp-md5 with a key': ['hmac', (input) => blueimp(input, HMAC_KEY)],
  'compat/js-md5': ['md5', (input) => jsMd5(input)],
  'compat/js-md5 hasher': ['md5', (input) => jsMd5.create().update(input).hex()],
  'compat/spark-md5': ['md5', (input) => SparkMD5.hash(input)],
  'compat/spark-md5 hasher': ['md5', (input) => new SparkMD5().append(input).end()],
  'compat/smithy': [
    'md5',
    (input) => {
      const hasher = new SmithyMd5();
      hasher.update(input);
      return hasher.digest().then(toHex);
    },
  ],
};

async function firstMismatch(call, inputs, expected) {
  for (let n = 0; n < CALLS_PER_GROUP; n++) {
    const index = n % inputs.length;
    const result = call(inputs[index]);
    const digest = isText(result) ? result : await result;
    if (digest !== expected[index]) return `input ${index} gave ${digest} in call ${n}`;
  }
}

/** Resolves to the number of runs, and a line for each in which a digest was wrong. */
export async function runHot(engine, expected, moreCalls = {}) {
  api.setEngine(engine);
  const mismatches = [];
  let runs = 0;
  // A group at a time, since a compiler specialises on the kinds of string that it has seen.
  for (const [group, inputs] of Object.entries(inputGroups())) {
    for (const [name, [kind, call]] of Object.entries({ ...CALLS, ...moreCalls })) {
      const mismatch = await firstMismatch(call, inputs, expected[group][kind]);
      if (mismatch) mismatches.push(`${name}, ${group}: ${mismatch}`);
      runs++;
    }
  }
  return { runs, mismatches };
}
