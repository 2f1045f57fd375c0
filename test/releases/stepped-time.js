// A clock that moves only while the process has nothing else to do. Work takes no time on it, so it
// counts exactly the time that a call spends waiting for timers, however busy the machine is.
// Nothing else may keep the process alive meanwhile, as a listening server would.
import { once } from 'node:events';
import { mock } from 'node:test';
import { kindOfError } from './scenario.js';

const STEP_MS = 10;
/** A call that has not settled after this long is taken to hang. */
const PATIENCE_MS = 5000;

/** Node emits `beforeExit` when no work is left, but only if there was some since the last time. */
function untilIdle() {
  setImmediate(() => {});
  return once(process, 'beforeExit');
}

/** Runs `task` with the timers and `Date` on the stepped clock. */
export async function withSteppedTime(task) {
  mock.timers.enable({ apis: ['setTimeout', 'setInterval', 'Date'] });
  try {
    return await task();
  } finally {
    mock.timers.reset();
  }
}

/** Steps the clock until `isDone` or until patience runs out, and returns the time that passed. */
export async function passTime(isDone = () => false) {
  let passed = 0;
  for (await untilIdle(); !isDone() && passed < PATIENCE_MS; await untilIdle()) {
    mock.timers.tick(STEP_MS);
    passed += STEP_MS;
  }
  return passed;
}

/** The promise's value or the kind of its error, and how long it took to settle. */
export async function timedOutcomeOf(promise) {
  let outcome;
  promise.catch(kindOfError).then((value) => {
    outcome = value;
  });
  const waitedMs = await passTime(() => outcome !== undefined);
  return { outcome: outcome ?? 'never settles', waitedMs };
}
