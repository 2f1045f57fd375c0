/** The global object, or an empty one where the engine hides it, as mini programs do. */
export const globals = (): Partial<typeof globalThis> =>
  (typeof globalThis === 'object' && globalThis) || (typeof self === 'object' && self) || {};
