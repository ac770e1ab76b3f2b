/** The constants of the block format, and the memory of both kernels. */
import { FIRST_FREE_ADDRESS } from '../../../core/kernel-layout.ts';

export const MIN_MATCH_BYTES = 4;
export const MAX_OFFSET = 65535;
/** A token's half with this value is continued in further bytes. */
export const EXTENDED_LENGTH = 15;
/** "End of block conditions": a block ends in 5 literals, and its last match starts 12 bytes or more before its end. */
export const LAST_LITERAL_BYTES = 5;
export const LAST_MATCH_MARGIN_BYTES = 12;
export const HISTORY_BYTES = 65536;
/** Wide loads and stores may pass the end of any buffer by this much. */
export const SLACK_BYTES = 64;

// Both kernels.
export const CONTENT_HASH_STATE = FIRST_FREE_ADDRESS;
export const SCRATCH_HASH_STATE = CONTENT_HASH_STATE + 64;
export const HEADER_SCRATCH = SCRATCH_HASH_STATE + 64;

// The decoder: history, then output, then the block being read.
export const DECODER_OUTPUT = HEADER_SCRATCH + 128 + HISTORY_BYTES;

// Why the decoder stopped.
export const BLOCK_DONE = 0;
export const OUTPUT_FULL = 1;
export const CUT_AT_TOKEN = 2;
export const CUT_IN_LENGTH = 3;
export const CUT_IN_LITERALS = 4;
export const CUT_IN_OFFSET = 5;
export const BAD_OFFSET = 6;

/** A traced sequence is four 32-bit numbers: its token's address, literal length, match length and offset. */
export const TRACE_RECORD_BYTES = 16;

// The encoder: tables, then history and the block being compressed, then its output.
export const FAST_HASH_BITS = 14;
export const CHAIN_HASH_BITS = 15;
export const SEGMENT_POSITIONS = 16384;
export const PARSE_NODE_BYTES = 16;
export const HASH_TABLE = HEADER_SCRATCH + 128;
export const CHAIN_LINKS = HASH_TABLE + (4 << CHAIN_HASH_BITS);
export const PARSE_NODES = CHAIN_LINKS + 2 * HISTORY_BYTES;
export const ENCODER_INPUT = PARSE_NODES + (SEGMENT_POSITIONS + 4) * PARSE_NODE_BYTES + HISTORY_BYTES;
