export const XZ_MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];
export const FOOTER_MAGIC = [0x59, 0x5a];
/** The size of a stream's header, and of its footer. */
export const STREAM_EDGE_BYTES = 12;

export const DELTA_FILTER = 0x03;
export const LZMA2_FILTER = 0x21;

export const CHECK_IDS = { none: 0, crc32: 1, crc64: 4, sha256: 10 };
