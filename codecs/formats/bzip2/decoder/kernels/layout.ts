/** The decoder's memory. Pages that a small block does not reach are never touched. */
import { FIRST_FREE_ADDRESS } from '../../../../core/kernel-layout.ts';
import { BLOCK_ROOM, MAX_TABLES } from '../../kernels/layout.ts';

/** How `readSymbols` ends. */
export const BLOCK_ENDED = 0;
export const NEEDS_INPUT = 1;
export const UNKNOWN_CODE = 2;
export const OUT_OF_GROUPS = 3;

/**
 * A Huffman table. QUICK is a u16 for each value of the next QUICK_BITS bits: `symbol << 6 | length`, or 0 for a longer
 * code, an unknown one, or the end of the block. For each length, LIMITS is the first 20-bit value past its codes, and
 * BASES is what turns such a code into an index of SORTED_SYMBOLS.
 */
export const QUICK_BITS = 11;
export const QUICK_SYMBOL_SHIFT = 6;
export const LIMITS = 2 << QUICK_BITS;
export const BASES = LIMITS + 96;
export const SORTED_SYMBOLS = BASES + 96;
export const TABLE_BYTES = SORTED_SYMBOLS + 576;

export const TABLES = FIRST_FREE_ADDRESS;
export const MOVE_TO_FRONT_LIST = TABLES + MAX_TABLES * TABLE_BYTES;
/** A u32 for each byte value. */
export const BYTE_COUNTS = MOVE_TO_FRONT_LIST + 256;
export const SELECTORS = BYTE_COUNTS + 1024;

/** Compressed bytes. It holds the longest block that has no idle steps in its code lengths. */
export const WINDOW = SELECTORS + 32768;
export const WINDOW_BYTES = 3145728;
/** A u16 each. A group that is tried near the end of the window reads up to 133 bytes of the gap before them. */
export const SYMBOLS = WINDOW + WINDOW_BYTES + 256;
export const LAST_COLUMN = SYMBOLS + 2 * BLOCK_ROOM;
/** A u32 for each row: `next row << 8 | byte`. */
export const LINKS = LAST_COLUMN + BLOCK_ROOM;
export const TRAILS = LINKS + 4 * BLOCK_ROOM;
/** The block in its own order, with its runs still collapsed. */
export const UNSORTED = TRAILS + BLOCK_ROOM;
export const OUTPUT = UNSORTED + BLOCK_ROOM;
export const OUTPUT_BYTES = 2097152;
/** The last run of a piece of output may pass OUTPUT_BYTES. */
export const MEMORY_END = OUTPUT + OUTPUT_BYTES + 512;
