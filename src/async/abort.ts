// One listener on each signal, however many calls share it: Node warns of a leak from the eleventh.

type Stop = (reason: unknown) => void;

interface Watch {
  readonly stops: Set<Stop>;
  onAbort(): void;
}

const watches = /* @__PURE__ */ new WeakMap<AbortSignal, Watch>();

/** Signals from before 2022 carry no reason. */
function reasonOf({ reason }: AbortSignal): unknown {
  if (reason !== undefined) return reason;
  return Object.assign(new Error('The hash was aborted.'), { name: 'AbortError' });
}

function startWatch(signal: AbortSignal): Watch {
  const stops = new Set<Stop>();
  const onAbort = (): void => {
    for (const stop of Array.from(stops)) stop(reasonOf(signal));
  };
  signal.addEventListener('abort', onAbort);
  watches.set(signal, { stops, onAbort });
  return { stops, onAbort };
}

export function watchSignal(signal: AbortSignal, stop: Stop): void {
  if (signal.aborted) stop(reasonOf(signal));
  else (watches.get(signal) ?? startWatch(signal)).stops.add(stop);
}

export function unwatchSignal(signal: AbortSignal, stop: Stop): void {
  const watch = watches.get(signal);
  if (!watch?.stops.delete(stop) || watch.stops.size > 0) return;
  watches.delete(signal);
  signal.removeEventListener('abort', watch.onAbort);
}
