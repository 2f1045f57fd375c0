// The code that runs inside a worker. It hashes with the same functions as the calling thread, and
// sends back the states.
import { Call } from '../async/call.js';
import type { HashTask, RawPart, Task } from '../async/pump.js';
import type { State } from '../core/state.js';
import { setEngine } from '../engine/choice.js';
import type { EngineName } from '../engine/kernel.js';
import { Semaphore } from '../scheduler/waiting.js';
import { RewrittenError } from '../sources/blob.js';

export type WorkerRequest<S> =
  | { kind: 'ping' }
  | { kind: 'hash'; id: number; engine: EngineName; task: Task<S>; state: State }
  /** A batch of small files. It has a single result, and reports no progress. */
  | { kind: 'batch'; id: number; engine: EngineName; batch: unknown }
  /** The caller is done with the oldest part that it had been sent. */
  | { kind: 'taken'; id: number }
  | { kind: 'stop'; id: number };

export interface Update {
  id: number;
  state?: State;
  /** The parts that were finished since the last update. */
  parts: RawPart[];
  /**
   * Set when the task has ended. An error would lose its properties in a message, so none is sent.
   * The calling thread repeats a failed task, and gets the error itself. It must not repeat parts
   * of a file that was rewritten meanwhile, since they would not fit the parts hashed before.
   */
  outcome?: 'done' | 'failed' | 'rewritten';
  /** The result of a batch that is done. */
  result?: unknown;
}

/**
 * A message from a worker. It holds only plain objects and arrays, since a Firefox extension may
 * read nothing else from a message.
 */
export interface Reply {
  /** This is empty in the answer to a ping. */
  updates: Update[];
}

const PROGRESS_MS = 20;
/** How many finished parts may wait for the calling thread before the worker pauses. */
const MAX_PARTS_AHEAD = 2;

interface Running {
  readonly call: Call;
  /** One permit for each part that the calling thread may still have to take. */
  readonly ahead: Semaphore;
}

function useEngine(name: EngineName): void {
  try {
    setEngine(name);
  } catch {
    setEngine('js');
  }
}

/** Returns the worker's message handler. */
export function serveRequests<S>(
  hash: HashTask<S>,
  send: (reply: Reply) => void,
  hashBatch?: (call: Call, batch: never) => Promise<unknown>,
): (request: WorkerRequest<S>) => void {
  const runningById = new Map<number, Running>();
  const updates = new Map<number, Update>();
  let sentAt = 0;

  // The updates of one scheduler round are sent as one message.
  function updateOf(id: number, state?: State): Update {
    if (updates.size === 0) {
      queueMicrotask(() => {
        send({ updates: Array.from(updates.values()) });
        updates.clear();
        sentAt = Date.now();
      });
    }
    const update = updates.get(id) ?? { id, state, parts: [] };
    updates.set(id, update);
    return update;
  }

  async function run(
    id: number,
    work: (running: Running) => Promise<unknown> | undefined,
    state?: State,
    task?: Task<S>,
  ): Promise<void> {
    const running = { call: new Call(), ahead: new Semaphore(MAX_PARTS_AHEAD) };
    runningById.set(id, running);
    try {
      const result = await work(running);
      Object.assign(updateOf(id, state), { outcome: 'done', result });
    } catch (error) {
      const isFinal = error instanceof RewrittenError && (task?.isPart || task?.partSizes);
      updateOf(id, state).outcome = isFinal ? 'rewritten' : 'failed';
    }
    runningById.delete(id);
  }

  function runTask(
    id: number,
    task: Task<S>,
    state: State,
    { call, ahead }: Running,
  ): Promise<void> {
    return hash(call, task, state, (_, part) => {
      if (Date.now() - sentAt >= PROGRESS_MS) updateOf(id, state);
      if (!part) return undefined;
      updateOf(id, state).parts.push(part);
      return ahead.acquire();
    });
  }

  return (request) => {
    if ('engine' in request) useEngine(request.engine);
    if (request.kind === 'hash') {
      void run(
        request.id,
        (running) => runTask(request.id, request.task, request.state, running),
        request.state,
        request.task,
      );
    } else if (request.kind === 'batch') {
      void run(request.id, ({ call }) => hashBatch?.(call, request.batch as never));
    } else if (request.kind === 'stop') {
      runningById.get(request.id)?.call.fail('stopped');
    } else if (request.kind === 'taken') {
      runningById.get(request.id)?.ahead.release();
    } else {
      send({ updates: [] });
    }
  };
}
