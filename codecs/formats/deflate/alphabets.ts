/** What deflate's symbols mean: RFC 1951 §3.2.5 to §3.2.7. */

export const END_OF_BLOCK_SYMBOL = 256;
export const FIRST_LENGTH_SYMBOL = 257;
/** The fixed codes have two more, which are reserved. */
export const LITERAL_SYMBOL_COUNT = 286;

/** A symbol stands for `base` plus the number in the extra bits after it. */
export interface Range {
  base: number;
  extraBits: number;
}

/** Consecutive ranges that double in size every `perDoubling` symbols, after twice as many single values. */
export function doublingRanges(count: number, firstBase: number, perDoubling: number): Range[] {
  let nextBase = firstBase;
  return Array.from({ length: count }, (_, index) => {
    const range = { base: nextBase, extraBits: Math.max(0, Math.floor(index / perDoubling) - 1) };
    nextBase += 2 ** range.extraBits;
    return range;
  });
}

/** In the code-length alphabet, this symbol repeats the last length, and the two after it repeat 0. */
export const REPEAT_LAST_SYMBOL = 16;
export const REPEAT_RANGES: readonly Range[] = [
  { base: 3, extraBits: 2 },
  { base: 3, extraBits: 3 },
  { base: 11, extraBits: 7 },
];
export const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

export const FIXED_LITERAL_LENGTHS = new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280);
export const FIXED_DISTANCE_LENGTHS = new Uint8Array(32).fill(5);
