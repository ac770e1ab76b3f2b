/** The decoder's memory. Both TypeScript and the kernels read this file, so it holds only integer constants. */
import { FIRST_FREE_ADDRESS } from '../../../../core/kernel-layout.ts';
import { MAX_BLOCK_BYTES, MAX_HUFFMAN_BITS } from '../../constants.ts';

/** Copies move 16 or 32 bytes at a time, so every buffer is followed by this much that may be read or overwritten. */
export const SLACK_BYTES = 64;

/**
 * One state of an FSE table. Masks are stored rather than computed, and states are kept as byte offsets into their
 * table, so that each field of a sequence costs one rotation, one mask and one addition.
 */
export const STATE_SHIFT = 4;
export const STATE_BYTES = 1 << STATE_SHIFT;
export const STATE_VALUE_BASELINE = 0; // u32
export const STATE_EXTRA_MASK = 4; // u32
export const STATE_NEXT_BASELINE = 8; // u16, times STATE_BYTES
export const STATE_NEXT_MASK = 10; // u16, times STATE_BYTES
export const STATE_NEXT_BITS = 12; // u8
export const STATE_EXTRA_BITS = 13; // u8
export const STATE_SYMBOL = 14; // u8
export const STATE_ALL_BITS = 15; // u8, the next bits plus the extra bits

/** An FSE table is its states, then one template state for each symbol, then its accuracy log. */
const MAX_STATES = 512;
export const MAX_FSE_SYMBOLS = 64;
export const FSE_TEMPLATES = MAX_STATES * STATE_BYTES;
export const FSE_ACCURACY_LOG = FSE_TEMPLATES + MAX_FSE_SYMBOLS * STATE_BYTES;
const FSE_TABLE_BYTES = FSE_ACCURACY_LOG + 64;

export const LITERAL_LENGTH_TABLE = FIRST_FREE_ADDRESS;
export const OFFSET_TABLE = LITERAL_LENGTH_TABLE + FSE_TABLE_BYTES;
export const MATCH_LENGTH_TABLE = OFFSET_TABLE + FSE_TABLE_BYTES;
export const WEIGHT_TABLE = MATCH_LENGTH_TABLE + FSE_TABLE_BYTES;
/** An i16 for each symbol: the input of `buildFseTable`, which overwrites it. */
export const FSE_COUNTS = WEIGHT_TABLE + FSE_TABLE_BYTES;
export const FSE_SPREAD = FSE_COUNTS + MAX_FSE_SYMBOLS * 2;

/** RFC 8878 ends codes at 11 bits, but the reference tool has written dictionaries with 12. */
export const LONGEST_ACCEPTED_CODE = MAX_HUFFMAN_BITS + 1;
/** A u16 for each value of the next 11 or 12 bits: the code's length in the low byte and its symbol in the high byte. */
export const HUFFMAN_TABLE = FSE_SPREAD + MAX_STATES;
export const HUFFMAN_WEIGHTS = HUFFMAN_TABLE + (2 << LONGEST_ACCEPTED_CODE);
export const HUFFMAN_WEIGHT_STARTS = HUFFMAN_WEIGHTS + 256;
/** A u32 for each of four streams. On the way in, where it ends; on the way out, the bit where decoding stopped. */
export const HUFFMAN_STREAMS = HUFFMAN_WEIGHT_STARTS + 64;

export const REPEAT_OFFSETS = HUFFMAN_STREAMS + 16;
export const CHECKSUM_STATE = REPEAT_OFFSETS + 48;

/** A match is at least 3 bytes long, which bounds the sequences of a block. */
export const MAX_SEQUENCES = 43691;
export const SEQUENCE_BYTES = 12;
export const SEQUENCE_LITERAL_LENGTH = 0; // u32
export const SEQUENCE_MATCH_LENGTH = 4; // u32
export const SEQUENCE_OFFSET = 8; // u32
export const SEQUENCES = CHECKSUM_STATE + 128;

/** What tracing adds for each sequence, in an array of the same stride. */
export const TRACED_OFFSET_VALUE = 0; // u32
export const TRACED_STATES = 4; // three u16, in table order, times STATE_BYTES
export const SEQUENCE_TRACE_DISTANCE = (MAX_SEQUENCES + 5) * SEQUENCE_BYTES;

export const LITERALS = SEQUENCES + 2 * SEQUENCE_TRACE_DISTANCE;

/**
 * The block being decoded. A damaged bitstream is read on below its start, and refused afterwards: by 89 bits for
 * each sequence or 12 for each literal at worst, which is far less than what lies below this address.
 */
export const BLOCK = LITERALS + MAX_BLOCK_BYTES + SLACK_BYTES;

/** The dictionary's content, if any, and then the output. It grows with what is produced. */
export const HISTORY = BLOCK + MAX_BLOCK_BYTES + SLACK_BYTES;
