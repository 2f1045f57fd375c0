// The constants that the kernels share with the wrapper, mostly addresses in their memories. Both
// AssemblyScript and TypeScript compile this file. It has no imports, so that the bundler inlines them.

/** The first state words (RFC 1321, section 3.3), as signed integers. */
export const A0 = 0x67452301;
export const B0 = 0xefcdab89 | 0;
export const C0 = 0x98badcfe | 0;
export const D0 = 0x10325476;

/** One stream: blocks start at 0, and the four state words follow them, little-endian. */
export const STATE = 0xf000;
export const MEMORY_SIZE = 0xf010;
/**
 * The most bytes or code units that are copied into the kernel at once. That many stay in the
 * first-level cache, and fit below `STATE` even at 3 bytes for each code unit.
 */
export const MAX_SEGMENT_LENGTH = 16384;
/** With more bytes than this waiting, they are compressed before the next segment is copied in. */
export const FLUSH_ABOVE = 4096;

/** Where the loader puts RFC 1321's table T, negated, for a WASM kernel to subtract. */
export const NEGATED_SINES = 0xf040;

/** Many streams: for each lane, the address of its next block and that of its state words. */
export const LANE_TABLE = 0x1000;
export const LANES = 16;

/** A lane's slot holds a window of its message, room for the padding, and its state words. */
export const FIRST_SLOT = 0x10000;
export const WINDOW = 0x4000;
export const SLOT_WORDS = 0x4080;
/** This must not be a multiple of 4,096, or all lanes would compete for the same cache sets. */
export const SLOT_SIZE = 0x40c0;

/**
 * The most short messages in a group. A group uses the slots' memory, since short and long messages
 * are never hashed at the same time.
 */
export const MAX_IN_GROUP = 128;
/** For each message, its length, then the address and the size of its padded blocks. */
export const MESSAGES = 0x3000;
export const MESSAGE_SIZE = 16;
/** For each message, its state words, and in the end its digest. */
export const DIGESTS = 0x3800;
export const ALPHABET = 0x4000;
export const DIGITS = 0x4040;
/** The messages of a group, joined with one separator byte between each two. */
export const JOINED = FIRST_SLOT;
export const JOINED_SIZE = 0x18000;
export const PADDED = JOINED + JOINED_SIZE + 64;
