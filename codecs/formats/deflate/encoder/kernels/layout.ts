import { CRC32_WORKSPACE_BYTES } from '../../../../checksums/kernels/layout.ts';
import { FIRST_FREE_ADDRESS } from '../../../../core/kernel-layout.ts';
import {
  FINDER_HEADER_BYTES,
  LISTED_MATCH_BYTES,
  MEAN_LISTED_MATCHES,
  SPARE_LISTED_MATCHES,
} from '../../../../lz/kernels/layout.ts';
import { WINDOW_BYTES } from '../../kernels/layout.ts';

/** Content is coded in jobs of this size. Each depends only on its own bytes and the window before them. */
export const JOB_BYTES = 1 << 20;

/** How a level finds its tokens. */
export const STORE = 0;
export const CHAINS = 1;
export const OPTIMAL = 2;

/** What follows a run of blocks. Each ends on a byte boundary. */
export const MORE = 0;
export const FLUSH = 1;
export const END = 2;

/** A hash chain: a u16 head for each hash, and then a ring of u16 links, one for each position. */
export const HASH_BITS = 15;
export const HEADS_BYTES = 2 << HASH_BITS;
export const LINK_COUNT = 2 * WINDOW_BYTES;
export const SHORT_CHAIN = FIRST_FREE_ADDRESS;
export const LONG_CHAIN = SHORT_CHAIN + HEADS_BYTES + 2 * LINK_COUNT;

export const CRC_WORKSPACE = LONG_CHAIN + HEADS_BYTES + 2 * LINK_COUNT;

/** A job's first byte, with its history before it. It is a multiple of LINK_COUNT. */
export const CONTENT = (CRC_WORKSPACE + CRC32_WORKSPACE_BYTES + 2 * LINK_COUNT) & -LINK_COUNT;
/** Hashes and comparisons read past the content, so this much after it is cleared. */
export const PADDING_BYTES = 512;

/** No block is written larger than it would be stored, and there are at most MOST_CHUNKS in a batch. */
export const OUTPUT = CONTENT + JOB_BYTES + PADDING_BYTES;
const OUTPUT_CAPACITY = JOB_BYTES + 65536;

/** A u32 count for each literal/length symbol, and then for each distance slot (see tokens.ts). */
export const LITERAL_COUNTS = 288;
export const DISTANCE_COUNTS = 32;
export const COUNTS_BYTES = 4 * (LITERAL_COUNTS + DISTANCE_COUNTS);
/** A chunk is its counts, and the fields that splitter.ts names. */
export const CHUNK_BYTES = COUNTS_BYTES + 32;
export const MOST_CHUNKS = 1024;
export const CHUNKS = OUTPUT + OUTPUT_CAPACITY;

/** The greedy and lazy parsers hand over their tokens once they have this many, at the end of a segment. */
export const BATCH_TOKENS = 98304;
export const TOKENS = CHUNKS + MOST_CHUNKS * CHUNK_BYTES;
export const MEMORY_END = TOKENS + 4 * (BATCH_TOKENS + WINDOW_BYTES) + 64;

/** The optimal parser holds two parses of a job, a tree, a step for each position, and the match lists. */
export const TREE_LOG = 16;
export const TREE = TOKENS + 8 * JOB_BYTES + 64;
export const TREE_NODES = TREE + FINDER_HEADER_BYTES + (8 << TREE_LOG);
export const STEPS = TREE_NODES + (8 << TREE_LOG);
export const LISTS = STEPS + 4 * JOB_BYTES + 64;
export const OPTIMAL_MEMORY_END =
  LISTS + 4 * JOB_BYTES + 64 + (JOB_BYTES * MEAN_LISTED_MATCHES + SPARE_LISTED_MATCHES) * LISTED_MATCH_BYTES;
