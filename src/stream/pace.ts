// Gives the thread back. Jobs that run at once split a turn, so together they hold it no longer.

const TURN_MS = 8;

let turnEnds = 0;
let waiting = 0;

const now = (): number => (typeof performance === 'object' ? performance : Date).now();

// Background tabs slow timers down, so they come last. A port left open would keep a process alive.
function nextTask(run: () => void): void {
  // Read off the global, or bundlers would add a polyfill.
  const { setImmediate: immediately } = globalThis as { setImmediate?: (run: () => void) => void };
  if (immediately) {
    immediately(run);
  } else if (typeof MessageChannel === 'function') {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      run();
    };
    port2.postMessage(0);
  } else {
    setTimeout(run);
  }
}

export function turnIsOver(): boolean {
  return now() >= turnEnds;
}

/** Each caller waits on a task of its own: on an edge platform, another request's may never run. */
export function giveWay(): Promise<void> {
  waiting++;
  return new Promise((resolve) => {
    nextTask(() => {
      turnEnds = now() + TURN_MS / waiting--;
      resolve();
    });
  });
}
