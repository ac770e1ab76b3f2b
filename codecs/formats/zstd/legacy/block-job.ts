import type { BitReader } from '../../../bits/bit-reader.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import type { DecodingTable } from './fse.ts';
import type { HuffmanDecoder } from './huffman.ts';
import type { Version } from './versions.ts';

/** What a block takes from the dictionary or the blocks before it, apart from content. It is never changed. */
export interface Inheritance {
  readonly huffman?: HuffmanDecoder;
  /** For literal lengths, offsets and match lengths. */
  readonly tables?: readonly DecodingTable[];
  readonly repeatOffsets: readonly number[];
}

/** What both sections of a compressed block are decoded with. */
export interface BlockJob {
  version: Version;
  bits: BitReader;
  inherited: Inheritance;
  /** How far back a match at the block's first byte can reach. */
  historyBytes: number;
  /** The history, and room for the block after it. The inspector needs no output, and gives none. */
  window?: Uint8Array;
  trace?: BlockTrace;
}
