import { runChecksum } from './run-checksum.ts';

/** CRC-32C (Castagnoli), unsigned. To continue one, pass it as `seed`. */
export function crc32c(bytes: Uint8Array, seed = 0): number {
  return runChecksum('crc32c', bytes, seed);
}
