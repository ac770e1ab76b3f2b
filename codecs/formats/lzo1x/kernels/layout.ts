/** The constants of the LZO1X stream, and the kernel's memory. */
import { GREEDY_TABLE_END, SLACK_BYTES } from '../../../lz/kernels/layout.ts';

// The first byte of an instruction tells its form. Below FAR_MATCH, the literals before it do.
export const FAR_MATCH = 16;
export const MIDDLE_MATCH = 32;
export const NEAR_MATCH = 64;
/** A stream's first byte, if it is above this, counts literals from here. */
export const FIRST_LITERALS_BASE = 17;
/** From this many on, literals need an instruction of their own. */
export const SHORTEST_RUN = 4;

// The farthest that each form reaches.
export const PAIR_REACH = 1024;
export const NEAR_REACH = 2048;
export const TRIPLE_REACH = 3072;
export const MIDDLE_REACH = 16384;
export const FAR_REACH = 49151;

// The largest values of the length fields. A field of 0 is continued in further bytes.
export const RUN_FIELD_MAX = 15;
export const FAR_FIELD_MAX = 7;
export const MIDDLE_FIELD_MAX = 31;
export const LONGEST_NEAR_MATCH = 8;

export const CHAIN_HASH_BITS = 15;
export const PAIR_HASH_BITS = 12;
export const SEGMENT_POSITIONS = 8192;
export const NODE_BYTES = 16;
export const CHAIN_HEADS = GREEDY_TABLE_END;
export const PAIR_HEADS = CHAIN_HEADS + (4 << CHAIN_HASH_BITS);
export const CHAIN_LINKS = PAIR_HEADS + (4 << PAIR_HASH_BITS);
export const NODES = CHAIN_LINKS + 2 * 65536;
/** The input; then the output; then any records. */
export const SOURCE = NODES + (SEGMENT_POSITIONS + 1) * NODE_BYTES + SLACK_BYTES;

// Why the decoder stopped.
export const DONE = 0;
export const CUT_AT_INSTRUCTION = 1;
export const CUT_IN_INSTRUCTION = 2;
export const CUT_IN_LITERALS = 3;
export const BAD_DISTANCE = 4;
export const OUTPUT_FULL = 5;

/**
 * A record is four 32-bit numbers: where an instruction starts and ends, its length, and its distance or 0 for literals.
 * The literals after a match have an empty instruction. The end marker has neither length nor distance.
 */
export const RECORD_WORDS = 4;
