/** The encoder's memory. The match finder's tables, the window and the output follow these fixed areas. */
import { FIRST_FREE_ADDRESS } from '../../../../core/kernel-layout.ts';
import { FSE_STATES, HISTOGRAM_BYTES, HUFFMAN_TABLE_BYTES } from '../../../../entropy/kernels/layout.ts';
import { SEQUENCE_BYTES } from '../../../../lz/kernels/layout.ts';
import { MAX_BLOCK_BYTES } from '../../constants.ts';

export const BLOCK_HEADER_BYTES = 3;
export const MIN_MATCH_BYTES = 3;
/** A block's worth of the shortest matches, rounded up. */
export const MAX_SEQUENCES = 43696;

/** Positions in `SEQUENCE_ALPHABETS`. */
export const LITERAL_LENGTH_ALPHABET = 0;
export const OFFSET_ALPHABET = 1;
export const MATCH_LENGTH_ALPHABET = 2;
export const ALPHABET_COUNT = 3;
export const MAX_CODES = 64;
/** An FSE table of up to 512 states. */
export const CODE_TABLE_BYTES = FSE_STATES + 1024;

/** An entropy state is all that a block inherits from those before it. These are offsets into one. */
/** Three u32. A 0 stands for an offset that is not known, and is never referred to. */
export const STATE_REPEAT_OFFSETS = 0;
/** u32: whether the Huffman table can be reused. */
export const STATE_HAS_HUFFMAN_TABLE = 12;
export const STATE_HUFFMAN_TABLE = 16;
/** One for each alphabet. */
export const STATE_CODE_TABLES = STATE_HUFFMAN_TABLE + HUFFMAN_TABLE_BYTES;
export const STATE_BYTES = STATE_CODE_TABLES + ALPHABET_COUNT * CODE_TABLE_BYTES;

/** Written once for each instance. For each alphabet: its predefined table, and its largest accuracy log as a byte. */
export const PREDEFINED_TABLES = FIRST_FREE_ADDRESS;
export const MAX_ACCURACY_LOGS = PREDEFINED_TABLES + ALPHABET_COUNT * CODE_TABLE_BYTES;
/** Lengths below this are looked up. Each is a u32: the code, the count of extra bits << 8, and their value << 16. */
export const LISTED_LENGTHS = 1024;
export const LITERAL_LENGTH_CODES = MAX_ACCURACY_LOGS + 8;
export const MATCH_LENGTH_CODES = LITERAL_LENGTH_CODES + 4 * LISTED_LENGTHS;

export const CHECKSUM_STATE = MATCH_LENGTH_CODES + 4 * LISTED_LENGTHS;
/** The state that a decoder has after the blocks written so far. */
export const FRAME_STATE = CHECKSUM_STATE + 80;
/** The state of the block being encoded, which is dropped if the block turns out raw. */
export const WORKING_STATE = FRAME_STATE + STATE_BYTES;
/** A copy of the frame's state, for a block that is only measured. */
export const TRIAL_STATE = WORKING_STATE + STATE_BYTES;
/** Only the repeat offsets of a state: those that a parser starts from. */
export const PARSE_STATE = TRIAL_STATE + STATE_BYTES;
export const CANDIDATE_TABLE = PARSE_STATE + 16;

/** A tally counts a block's symbols: a u32 for each literal, and then `MAX_CODES` of them for each alphabet. */
export const TALLY_CODES = HISTOGRAM_BYTES;
export const TALLY_BYTES = TALLY_CODES + ALPHABET_COUNT * MAX_CODES * 4;
export const TALLY = CANDIDATE_TABLE + CODE_TABLE_BYTES;
export const LITERAL_HISTOGRAM = TALLY;
export const CODE_HISTOGRAMS = TALLY + TALLY_CODES;
export const LITERALS = TALLY + TALLY_BYTES;

/** A coded sequence: all its extra bits as a u64, their count, and a byte for its code in each alphabet. */
export const CODED_BYTES = 12;
export const CODED_EXTRA_BIT_COUNT = 8;
export const CODED_LITERAL_LENGTH_CODE = 9;
export const CODED_OFFSET_CODE = 10;
export const CODED_MATCH_LENGTH_CODE = 11;
export const CODED_SEQUENCES = LITERALS + MAX_BLOCK_BYTES + 64;

export const SEQUENCE_STORE = CODED_SEQUENCES + MAX_SEQUENCES * CODED_BYTES;

/** The block splitter keeps a tally of all that comes before each piece, and before the end. */
export const MAX_PIECES = 128;
export const RUNNING_TALLIES = SEQUENCE_STORE + MAX_SEQUENCES * SEQUENCE_BYTES;

export const MATCH_TABLES = (RUNNING_TALLIES + (MAX_PIECES + 1) * TALLY_BYTES + 63) & ~63;

/** What the optimal parser keeps for each position. */
export const NODE_BYTES = 32;

/** The output room that a block's worst attempt needs: all literals, 89 bits for each sequence, headers and tables. */
export const BLOCK_ATTEMPT_BYTES = MAX_BLOCK_BYTES + MAX_SEQUENCES * 12 + 4096;
