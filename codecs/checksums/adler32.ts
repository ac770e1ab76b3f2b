import { runChecksum } from './run-checksum.ts';

/** Adler-32 (RFC 1950 §8.2), unsigned. To continue one, pass it as `seed`. */
export function adler32(bytes: Uint8Array, seed = 1): number {
  return runChecksum('adler32', bytes, seed);
}
