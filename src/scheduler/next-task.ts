// How to get back to the event loop, in runtimes where the usual ways are missing, faked or refused.
import { globals } from '../core/globals.js';

type Timer = (run: () => void) => unknown;

/** On these a request may not wait for a task or promise of another, and Next.js refuses channels. */
export const isEdge = (): boolean => 'EdgeRuntime' in globals() || 'WebSocketPair' in globals();

/** Jest and Vitest mark the timers that they fake, which may never fire. */
const isReal = (timer: unknown): timer is Timer =>
  typeof timer === 'function' && !('clock' in timer || '_isMockFunction' in timer);

/** The `MessageChannel` that has been seen to deliver. Tests put stubs in its place. */
let proven: unknown;

/** Tells how far the message, and so the call of `run`, can be relied on. */
function postToSelf(run: () => void): 'sure' | 'likely' | 'refused' {
  // Not named as a global, which Next.js would warn of.
  const { MessageChannel: Channel } = globals();
  try {
    if (!Channel || isEdge()) return 'refused';
    // A new one each time. An open port keeps a process alive, and Node empties one in a single task.
    const { port1, port2 } = new Channel();
    if (!port1.close) return 'refused';
    port1.onmessage = (): void => {
      port1.close();
      proven = Channel;
      run();
    };
    port2.postMessage(0);
    return proven === Channel ? 'sure' : 'likely';
  } catch {
    return 'refused';
  }
}

/** A channel comes first: tests do not fake it, and background tabs do not slow it down. */
export function nextTask(task: () => void): void {
  let hasRun = false;
  const run = (): void => {
    if (hasRun) return;
    hasRun = true;
    task();
  };
  const host = globals();
  // These two deliver one message after another without a look at their timers.
  if (('Deno' in host || 'Bun' in host) && isReal(host.setImmediate)) {
    host.setImmediate(run);
    return;
  }
  const delivery = postToSelf(run);
  if (delivery === 'sure') return;
  if (typeof setTimeout === 'function' && isReal(setTimeout)) setTimeout(run);
  else if (delivery === 'refused') void Promise.resolve().then(run);
}

/** Runs `task` when no microtask is left. In Node that takes a tenth of the time of a new task. */
export function afterMicrotasks(task: () => void): void {
  const nextTick = globals().process?.nextTick;
  if (isReal(nextTick)) void Promise.resolve().then(() => nextTick(task));
  else nextTask(task);
}
