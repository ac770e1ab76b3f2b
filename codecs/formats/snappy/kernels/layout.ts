/** The constants of the block format, and the kernel's memory. */
import { GREEDY_TABLE_END, SLACK_BYTES } from '../../../lz/kernels/layout.ts';

// The low two bits of a tag.
export const LITERAL = 0;
export const COPY_1 = 1;
export const COPY_2 = 2;
export const COPY_4 = 3;
/** From this value on, a literal's tag counts the bytes that hold its length. */
export const FIRST_LONG_LITERAL = 60;
export const LONGEST_COPY_BYTES = 64;

/** The input; then the output; then any records. */
export const SOURCE = GREEDY_TABLE_END + SLACK_BYTES;

// Why the decoder stopped.
export const DONE = 0;
export const CUT_IN_TAG = 1;
export const CUT_IN_LITERAL = 2;
export const BAD_OFFSET = 3;
export const OUTPUT_FULL = 4;

/** A recorded element is three 32-bit numbers: its tag's address, its length, and its offset or 0 for a literal. */
export const RECORD_WORDS = 3;
