import { FIRST_FREE_ADDRESS } from '../../core/kernel-layout.ts';

/**
 * A sequence store is a list of matches in order of position, three u32 each. The bytes between them are the
 * literals. Distances are the true ones, never repeat codes, so any range of a store can be encoded by itself.
 */
export const SEQUENCE_BYTES = 12;
/** The address of the first byte that the match produces. */
export const SEQUENCE_START = 0;
export const SEQUENCE_LENGTH = 4;
export const SEQUENCE_DISTANCE = 8;

/** Parsers read up to this far outside the window, on both sides. What they find there never changes the result. */
export const WINDOW_SLACK_BYTES = 64;

/** The wide loads and stores of `copies.ts` may pass either end of a buffer by this much. */
export const SLACK_BYTES = 128;

/** A row table and a tree each begin with a header of this size, which keeps what follows on cache lines. */
export const FINDER_HEADER_BYTES = 64;
/** u32 in the header: the first position that has not been entered yet. */
export const FINDER_NEXT_POSITION = 0;

/** A listed match is a u32 length and a u32 distance. */
export const LISTED_MATCH_BYTES = 8;
export const LISTED_LENGTH = 0;
export const LISTED_DISTANCE = 4;
/** A tree orders strings by this many bytes, so it finds at most this many matches at one position. */
export const TREE_COMPARED_BYTES = 256;
/** Match lists have room for this many matches at each position on average, and for one full list more. */
export const MEAN_LISTED_MATCHES = 6;
export const SPARE_LISTED_MATCHES = TREE_COMPARED_BYTES + 8;

/** The greedy finder's table of u16 comes first in the memory of a kernel that uses it. */
export const GREEDY_HASH_BITS = 14;
export const GREEDY_TABLE = FIRST_FREE_ADDRESS;
export const GREEDY_TABLE_END = GREEDY_TABLE + (2 << GREEDY_HASH_BITS);
