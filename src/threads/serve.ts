// A worker's side: it runs the same loops as the calling thread, and reports their states.
import { Call } from '../async/call.js';
import type { HashTask, Task } from '../async/task.js';
import type { State } from '../core/state.js';
import { setEngine } from '../engine/choice.js';
import type { EngineName } from '../engine/kernel.js';
import type { Order, Report, Update } from './messages.js';

const PROGRESS_MS = 20;

function useEngine(name: EngineName): void {
  try {
    setEngine(name);
  } catch {
    setEngine('js');
  }
}

/** Returns the handler of a thread's orders. */
export function serveOrders<S>(
  hash: HashTask<S>,
  send: (report: Report) => void,
): (order: Order<S>) => void {
  const calls = new Map<number, Call>();
  const updates = new Map<number, Update>();
  let sentAt = 0;

  // One message carries all that a round has brought.
  function report(update: Update): void {
    if (updates.size === 0) {
      queueMicrotask(() => {
        send({ updates: Array.from(updates.values()) });
        updates.clear();
        sentAt = Date.now();
      });
    }
    updates.set(update.id, update);
  }

  async function run(id: number, task: Task<S>, state: State): Promise<void> {
    const call = new Call();
    calls.set(id, call);
    const advanced = (): void => {
      if (Date.now() - sentAt >= PROGRESS_MS) report({ id, state });
    };
    const outcome = await hash(call, task, state, advanced).then(
      () => 'done' as const,
      () => 'failed' as const,
    );
    calls.delete(id);
    report({ id, state, outcome });
  }

  return (order) => {
    if (order.kind === 'hash') {
      useEngine(order.engine);
      void run(order.id, order.task, order.state);
    } else if (order.kind === 'stop') {
      calls.get(order.id)?.fail('stopped');
    } else {
      send({ updates: [] });
    }
  };
}
