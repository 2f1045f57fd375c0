// Known answers for every runtime and engine: [name, what to compute, what it must be].
import vectors from '../fixtures/vectors.json' with { type: 'json' };

const ABC = '900150983cd24fb0d6963f7d28e17f72';
const ANT = 'b71dec51bf9a1314d4fcb869ccebf82f';

const fromHex = (hex) =>
  Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
const toHex = (bytes) => [...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join('');
const filled = (length, byte) => new Uint8Array(length).fill(byte);
const xabcx = () => Uint8Array.of(120, 97, 98, 99, 120).buffer;

function errorOf(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

const RFC_1321 = {
  '': 'd41d8cd98f00b204e9800998ecf8427e',
  a: '0cc175b9c0f1b6a831c399e269772661',
  abc: ABC,
  'message digest': 'f96b697d7cb7938d525a2f31aaf161d0',
  abcdefghijklmnopqrstuvwxyz: 'c3fcd3d76192e4007dfb496cca67e13b',
  ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789:
    'd174ab98d277d9f5a5611c2c9f419d9f',
  ['1234567890'.repeat(8)]: '57edf4a22be3c955ac49da2e2107b67a',
};

const RFC_2202 = [
  [filled(16, 0x0b), 'Hi There', '9294727a3638bb1c13f48ef8158bfc9d'],
  ['Jefe', 'what do ya want for nothing?', '750c783e6ab0b503eaa86e310a5db738'],
  [filled(16, 0xaa), filled(50, 0xdd), '56be34521d144c88dbb8c733f0e8b3f6'],
  [filled(25, 0).map((_, n) => n + 1), filled(50, 0xcd), '697eaf0aca3a3aea3a75164746ffaa79'],
  [filled(16, 0x0c), 'Test With Truncation', '56461ef2342edc00f9bab995690efd4c'],
  [
    filled(80, 0xaa),
    'Test Using Larger Than Block-Size Key - Hash Key First',
    '6b1ab7fe4bd7bf8f0b62e6ce61b9d0cd',
  ],
  [
    filled(80, 0xaa),
    'Test Using Larger Than Block-Size Key and Larger Than One Block-Size Data',
    '6f630fad67cda0ee1fb1f562db3aa53e',
  ],
];

/** By `openssl md5 -binary`, piped into GNU `base64` and `base32`. */
export const ABC_FORMATS = {
  hex: ABC,
  base64: 'kAFQmDzST7DWlj99KOF/cg==',
  base64url: 'kAFQmDzST7DWlj99KOF_cg',
  base32: 'SAAVBGB42JH3BVUWH56SRYL7OI',
  binary: String.fromCharCode(...fromHex(ABC)),
  bytes: fromHex(ABC).join(),
};

export const TABLE = [
  ...Object.entries({ ...RFC_1321, ...vectors.text }).map(([text, digest]) => [
    `the text ${JSON.stringify(text)}`,
    ({ md5 }) => md5(text),
    digest,
  ]),
  ['RFC 1321 as a batch', ({ md5Many }) => md5Many(Object.keys(RFC_1321)), Object.values(RFC_1321)],
  ...RFC_2202.map(([key, data, digest], n) => [
    `RFC 2202, case ${n + 1}`,
    ({ hmacMd5 }) => hmacMd5(key, data),
    digest,
  ]),
  ...Object.entries(ABC_FORMATS).map(([format, digest]) => [
    `the format ${format}`,
    ({ md5, Md5 }) => [`${md5('abc', { format })}`, `${new Md5('abc').digest(format)}`],
    [digest, digest],
  ]),
  ...vectors.bits.map(({ bytesHex, bits, md5 }) => [
    `${bits} bits of ${bytesHex.slice(0, 6)}`,
    ({ md5Bits }) => md5Bits(fromHex(bytesHex), bits),
    md5,
  ]),
  ...vectors.savedStates.map(({ stateHex, then, md5 }, n) => [
    `Go's saved state ${n + 1} resumes`,
    ({ Md5 }) => Md5.restore(fromHex(stateHex)).update(then).hexdigest(),
    md5,
  ]),
  ...vectors.savedStates
    .filter(({ text }) => text !== undefined)
    .map(({ text, stateHex }) => [
      `the state after ${text.length} bytes is Go's`,
      ({ Md5 }) => toHex(new Md5(text).save()),
      stateHex,
    ]),
  [
    'a digest leaves the hasher running',
    ({ Md5 }) => {
      const hasher = new Md5();
      return vectors.running.map(([text]) => hasher.update(text).hexdigest());
    },
    vectors.running.map(([, digest]) => digest),
  ],
  ...[1, 55, 56, 63, 64, 65, 10_000].map((size) => [
    `a million letters in updates of ${size}`,
    ({ Md5 }) => {
      const hasher = new Md5();
      for (let left = 1e6; left > 0; left -= size) hasher.update('a'.repeat(Math.min(size, left)));
      return hasher.hexdigest();
    },
    '7707d6ae4e027c70eea2a935c2296f21',
  ]),
  ['half an emoji', ({ md5 }) => md5('a\ud800b').slice(0, 8), 'ff640501'],
  ['a pair cut by an update', ({ Md5 }) => new Md5('\ud83d').update('\udc1c').hexdigest(), ANT],
  [
    'views at an offset',
    ({ md5 }) => [md5(new Uint8Array(xabcx(), 1, 3)), md5(new DataView(xabcx(), 1, 3))],
    [ABC, ABC],
  ],
  [
    'what is neither text nor bytes',
    ({ md5 }) =>
      [{}, null, undefined, 118, [1], new Blob([]), Promise.resolve('')].map((value) =>
        errorOf(() => md5(value)),
      ),
    new Array(7).fill('TypeError'),
  ],
];

export const patternOf = (length) => Uint8Array.from({ length }, (_, n) => n * 37 + length);
export const EVERY_LENGTH = Array.from({ length: 301 }, (_, length) => patternOf(length));
