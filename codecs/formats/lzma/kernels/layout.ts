import { FIRST_FREE_ADDRESS } from '../../../core/kernel-layout.ts';

/** Why a call of the kernel returned. */
export const AT_LIMIT = 0;
export const AT_END_MARKER = 1;
export const TOO_FAR_BACK = 2;

/** Kinds of packet. The four repeats follow REPEAT in order. */
export const LITERAL = 0;
export const MATCHED_LITERAL = 1;
export const MATCH = 2;
export const SHORT_REPEAT = 3;
export const REPEAT = 4;

export const PROBABILITY_BITS = 11;
export const EVEN_CHANCE = 1 << (PROBABILITY_BITS - 1);
export const SHORTEST_MATCH = 2;
/** States below this follow a literal. */
export const FIRST_STATE_AFTER_COPY = 7;
/** Slots below the first are the distance itself; from the second on, the middle bits of a distance have no model. */
export const FIRST_SLOT_WITH_BITS = 4;
export const FIRST_SLOT_WITH_DIRECT_BITS = 14;
export const ALIGN_BITS = 4;
/** No packet reads this much input, nor writes this much output, even with a copy that overshoots. */
export const PACKET_INPUT_BYTES = 32;
export const PACKET_OUTPUT_BYTES = 320;

/** Within a length model: two choices, then the trees of the short, middle and long lengths. */
export const SHORT_LENGTHS = 4;
export const MIDDLE_LENGTHS = SHORT_LENGTHS + 16 * 8 * 2;
export const LONG_LENGTHS = MIDDLE_LENGTHS + 16 * 8 * 2;
export const LENGTH_MODEL_BYTES = LONG_LENGTHS + 256 * 2;

/** Within a model: groups of 16-bit probabilities, each the chance of a 0. */
export const IS_MATCH = 0;
export const IS_REPEAT = IS_MATCH + 12 * 16 * 2;
export const IS_OLDER_THAN_0 = IS_REPEAT + 12 * 2;
export const IS_OLDER_THAN_1 = IS_OLDER_THAN_0 + 12 * 2;
export const IS_OLDER_THAN_2 = IS_OLDER_THAN_1 + 12 * 2;
export const IS_LONG_REPEAT = IS_OLDER_THAN_2 + 12 * 2;
export const MATCH_LENGTHS = IS_LONG_REPEAT + 12 * 16 * 2;
export const REPEAT_LENGTHS = MATCH_LENGTHS + LENGTH_MODEL_BYTES;
export const SLOTS = REPEAT_LENGTHS + LENGTH_MODEL_BYTES;
export const SLOT_TREE_BYTES = 64 * 2;
export const NEAR_BITS = SLOTS + 4 * SLOT_TREE_BYTES;
export const NEAR_TREE_BYTES = 32 * 2;
export const ALIGN = NEAR_BITS + (FIRST_SLOT_WITH_DIRECT_BITS - FIRST_SLOT_WITH_BITS) * NEAR_TREE_BYTES;
export const LITERALS = ALIGN + 16 * 2;
/** For each context: a plain tree, and one for each value of the matched byte's bit. */
export const LITERAL_CONTEXT_BYTES = 3 * 256 * 2;

/** A recorded decision: its probability's address (0 for none), that probability, the bit, then CURSOR and RANGE after it. */
export const DECISION_BYTES = 20;
/** A recorded packet, in words: these, with the four repeat distances before it at PACKET_REPEATS. */
export const PACKET_KIND = 0;
export const PACKET_STATE = 1;
/** The byte of a literal, or the length of a copy. */
export const PACKET_VALUE = 2;
export const PACKET_DISTANCE = 3;
/** Addresses in DECISIONS, just after the packet's second field and after its last. */
export const PACKET_MIDDLE = 4;
export const PACKET_END = 5;
export const PACKET_REPEATS = 6;
export const PACKET_BYTES = 40;
export const MOST_RECORDED_PACKETS = 1024;

export const INPUT = FIRST_FREE_ADDRESS;
/** An LZMA2 chunk fits, header and all. */
export const INPUT_CAPACITY = 65 * 1024;
/** The most output of one call, but for the end of its last packet. */
export const STEP_BYTES = 512 * 1024;
/** The two bytes of earlier output that each matched literal depends on, for one LZMA2 chunk. */
export const CONTEXTS = INPUT + INPUT_CAPACITY + 2 * PACKET_INPUT_BYTES;
export const PACKETS = CONTEXTS + 4 * STEP_BYTES + PACKET_OUTPUT_BYTES;
export const DECISIONS = PACKETS + MOST_RECORDED_PACKETS * PACKET_BYTES;
/** A packet has at most 48 decisions. */
export const RECODER_MODEL = DECISIONS + MOST_RECORDED_PACKETS * 48 * DECISION_BYTES;
/** The recoder's output for one call. No literal costs 7 bytes. */
export const RECODED = RECODER_MODEL + LITERALS + 8 * LITERAL_CONTEXT_BYTES;

/** Words that only link one call to its caller. */
export const CURSOR = RECODED + 8 * STEP_BYTES;
export const PACKET_START = CURSOR + 4;
export const PACKET_COUNT = PACKET_START + 4;
export const CONTEXT_CURSOR = PACKET_COUNT + 4;
export const DICTIONARY_BYTES = CONTEXT_CURSOR + 4;
/** How far the window moved when it last wrapped round, or 0. */
export const WRAP_BYTES = DICTIONARY_BYTES + 4;
export const MARKER_LENGTH = WRAP_BYTES + 4;

/** From here to the end of the model is all that decoding needs to resume, but for the window. */
export const RANGE = MARKER_LENGTH + 4;
export const CODE = RANGE + 4;
/** The next byte's address in the window. Its lowest four bits are those of its position in the content. */
export const OUTPUT = CODE + 4;
export const PREVIOUS_BYTE = OUTPUT + 4;
export const LITERAL_CONTEXT_BITS = PREVIOUS_BYTE + 4;
export const LITERAL_POSITION_MASK = LITERAL_CONTEXT_BITS + 4;
export const POSITION_MASK = LITERAL_POSITION_MASK + 4;
export const STATE = POSITION_MASK + 4;
/** Four distances, each less one, the latest first. */
export const REPEATS = STATE + 4;
export const MODEL = REPEATS + 16;

/** After a wrap, this much of the latest output also lies before WINDOW, so that no copy has to be split. */
export const LEAD_BYTES = 288;
export const WINDOW = (MODEL + LITERALS + 4096 * LITERAL_CONTEXT_BYTES + 1024) & ~63;
