// What a program can see of a Node stream after `md5Stream` has finished with it.
import { kindOfError } from './scenario.js';

const EVENTS = ['data', 'readable', 'newListener'];

function readAgain(stream) {
  try {
    return stream.read() ?? null;
  } catch (error) {
    return kindOfError(error);
  }
}

/** Call this before the stream is hashed, and call the function that it returns afterwards. */
export function watchState(stream) {
  const listeners = () => EVENTS.map((event) => stream.listenerCount(event));
  const before = listeners();
  return () => ({
    read: readAgain(stream),
    destroyed: stream.destroyed,
    leavesListeners: listeners().some((count, n) => count > before[n]),
  });
}
