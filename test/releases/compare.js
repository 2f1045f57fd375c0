// Decides which results of the working tree fail the tier.
import { isDeepStrictEqual } from 'node:util';

const isFault = ({ isRight, isTolerable }) => isRight === false && !isTolerable;
const isRegression = ({ before, after }) =>
  Boolean(before.isRight && !after.isRight) || (!isFault(before) && isFault(after));

function excuses(entry, difference) {
  const { name, field, before, after } = difference;
  if (!entry.scenarios.test(name) || !entry.fields.includes(field)) return false;
  if (isRegression(difference)) return false;
  if (entry.when) return entry.when(before.observed, after.observed);
  return before.isRight === false && !isFault(after);
}

/** One difference for each field that has changed. */
const differencesIn = (name, before, after) =>
  Object.keys({ ...before.observed, ...after.observed })
    .filter((field) => !isDeepStrictEqual(before.observed[field], after.observed[field]))
    .map((field) => ({ name, field, before, after }));

function describe(difference) {
  const { name, field, before, after } = difference;
  const [old, now] = [before, after].map(({ observed }) => JSON.stringify(observed[field]));
  return `${isRegression(difference) ? 'regression' : 'difference'} in ${name}: ${field} was ${old}, and is ${now}`;
}

/** The first two arguments map the names of scenarios to results. Returns one line for each fault. */
export function faultsOf(release, workingTree, accepted) {
  const names = Object.keys(release);
  const differences = names
    .filter((name) => name in workingTree)
    .flatMap((name) => differencesIn(name, release[name], workingTree[name]));
  const unexplained = differences.filter((each) => !accepted.some((entry) => excuses(entry, each)));
  const unused = accepted.filter((entry) => !differences.some((each) => excuses(entry, each)));
  return [
    ...names.filter((name) => !(name in workingTree)).map((name) => `${name} is gone`),
    ...unexplained.map(describe),
    ...unused.map(({ reason }) => `this accepted difference no longer occurs: ${reason}`),
  ];
}

/** One line for each result that the outside reference rejects, whatever the releases gave. */
export const wrongResultsOf = (results) =>
  Object.entries(results)
    .filter(([, result]) => isFault(result))
    .map(([name, { observed }]) => `${name}: ${JSON.stringify(observed)}`);
