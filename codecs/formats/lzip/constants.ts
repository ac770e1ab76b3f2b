/** The letters LZIP. */
export const LZIP_MAGIC = [0x4c, 0x5a, 0x49, 0x50];
export const VERSION = 1;
export const TRAILER_BYTES = 20;

/** A power of two in the low five bits, less as many sixteenths of it as the high three say. */
export const dictionaryBytesOf = (code: number): number => 2 ** (code & 31) * (1 - (code >> 5) / 16);
