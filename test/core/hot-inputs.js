// Text in each form that engines keep strings in, and bytes at odd offsets. It is seeded.

export const HMAC_KEY = 'key';

function randomOf(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % limit;
  };
}

/** Engines copy slices of fewer than 13 units. From 49 on, text takes another way to the kernel. */
const LENGTHS = [3, 14, 25, 47, 55, 130];
const AROUND_PAIRS = [0, 1, 2, 3, 4];

export function inputGroups() {
  const random = randomOf(1321);
  const textOf = (alphabet, length) =>
    Array.from({ length }, () => alphabet[random(alphabet.length)]).join('');
  const cutsOf = (alphabet, cut) =>
    LENGTHS.flatMap((length) => {
      const whole = ['🎈🎂', textOf(alphabet, length), '🎂🎉🎈 and more'].join('');
      return AROUND_PAIRS.map((extra) => cut(whole, length, extra));
    });
  const cutAtEnd = (whole, length, extra) => whole.slice(4, 4 + length + extra);
  const cutAtStart = (whole, length, extra) => whole.slice(extra, 4 + length);
  const bytes = Uint8Array.from({ length: 256 }, () => random(256));
  return {
    'slices that end around a pair': cutsOf('abc 123', cutAtEnd),
    'slices that start around a pair': cutsOf('aé中', cutAtStart),
    'joined slices': cutsOf('abc', (...cut) => cutAtEnd(...cut) + cutAtStart(...cut)),
    'flat two-byte text': cutsOf('aé中', (...cut) => [...cutAtEnd(...cut)].join('')),
    'one-byte text': LENGTHS.flatMap((length) =>
      ['abc', 'aé\xff'].flatMap((alphabet) => {
        const text = textOf(alphabet, length + 2);
        return [text, text.slice(1, -1), text + text];
      }),
    ),
    'views at odd offsets': LENGTHS.flatMap((length) =>
      [1, 2, 3, 7].map((offset) => bytes.subarray(offset, offset + length)),
    ),
  };
}
