// Yields to the event loop, also in runtimes where the usual ways are missing, faked or refused.
import { globals } from '../core/globals.js';

type Timer = (run: () => void) => unknown;

/**
 * Whether this is an edge runtime. There, one request may not wait for another's promise, and
 * Next.js has no `MessageChannel`.
 */
export const isEdge = (): boolean => 'EdgeRuntime' in globals() || 'WebSocketPair' in globals();

/** Jest, Vitest and `node:test` mark the timers that they fake, which may never fire. */
const isReal = (timer: unknown): timer is Timer =>
  typeof timer === 'function' &&
  !('clock' in timer || '_isMockFunction' in timer || (timer as { mock?: unknown }).mock);

/** The `MessageChannel` class that has delivered a message. Tests may replace it with a stub. */
let workingChannel: unknown;
/** A browser's channel is kept, since Firefox takes long to make one. */
let keptChannel: { readonly Channel: unknown; post(run: () => void): void } | undefined;

/** Throws where channels are refused, or cannot be closed. */
function openChannel(Channel: typeof MessageChannel): (run: () => void) => void {
  const { port1, port2 } = new Channel();
  const close = port1.close.bind(port1);
  // Only a browser's channel is kept. On a server an open port keeps the process alive, and Node
  // delivers all the messages of one port in a single task, which would not yield.
  const isKept = !('unref' in port1 || 'Deno' in globals());
  const waiting: (() => void)[] = [];
  const onMessage = (): void => {
    if (!isKept) close();
    workingChannel = Channel;
    waiting.shift()?.();
  };
  // For `onmessage`, Node 24 builds a `MessageEvent`, and loads its whole HTTP client to do so.
  const emitter = port1 as { on?(name: 'message', listener: () => void): unknown };
  if (!isKept && emitter.on) emitter.on('message', onMessage);
  else port1.onmessage = onMessage;
  const post = (run: () => void): void => {
    waiting.push(run);
    port2.postMessage(0);
  };
  if (isKept) keptChannel = { Channel, post };
  return post;
}

/**
 * Returns whether the message can be relied on. A new kind of channel may be a test's stub. A
 * browser's may be slow, since WebKit sends its messages through the process that reads files.
 */
function postToSelf(run: () => void): 'reliable' | 'posted' | 'refused' {
  // The class is read from `globals()`, since Next.js warns about code that names it directly.
  const { MessageChannel: Channel } = globals();
  try {
    if (!Channel || isEdge()) return 'refused';
    (keptChannel?.Channel === Channel ? keptChannel.post : openChannel(Channel))(run);
    return workingChannel === Channel && keptChannel?.Channel !== Channel ? 'reliable' : 'posted';
  } catch {
    return 'refused';
  }
}

/**
 * Returns a server's own `setImmediate`, which is better than a channel there. Node loads a dozen
 * modules for its first channel, and Deno and Bun run no timers between two messages.
 */
function nativeImmediate(): Timer | undefined {
  const host = globals();
  const timer = host.setImmediate;
  if (!isReal(timer)) return undefined;
  // Polyfills, stubs and the mock of `node:test` lack the form that `util.promisify` looks for.
  const isNative =
    'Deno' in host || 'Bun' in host || Symbol.for('nodejs.util.promisify.custom') in timer;
  return isNative && !isEdge() ? timer : undefined;
}

/**
 * Runs `task` after the event loop has run. Without a native `setImmediate` it uses a channel, since
 * tests do not fake that and background tabs do not slow it down. A timer races an unreliable one.
 */
export function nextTask(task: () => void): void {
  const immediate = nativeImmediate();
  if (immediate) {
    immediate(task);
    return;
  }
  let hasRun = false;
  let timeout: ReturnType<typeof setTimeout> | undefined;
  const run = (): void => {
    if (hasRun) return;
    hasRun = true;
    if (timeout !== undefined) globals().clearTimeout?.(timeout);
    task();
  };
  const delivery = postToSelf(run);
  if (delivery === 'reliable') return;
  if (typeof setTimeout === 'function' && isReal(setTimeout)) timeout = setTimeout(run);
  else if (delivery === 'refused') void Promise.resolve().then(run);
}

/** Runs `task` when no microtask is left. In Node that takes a tenth of the time of a new task. */
export function afterMicrotasks(task: () => void): void {
  const nextTick = globals().process?.nextTick;
  if (isReal(nextTick)) void Promise.resolve().then(() => nextTick(task));
  else nextTask(task);
}
