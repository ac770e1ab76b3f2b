import { MiB } from '../core/limits.ts';

/** The decoding limit leaves room for the worst expansion of an encoder, and keeps bit offsets below 2^32. */
export const WHOLE_INPUT_LIMITS = { encode: 256 * MiB, decode: 500 * MiB } as const;
