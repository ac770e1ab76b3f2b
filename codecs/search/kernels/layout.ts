import { FIRST_FREE_ADDRESS } from '../../core/kernel-layout.ts';

/** What may start at a byte, as bits. */
export const STARTS_LZ4 = 1;
export const STARTS_SNAPPY = 2;
export const STARTS_DYNAMIC_BLOCK = 4;

/** A block with fewer matches is too like a run of padding or a table of small numbers. */
export const FEWEST_MATCHES = 3;

/** A byte for each little-endian pair of bytes: 1 if a magic starts with it. */
export const MAGIC_PAIRS = FIRST_FREE_ADDRESS;
export const CODE_LENGTHS = MAGIC_PAIRS + 65536;
export const CODE_TABLE = CODE_LENGTHS + 32;
/** Some bytes that are not zero lie before the window, so that its start follows no length. */
export const LEAD_BYTES = 4;
export const WINDOW = CODE_TABLE + 128 + LEAD_BYTES;
/** A test reads at most this far past the end of the window: the longest header of a deflate block. */
export const SLACK_BYTES = 1024;
