import { GiB } from '../../core/limits.ts';

/** A skippable frame of 92 bytes that starts with "BLPT". Every version starts so. */
export const PATCH_MAGIC = [0x5b, 0x2a, 0x4d, 0x18, 92, 0, 0, 0, 0x42, 0x4c, 0x50, 0x54];
/** For each of the two files: the largest window that our zstd writes. */
export const MOST_ONE_FRAME_BYTES = GiB;
