import { FIRST_FREE_ADDRESS } from '../../../core/kernel-layout.ts';

/** A 64-bit number for each byte value. */
export const BYTE_HASHES = FIRST_FREE_ADDRESS;
export const PIECE = BYTE_HASHES + 256 * 8;
/** A position in the piece and a fingerprint, of 32 bits each. */
export const ANCHOR_BYTES = 8;
