export type Undo = () => void;

/** Has `before` see each call of one object's method, if it has that method, until it is undone. */
export function watchCalls(
  target: object,
  name: string,
  before: (first: unknown, second: unknown) => void,
  after?: (result: unknown) => void,
): Undo {
  const methods = target as Record<string, ((...args: unknown[]) => unknown) | undefined>;
  const original = methods[name];
  const wasOwn = Object.getOwnPropertyDescriptor(target, name) !== undefined;
  let isUndone = false;
  function watched(this: unknown, ...args: unknown[]): unknown {
    if (!isUndone) before(args[0], args[1]);
    const result = original?.apply(this, args);
    if (!isUndone) after?.(result);
    return result;
  }
  if (typeof original === 'function') methods[name] = watched;
  return () => {
    isUndone = true;
    // Whoever has wrapped it since still calls through it.
    if (methods[name] !== watched) return;
    if (wasOwn) methods[name] = original;
    else delete methods[name];
  };
}
