import { INITIAL_REPEAT_OFFSETS } from '../sequence-codes.ts';

/** Where a table was described: at a bit of the file, or outside it. */
export type TableOrigin = number | 'dictionary' | 'predefined';

/** The normalised counts of an FSE table. RLE mode is one symbol with an accuracy log of 0. */
export interface Distribution {
  readonly accuracyLog: number;
  readonly counts: readonly number[];
  readonly origin: TableOrigin;
}

export interface HuffmanCode {
  /** By symbol, the last, implied weight included. */
  readonly weights: Uint8Array;
  readonly maxBits: number;
  readonly origin: TableOrigin;
}

/**
 * What a block inherits from the blocks or the dictionary before it, apart from content. The values are never changed,
 * only replaced, so a shallow copy is enough to decode a block again later.
 */
export interface EntropyState {
  huffman?: HuffmanCode;
  /** In the order of SEQUENCE_ALPHABETS. */
  distributions?: readonly Distribution[];
  repeatOffsets: readonly number[];
}

export const INITIAL_ENTROPY_STATE: Readonly<EntropyState> = { repeatOffsets: INITIAL_REPEAT_OFFSETS };
