/** The encoder's memory. Pages that a small block does not reach are never touched. */
import { FIRST_FREE_ADDRESS } from '../../../../core/kernel-layout.ts';
import { BLOCK_ROOM, MAX_ALPHABET, MAX_TABLES } from '../../kernels/layout.ts';

/** The longest run that one count covers. A count could reach 255, but bzip2 stops at 251, and so do we. */
export const LONGEST_RUN_BYTES = 255;
/** Fills the last group. It costs no bits. */
export const FILLER_SYMBOL = MAX_ALPHABET;
export const TABLE_SLOTS = 264;
/** The costs of a symbol in all tables make one vector. */
export const COST_LANES = 8;

/** A u32 for each byte value: how often the block has it. */
export const BYTE_COUNTS = FIRST_FREE_ADDRESS;
export const MOVE_TO_FRONT_LIST = BYTE_COUNTS + 1024;
/** By table and symbol, a u32 each. A code is `bits << 8 | length`. */
export const SYMBOL_COUNTS = MOVE_TO_FRONT_LIST + 256;
export const CODES = SYMBOL_COUNTS + 4 * MAX_TABLES * TABLE_SLOTS;
/** By symbol and table, a u16 each. */
export const COSTS = CODES + 4 * MAX_TABLES * TABLE_SLOTS;
/** A byte for each group. */
export const SELECTORS = COSTS + 2 * COST_LANES * TABLE_SLOTS;

export const INPUT = SELECTORS + 20480;
export const INPUT_BYTES = 65536;
/** The block with its runs collapsed, twice over so that every rotation lies in one piece. */
export const BLOCK = INPUT + INPUT_BYTES + 512;
export const LAST_COLUMN = BLOCK + 2 * BLOCK_ROOM;
/** An i32 for each byte of the block. */
export const SUFFIXES = LAST_COLUMN + BLOCK_ROOM;
/** Each level of the sort takes 16 bytes for each of its symbols at most, and has half as many as the last at most. */
export const SORT_SCRATCH = SUFFIXES + 4 * BLOCK_ROOM;
export const MEMORY_END = SORT_SCRATCH + 16 * BLOCK_ROOM;

/** These take the place of the sort's arrays once it is over. A symbol is a u16, and its code has 17 bits at most. */
export const SYMBOLS = SUFFIXES;
export const OUTPUT = SORT_SCRATCH;
