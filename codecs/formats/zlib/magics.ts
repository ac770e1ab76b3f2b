/**
 * zlib has no magic, only a header that one pair of bytes in a thousand passes, and many of those are text ("x ", "HK").
 * These are the ones that are met: a 32 KiB window at each level, without and with a dictionary, and the smaller windows
 * that PNG and PDF writers declare.
 */
const ZLIB_HEADERS = [
  0x7801, 0x785e, 0x789c, 0x78da, 0x783f, 0x787d, 0x78bb, 0x78f9, 0x0899, 0x1895, 0x2891, 0x388d, 0x4889,
  0x5885, 0x6881, 0x08d7, 0x68de,
];

export const ZLIB_MAGICS = ZLIB_HEADERS.map((header) => [header >> 8, header & 0xff]);
