import { GiB, KiB, MiB } from '../../core/limits.ts';

export const FRAME_MAGIC = 0x184d2204;
export const LEGACY_MAGIC = 0x184c2102;
/** Magics, block sizes, checksums and the end mark all have this size. */
export const WORD_BYTES = 4;

/** LZ4 Frame Format, "Block Maximum Size": the sizes of codes 4 to 7. */
export const BLOCK_SIZES = [64 * KiB, 256 * KiB, MiB, 4 * MiB];
export const FIRST_BLOCK_SIZE_CODE = 4;
export const LEGACY_BLOCK_BYTES = 8 * MiB;
/** The top bit of a block's size marks data that is not compressed. */
export const STORED_BLOCK_FLAG = 2 ** 31;

/** The most that is compressed into one raw block, and that one sequence may decode to. */
export const MAX_RAW_CONTENT_BYTES = GiB;
export const MAX_RAW_BLOCK_BYTES = compressedBound(MAX_RAW_CONTENT_BYTES);

/** No block of this content is larger: at worst it is all literals, with a length byte for every 255. */
export function compressedBound(contentBytes: number): number {
  return contentBytes + Math.floor(contentBytes / 255) + 16;
}
