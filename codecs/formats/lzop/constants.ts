import { KiB, MiB } from '../../core/limits.ts';

// The lzop container. All of its numbers are big-endian.
export const MAGIC = [0x89, 0x4c, 0x5a, 0x4f, 0x00, 0x0d, 0x0a, 0x1a, 0x0a];
export const OLDEST_VERSION = 0x0900;
/** From this version on, the header has the version needed, the level and the high half of the time. */
export const FULL_HEADER_VERSION = 0x0940;
export const LATEST_VERSION = 0x1040;
export const MAX_FILTER = 16;
export const MAX_BLOCK_CONTENT_BYTES = 64 * MiB;
/** The lzop tool refuses larger blocks than it writes. */
export const WRITTEN_BLOCK_BYTES = 256 * KiB;

export const FLAG = {
  contentAdler32: 0x0001,
  dataAdler32: 0x0002,
  extraField: 0x0040,
  contentCrc32: 0x0100,
  dataCrc32: 0x0200,
  filter: 0x0800,
  headerCrc32: 0x1000,
  path: 0x2000,
  reserved: 0x000fc000,
  unix: 0x03000000,
} as const;
