/** The memory of the long-distance matcher, which is a kernel of its own. Its window follows its table. */
import { FIRST_FREE_ADDRESS } from '../../../../../core/kernel-layout.ts';
import { SEQUENCE_BYTES } from '../../../../../lz/kernels/layout.ts';
import { MAX_BLOCK_BYTES } from '../../../constants.ts';

export const SHORTEST_LONG_MATCH = 8;
/** Room for the matches of one block, as a sequence store. */
export const LONG_MATCH_STORE_BYTES = (MAX_BLOCK_BYTES / SHORTEST_LONG_MATCH) * SEQUENCE_BYTES;
/** Four u32 checks and then their four u32 positions, the newest first. */
export const BUCKET_BYTES = 32;

/** A random u32 for each byte value. */
export const BYTE_HASHES = FIRST_FREE_ADDRESS;
export const LONG_MATCH_STORE = BYTE_HASHES + 1024;
export const BUCKETS = LONG_MATCH_STORE + LONG_MATCH_STORE_BYTES;
