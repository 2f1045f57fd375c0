import { test } from 'vitest';
import { expectMatrixToHold } from './matrix/judge.js';

test('every source, consumer, order and ending gives the digest and a whole copy, or rejects', () => {
  expectMatrixToHold(process.execPath);
}, 300_000);
