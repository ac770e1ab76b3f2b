import { CRC32_WORKSPACE_BYTES } from '../../../checksums/kernels/layout.ts';
import { FIRST_FREE_ADDRESS } from '../../../core/kernel-layout.ts';

export const WINDOW_BYTES = 32768;
export const MAX_CODE_BITS = 15;
export const MAX_SYMBOLS = 288;

/**
 * A table entry has 32 bits. Bits 0 to 7 count the code and its extra bits together, so that a shift by the whole entry
 * consumes both. Bits 8 to 11 count the code alone. Then come four flags, and a 16-bit value: a literal, or the base
 * that the extra bits add to. With no flag, the entry is a length or a distance.
 */
export const CODE_BITS_SHIFT = 8;
export const VALUE_SHIFT = 16;
export const IS_LITERAL = 0x1000;
export const IS_END_OF_BLOCK = 0x2000;
/** The value is the reserved symbol, or 0 for bits that are no code at all. */
export const IS_INVALID = 0x4000;
/** The code is longer than the table's index. The value is where its subtable starts, and bits 0 to 7 are its mask. */
export const IS_SUBTABLE = 0x8000;
/** Deflate64's length with 16 extra bits. It borrows two flags at which the quick loop stops, so it costs that nothing. */
export const IS_LONG_LENGTH = IS_END_OF_BLOCK | IS_INVALID;

export const LITERAL_INDEX_BITS = 11;
export const DISTANCE_INDEX_BITS = 9;
export const CODE_LENGTH_INDEX_BITS = 7;

/** Why `decode` or `record` stopped. For a fault, the position is the token's start and the token is in TOKENS. */
export const END_OF_BLOCK = 1;
export const NEEDS_INPUT = 2;
export const NEEDS_ROOM = 3;
export const BAD_LITERAL_CODE = 4;
export const BAD_DISTANCE_CODE = 5;
export const DISTANCE_TOO_FAR = 6;
export const PASSED_REACH = 7;

/** 32-bit words that carry a block's progress between calls. */
export const INPUT_BIT = FIRST_FREE_ADDRESS;
export const OUTPUT_ADDRESS = INPUT_BIT + 4;
export const TOKEN_COUNT = OUTPUT_ADDRESS + 4;

/** Scratch for building a table: a 32-bit word for each code length. */
export const NEXT_CODES = INPUT_BIT + 64;
/** A byte for each symbol: both alphabets of a block, one after the other. */
export const CODE_LENGTHS = NEXT_CODES + 64;

/** Each symbol's entry, as if its code had no bits. */
export const LITERAL_SYMBOLS = CODE_LENGTHS + 512;
export const DISTANCE_SYMBOLS = LITERAL_SYMBOLS + 4 * MAX_SYMBOLS;
export const CODE_LENGTH_SYMBOLS = DISTANCE_SYMBOLS + 4 * 32;

/** Each table has room for one subtable per symbol. */
export const CODE_LENGTH_TABLE = CODE_LENGTH_SYMBOLS + 4 * 32;
export const LITERAL_TABLE = CODE_LENGTH_TABLE + (4 << CODE_LENGTH_INDEX_BITS);
export const DISTANCE_TABLE =
  LITERAL_TABLE + (4 << LITERAL_INDEX_BITS) + MAX_SYMBOLS * (4 << (MAX_CODE_BITS - LITERAL_INDEX_BITS));
export const CRC_WORKSPACE =
  DISTANCE_TABLE + (4 << DISTANCE_INDEX_BITS) + 32 * (4 << (MAX_CODE_BITS - DISTANCE_INDEX_BITS));

/** A token is four 32-bit words: the first code's entry, the length, the distance's entry and the distance. */
export const TOKENS = CRC_WORKSPACE + CRC32_WORKSPACE_BYTES;
export const TOKEN_BYTES = 16;
export const TOKEN_CAPACITY = 2048;

export const INPUT = TOKENS + TOKEN_BYTES * TOKEN_CAPACITY;
export const INPUT_CAPACITY = 65536;
/** Bits are loaded eight bytes at a time, so loads run past the input. What they find there is never used. */
export const INPUT_SLACK_BYTES = 64;

/** The window, then new output. No token starts at or after OUTPUT_LIMIT. */
export const OUTPUT = INPUT + INPUT_CAPACITY + INPUT_SLACK_BYTES;
export const OUTPUT_LIMIT = OUTPUT + WINDOW_BYTES + 256 * 1024;
/** Room for the last token, which in Deflate64 may make 64 KiB, and for the 16-byte copies that overshoot it. */
export const MEMORY_END = OUTPUT_LIMIT + 65536 + 512;
