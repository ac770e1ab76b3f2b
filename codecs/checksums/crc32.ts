import { runChecksum } from './run-checksum.ts';

/** The CRC-32 of gzip, ZIP, PNG and xz, unsigned. To continue one, pass it as `seed`. */
export function crc32(bytes: Uint8Array, seed = 0): number {
  return runChecksum('crc32', bytes, seed);
}
