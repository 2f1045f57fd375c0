// The rules by which the tier fails, on made-up results.
import { expect, test } from 'vitest';
import { faultsOf, wrongResultsOf } from './compare.js';

const RIGHT = { isRight: true };
const WRONG = { isRight: false };
const REFUSED = { isRight: false, isTolerable: true };

const result = (exit, verdict, notes = 0) => ({ a: { observed: { exit, notes }, ...verdict } });
const correction = { scenarios: /a/, fields: ['exit'], reason: 'It was wrong.' };
const oneMoreNote = {
  scenarios: /a/,
  fields: ['notes'],
  when: (before, after) => after.notes === before.notes + 1,
  reason: 'There is a new note.',
};
const anyExit = { ...correction, when: () => true };

test.each([
  ['equal results pass', result(0), result(0), [], 0],
  ['a difference fails', result(0), result(1), [], 1],
  ['a scenario that is gone fails', result(0), {}, [], 1],
  ['a correction fails until it is accepted', result(0, WRONG), result(1, RIGHT), [], 1],
  ['an accepted correction passes', result(0, WRONG), result(1, RIGHT), [correction], 0],
  ['a refusal can correct a wrong result', result(0, WRONG), result(1, REFUSED), [correction], 0],
  ['a correction needs a reference', result(0), result(1), [correction], 2],
  ['a correction has to correct', result(0, WRONG), result(1, WRONG), [correction], 2],
  ['an entry excuses no other field', result(0, WRONG), result(1, RIGHT, 1), [correction], 1],
  ['two entries add up', result(0, WRONG), result(1, RIGHT, 1), [correction, oneMoreNote], 0],
  ['a change that `when` allows passes', result(0, RIGHT), result(0, RIGHT, 1), [oneMoreNote], 0],
  ['any other change fails', result(0, RIGHT), result(0, RIGHT, 2), [oneMoreNote], 2],
  ['a right result may not become wrong', result(0, RIGHT), result(1, WRONG), [anyExit], 2],
  ['a right result may not become a refusal', result(0, RIGHT), result(1, REFUSED), [anyExit], 2],
  ['a refusal may not become wrong', result(1, REFUSED), result(0, WRONG), [anyExit], 2],
  ['an entry that matches nothing fails', result(0), result(0), [correction], 1],
])('%s', (_, release, workingTree, accepted, faults) => {
  expect(faultsOf(release, workingTree, accepted)).toHaveLength(faults);
});

test('only a result that is neither right nor tolerable counts as wrong', () => {
  const counts = [RIGHT, REFUSED, {}, WRONG].map((each) => wrongResultsOf(result(0, each)).length);
  expect(counts).toEqual([0, 0, 0, 1]);
});
