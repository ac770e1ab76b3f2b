/** Words that lie in one array. */
export interface Words {
  bytes: Uint8Array;
  /** Visits every word in order. A word that may not use patterns is uncompressed. */
  forEach(visit: (start: number, end: number, mayUsePatterns: boolean) => void): void;
}

/** Longer words are mined and covered in pieces of this size, which bounds the memory that one word takes. */
export const PIECE_BYTES = 65_536;

/** What ends a word in the input of `compress` and the output of `decompress`. */
export const NEWLINE = 0x0a;
