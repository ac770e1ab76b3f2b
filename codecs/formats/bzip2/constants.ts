/** "BZh", which a digit for the level follows. */
export const STREAM_MAGIC = [0x42, 0x5a, 0x68] as const;
export const DIGIT_ZERO = 0x30;
export const MAX_LEVEL = 9;

/** Markers start at any bit. Their values are the first digits of pi and of its square root. */
export const MARKER_BITS = 48;
export const BLOCK_MARKER = 0x314159265359;
export const END_MARKER = 0x177245385090;

export const CRC_BITS = 32;
export const ORIGIN_BITS = 24;
/** The symbol map has this many ranges, each of this many byte values. */
export const MAP_WIDTH = 16;
export const TABLE_COUNT_BITS = 3;
export const MIN_TABLES = 2;
export const SELECTOR_COUNT_BITS = 15;
export const FIRST_LENGTH_BITS = 5;

/** The stream's CRC, after one more block. */
export function combineCrc(streamCrc: number, blockCrc: number): number {
  return (((streamCrc << 1) | (streamCrc >>> 31)) ^ blockCrc) >>> 0;
}
