import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseChecksums } from 'md5-turbo/lists';
import { expect, test } from 'vitest';
import { GnuReader } from '../../src/checksum-files/formats/gnu-line.ts';
import { Parser } from '../../src/checksum-files/parser.ts';
import { LineSplitter } from '../../src/checksum-files/text/lines.ts';
import { utf8 } from '../support/command.js';
import { ABC, anyBytes, holds, MIB, reference, referenceParts } from '../support/reference.js';
import { LAYOUTS } from './writers.js';

const word = fc.stringMatching(/^[g-zé中_][a-zà0-9]{0,6}$/);
const fileName = fc
  .tuple(
    fc.array(word, { minLength: 1, maxLength: 3 }),
    fc.constantFrom('-', '/', ' '),
    fc.constantFrom('txt', 'tar.gz', '7z'),
  )
  .map(([words, gap, extension]) => `${words.join(gap)}.${extension}`);
const files = fc.uniqueArray(fc.record({ name: fileName, content: fc.string({ minLength: 1 }) }), {
  minLength: 1,
  maxLength: 4,
  selector: ({ content }) => content,
});
const encoders = [
  (text) => text,
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => new Uint8Array(Buffer.from(`\ufeff${text}`, 'utf16le').swap16()).buffer,
];

test.each(Object.keys(LAYOUTS))('any files come back from the layout %s', (layout) =>
  holds(
    fc.property(files, fc.constantFrom(...encoders), (listed, encode) => {
      const digestOf = (content) =>
        /ETags/.test(layout) ? referenceParts(Buffer.from(content), MIB).etag : reference(content);
      expect(parseChecksums(encode(LAYOUTS[layout](listed))).entries).toEqual(
        listed.map(({ name, content }) => ({ name, digest: digestOf(content) })),
      );
    }),
    40,
  ),
);

test.each(Object.keys(LAYOUTS))('equal files are each listed in the layout %s', (layout) => {
  const names = ['a.txt', 'b.txt', 'c.txt'];
  const { entries } = parseChecksums(
    LAYOUTS[layout](names.map((name) => ({ name, content: 'abc' }))),
  );
  expect(entries.map(({ name }) => name)).toEqual(names);
});

test('the stored list of version 1 is read whole', () => {
  const { entries, skipped } = parseChecksums(
    readFileSync(new URL('../fixtures/list-version-1.md5', import.meta.url)),
  );
  expect([entries.length, skipped]).toEqual([6, []]);
});

test.each([ABC, `md5:${ABC}\n`, `MD5 = ${ABC.toUpperCase()}\r\n`, reference('abc', 'base64')])(
  '%j is a digest without a name',
  (list) =>
    expect(parseChecksums(list)).toStrictEqual({
      entries: [{ name: undefined, digest: ABC }],
      skipped: [],
    }),
);

test('titles and remarks are skipped by number, and comments are not', () => {
  const list = `Release of build ${ABC}\n# made today\n\n${ABC}  2024 report.pdf\n${ABC} was the digest of it before\nThanks\n`;
  expect(parseChecksums(list)).toEqual({
    entries: [{ name: '2024 report.pdf', digest: ABC }],
    skipped: [1, 5, 6],
  });
});

test('a digest that lost its leading zero gets it back', () => {
  expect(parseChecksums(`${reference('a').slice(1)}  a.txt`).entries).toEqual([
    { name: 'a.txt', digest: reference('a') },
  ]);
});

test('a name that is not UTF-8 is read as Windows-1252', () => {
  expect(parseChecksums(Buffer.from(`${ABC}  caf\xe9 \x80`, 'latin1')).entries[0].name).toBe(
    'café €',
  );
});

test('what is neither text nor bytes is refused', () => {
  expect(() => parseChecksums(new Blob([ABC]))).toThrow(
    /parseChecksums\(\) takes a string or bytes/,
  );
});

test('a list of CR line ends may be longer than any line', () => {
  expect(parseChecksums(`${ABC}  notes.txt\r`.repeat(60_000)).entries).toHaveLength(60_000);
});

test('findings are the same however the bytes are cut', () =>
  holds(
    fc.property(
      files,
      fc.constantFrom(...Object.values(LAYOUTS)),
      fc.constantFrom('utf8', 'utf16le'),
      fc.integer({ min: 1, max: 9 }),
      (listed, layout, encoding, size) => {
        const bytes = Buffer.from(`\ufeff${layout(listed)}`, encoding);
        const reader = new Parser({});
        const found = [];
        for (let at = 0; at < bytes.length; at += size) {
          found.push(...reader.read(bytes.subarray(at, at + size), at + size >= bytes.length));
        }
        expect(JSON.stringify(found)).toBe(JSON.stringify(new Parser({}).read(bytes, true)));
        expect(found.filter(({ digest }) => digest)).toHaveLength(listed.length);
      },
    ),
  ));

test('no line that is neither empty nor a comment is lost in silence', () => {
  const piece = fc.constantFrom(
    ABC,
    'a.txt',
    ' ',
    '  ',
    '\t',
    ',',
    '=',
    '"',
    '(',
    ')',
    'MD5',
    '12',
    'é',
  );
  holds(
    fc.property(fc.array(piece, { minLength: 1, maxLength: 8 }), (pieces) => {
      const { entries, skipped } = parseChecksums(pieces.join(''));
      expect(entries.length + skipped.length).toBe(1);
    }),
    2000,
  );
});

test('lines are the same however the bytes are cut and encoded', () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom(...'a \ré中🐜') }), { minLength: 1 });
  const encoders = [(text) => Buffer.from(text), (text) => Buffer.from(`\ufeff${text}`, 'utf16le')];
  holds(
    fc.property(
      lines,
      fc.constantFrom(...encoders),
      fc.integer({ min: 1, max: 9 }),
      (written, encode, size) => {
        const bytes = encode(`${written.join('\n')}\n`);
        const splitter = new LineSplitter();
        const found = [];
        for (let at = 0; at < bytes.length; at += size) {
          found.push(...splitter.push(bytes.subarray(at, at + size), at + size >= bytes.length));
        }
        expect(found).toEqual(written.map(utf8));
      },
    ),
  );
});

test('any name comes back from its line, and noise is never an entry', () =>
  holds(
    fc.property(anyBytes(40), fc.boolean(), (bytes, tagged) => {
      const noise = Buffer.from(bytes).toString('latin1');
      const name = `n${noise.replaceAll('\0', '')}`;
      const written = name.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
      const parser = new GnuReader();
      expect(parser.read(tagged ? `\\MD5 (${written}) = ${ABC}` : `\\${ABC}  ${written}`)).toEqual({
        digest: ABC,
        name,
      });
      expect(parseChecksums(bytes).entries).toEqual([]);
    }),
  ));
