/** Deflate, and Deflate64: ZIP's method 9, which gives three of the symbols new meanings and changes nothing else. */
import { doublingRanges, type Range } from './alphabets.ts';
import { WINDOW_BYTES } from './kernels/layout.ts';

export interface Dialect {
  windowBytes: number;
  /** From FIRST_LENGTH_SYMBOL on. */
  lengths: readonly Range[];
  distances: readonly Range[];
}

const SHORTER_LENGTHS = doublingRanges(28, 3, 4);

export const DEFLATE: Dialect = {
  windowBytes: WINDOW_BYTES,
  lengths: [...SHORTER_LENGTHS, { base: 258, extraBits: 0 }],
  distances: doublingRanges(30, 1, 2),
};

export const DEFLATE64: Dialect = {
  windowBytes: 2 * WINDOW_BYTES,
  lengths: [...SHORTER_LENGTHS, { base: 3, extraBits: 16 }],
  distances: doublingRanges(32, 1, 2),
};
