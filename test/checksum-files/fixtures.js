// Each file in layouts/ is a list of the same three files. To test another layout, add a file.
import { readdirSync, readFileSync } from 'node:fs';

const folder = new URL('layouts/', import.meta.url);

export const FILES = Object.fromEntries(
  ['alpha.tar.gz', 'beta_2.csv', 'gamma.zip'].map((name, n) => [
    name,
    `file ${name}\n`.repeat(n + 1),
  ]),
);

export const FIXTURES = readdirSync(folder).map((name) => [
  name,
  readFileSync(new URL(name, folder), 'utf8'),
]);
