// Taking over a stream is a guess that its consumer has left. If that consumer comes back, it must
// fail, and not see a short stream that ends normally.
import { type Adapter, hasPuller, type NodeStream } from './libraries.js';
import { beforeCalls } from './wrap-method.js';

type Listener = (error: Error) => void;

const ITERATOR_FRAME = /streams\/readable|createAsyncIterator/;

export const takenError = (): TypeError =>
  new TypeError(
    'md5Stream() has read this stream on, since its other consumer seemed to have stopped. ' +
      'To hash a stream while you consume it, use md5Transform(hasher) from md5-turbo/node.',
  );

/** Node's iterator skips `read` on a destroyed stream. Only the stack tells it from other code. */
function hideDestroyedFromIterator(stream: NodeStream): void {
  const inherited = Object.getPrototypeOf(stream);
  Object.defineProperty(stream, 'destroyed', {
    configurable: true,
    get: () =>
      Reflect.get(inherited, 'destroyed', stream) &&
      !ITERATOR_FRAME.test(new Error().stack?.split('\n')[2] ?? ''),
    set: (value) => Reflect.set(inherited, 'destroyed', value, stream),
  });
}

/** The iterator of readable-stream 3 never reads after the end, so its listener gets the error. */
function failOldIterator(stream: NodeStream): void {
  const named = (event: string, name: string): Listener[] =>
    (stream.listeners(event) as Listener[]).filter((listener) => listener.name === name);
  if (named('readable', 'bound onReadable').length > 0)
    named('error', 'onerror').pop()?.(takenError());
}

/** From now on, a read by any other consumer calls `onTrip` and throws. */
export function setTripwire(adapter: Adapter, isOwnRead: () => boolean, onTrip: () => void): void {
  const { stream } = adapter;
  beforeCalls(stream, 'read', (size) => {
    if (size === 0 || isOwnRead() || adapter.readsItself?.()) return;
    onTrip();
    throw takenError();
  });
  if (!hasPuller(adapter)) return;
  hideDestroyedFromIterator(stream);
  failOldIterator(stream);
}
