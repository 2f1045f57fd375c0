import { test } from 'vitest';
import { expectHotDigestsToHold } from '../support/hot.js';

test('digests are the same before, while and after the optimising compilers take over', () => {
  expectHotDigestsToHold(process.execPath);
});
