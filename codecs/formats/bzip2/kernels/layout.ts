/** Numbers of the format that both TypeScript and the kernels need. */

/** A block holds at most this many bytes, counted after its runs are collapsed, for each step of the level. */
export const BLOCK_BYTES_PER_LEVEL = 100000;
export const MAX_BLOCK_BYTES = 9 * BLOCK_BYTES_PER_LEVEL;
/** This many equal bytes are followed by a count of further ones. */
export const RUN_PREFIX_BYTES = 4;
/** The symbols that one selector governs. */
export const GROUP_SYMBOLS = 50;
export const MAX_TABLES = 6;
/** RUNA and RUNB are 0 and 1. Symbol `n` above them is place `n - 1` of the move-to-front list; the last ends the block. */
export const RUN_B = 1;
export const MAX_ALPHABET = 258;
export const MAX_CODE_BITS = 20;
/** Room for a block's bytes, or its symbols, and for vector loads and stores that pass their end. */
export const BLOCK_ROOM = MAX_BLOCK_BYTES + 4096;
