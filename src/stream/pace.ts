// Gives the thread back. The clock is the thread's, so many jobs together hold it no longer than one.

const TURN_MS = 8;

let turnEnds = 0;
let nextTurn: Promise<void> | undefined;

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

/** Others may use up the turn that this waits for: call it `while (turnIsOver())`. */
export function giveWay(): Promise<void> {
  nextTurn ??= new Promise((resolve) => {
    nextTask(() => {
      nextTurn = undefined;
      turnEnds = now() + TURN_MS;
      resolve();
    });
  });
  return nextTurn;
}
