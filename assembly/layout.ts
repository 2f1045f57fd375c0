// Where things lie in the kernels' memories. Both AssemblyScript and TypeScript compile this file.

/** One stream: blocks start at 0, and the four state words follow them, little-endian. */
export const STATE = 0xf000;
export const MEMORY_SIZE = 0xf010;

/** Where the loader puts RFC 1321's table T, negated, for a WASM kernel to subtract. */
export const NEGATED_SINES = 0xf040;
