// Wraps one method of one object, for as long as a call needs to see it.

export type Undo = () => void;
type Method = (...args: unknown[]) => unknown;

/** Replaces the method, if the object has it. `callOriginal` passes the call on unchanged. */
export function wrapMethod(
  target: object,
  name: PropertyKey,
  replacement: (args: unknown[], callOriginal: () => unknown) => unknown,
): Undo {
  const original = Reflect.get(target, name) as Method | undefined;
  const before = Object.getOwnPropertyDescriptor(target, name);
  let isUndone = false;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const callOriginal = (): unknown => original?.apply(this, args);
    return isUndone ? callOriginal() : replacement(args, callOriginal);
  }
  if (typeof original === 'function') {
    Object.defineProperty(target, name, { value: wrapper, writable: true, configurable: true });
  }
  return () => {
    isUndone = true;
    // Code that has wrapped the method since still calls through this wrapper, so it has to stay.
    if (Reflect.get(target, name) !== wrapper) return;
    if (before) Object.defineProperty(target, name, before);
    else Reflect.deleteProperty(target, name);
  };
}

/** Shows `listener` the arguments of each call, before the method runs. */
export function beforeCalls(target: object, name: PropertyKey, listener: Method): Undo {
  return wrapMethod(target, name, (args, callOriginal) => {
    listener(args[0], args[1]);
    return callOriginal();
  });
}

/** Shows `listener` the result of each call. */
export function afterCalls(target: object, name: PropertyKey, listener: Method): Undo {
  return wrapMethod(target, name, (_, callOriginal) => {
    const result = callOriginal();
    listener(result);
    return result;
  });
}
