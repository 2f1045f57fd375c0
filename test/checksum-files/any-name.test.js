// Exit code 0 means that every listed file was read and matched, whatever the file is called.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds } from '../support/reference.js';
import { sampleOrAll } from '../support/sample.js';
import { ROOT } from '../support/system.js';
import { FILES, FIXTURES } from './fixtures.js';
import { verifies } from './made-up-disk.js';

/** Every word in the reader's constants, so that a new label is tried as soon as it is added. */
function knownWords() {
  const folder = join(ROOT, 'src/checksum-files');
  const source = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n');
  const constants = source.match(/(?<=^const [A-Z_]+\b).*?;$/gms).join(' ');
  const words = constants
    .replace(/\\+\w/g, ' ')
    .toLowerCase()
    .match(/[a-z][a-z0-9]+/g);
  return [
    ...new Set([...words, 'sha1', 'sha256', 'md4', 'xxh128', 'children', 'summation', 'outs']),
  ];
}

const WORDS = knownWords();
const anyName = fc
  .tuple(
    fc.constantFrom('', '', 'sub/'),
    fc.constantFrom(...WORDS),
    fc.boolean(),
    fc.constantFrom('', '', '.txt'),
  )
  .map(
    ([folder, word, isUpper, extension]) =>
      folder + (isUpper ? word.toUpperCase() : word) + extension,
  );

test('the words include the labels', () => {
  expect(WORDS).toEqual(expect.arrayContaining(['version', 'build', 'references', 'md5', 'total']));
});

test.each(sampleOrAll(FIXTURES, 6))('%s fails with any one file damaged or gone', (_, fixture) => {
  expect(verifies(fixture, new Map(Object.entries(FILES)))).toBe(true);
  const names = fc.uniqueArray(anyName, { minLength: 3, maxLength: 3 });
  // Some names stay ordinary, since a list with no entry at all fails anyway.
  const property = fc.property(names, fc.integer({ min: 1, max: 7 }), (drawn, renamed) => {
    const nameFor = new Map(
      Object.keys(FILES).map((name, n) => [name, renamed & (1 << n) ? drawn[n] : name]),
    );
    const list = fixture.replace(/alpha\.tar\.gz|beta_2\.csv|gamma\.zip/g, (name) =>
      nameFor.get(name),
    );
    const intact = Object.entries(FILES).map(([name, content]) => [nameFor.get(name), content]);
    for (const [name] of intact) {
      const others = intact.filter(([other]) => other !== name);
      const outcomes = [others, [...others, [name, 'damaged']]].map((files) =>
        verifies(list, new Map(files)),
      );
      expect(outcomes, `${name} in\n${list}`).toEqual([false, false]);
    }
  });
  holds(property, 150);
});
