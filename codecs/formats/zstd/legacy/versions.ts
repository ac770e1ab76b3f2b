/** What sets each of zstd v0.1 to v0.7 apart. All else is as in RFC 8878. */

export type TableMode = 'compressed' | 'flat' | 'predefined' | 'RLE' | 'repeat';

export interface Version {
  name: string;
  frameHeader: 'none' | 'window' | 'window-and-size' | 'rfc';
  literalsHeader: 'like-block' | 'little-endian' | 'size-format';
  /** Four Huffman streams take turns, instead of holding a quarter of the literals each. */
  interleavesStreams: boolean;
  /** In place of four Huffman streams, one byte stands for a run, and a byte for each literal for the literals. */
  huffmanShortcuts: readonly ('run' | 'raw')[];
  /** FSE-coded Huffman weights end with both states at 0, instead of when the bits run out. */
  weightsEndAtZero: boolean;
  /** `fixed` is two bytes, and is followed by tables and states even if it is 0. */
  sequenceCount: 'fixed' | 'up-to-two-bytes' | 'rfc';
  /** By their number in the modes byte. */
  modes: readonly TableMode[];
  /** How the dumps store a length that needs more than a byte. Without dumps, lengths have the RFC's codes. */
  dumps?: 'three-bytes' | 'two-or-three-bytes';
  /** With dumps: a sequence's offset bits come before its state updates, and the last sequence has no updates. */
  readsOffsetFirst?: boolean;
  /** With dumps: using the first repeat offset also copies it over the second. */
  repeatOverwritesSecond?: boolean;
  largestOffsetCode: number;
  repeatOffsets: readonly number[];
  /**
   * What a compressed block leaves to the next. `dictionary` is the dictionary's Huffman code and, if the dictionary had
   * any, the latest FSE tables. `everything` is the latest of both, and the repeat offsets.
   */
  carriesOver: 'nothing' | 'dictionary' | 'everything';
  /** `with-id` adds an ID and repeat offsets to `tables`. */
  dictionary: 'none' | 'content' | 'tables' | 'with-id';
  dictionaryMagic?: number;
}

const V1: Version = {
  name: 'v0.1',
  frameHeader: 'none',
  literalsHeader: 'like-block',
  interleavesStreams: true,
  huffmanShortcuts: [],
  weightsEndAtZero: true,
  sequenceCount: 'fixed',
  modes: ['compressed', 'flat', 'RLE', 'compressed'],
  dumps: 'three-bytes',
  repeatOverwritesSecond: true,
  largestOffsetCode: 26,
  repeatOffsets: [0, 1],
  carriesOver: 'nothing',
  dictionary: 'none',
};
const V2: Version = {
  ...V1,
  name: 'v0.2',
  literalsHeader: 'little-endian',
  interleavesStreams: false,
  huffmanShortcuts: ['run', 'raw'],
};
const V3: Version = { ...V2, name: 'v0.3', repeatOffsets: [4, 4] };
const V4: Version = {
  ...V3,
  name: 'v0.4',
  frameHeader: 'window',
  repeatOverwritesSecond: false,
  dictionary: 'content',
};
const V5: Version = {
  ...V4,
  name: 'v0.5',
  literalsHeader: 'size-format',
  huffmanShortcuts: ['run'],
  sequenceCount: 'up-to-two-bytes',
  modes: ['flat', 'RLE', 'repeat', 'compressed'],
  dumps: 'two-or-three-bytes',
  readsOffsetFirst: true,
  repeatOffsets: [1, 1],
  carriesOver: 'dictionary',
  dictionary: 'tables',
  dictionaryMagic: 0xec30a435,
};
const V6: Version = {
  ...V5,
  name: 'v0.6',
  frameHeader: 'window-and-size',
  huffmanShortcuts: ['run', 'raw'],
  weightsEndAtZero: false,
  sequenceCount: 'rfc',
  modes: ['predefined', 'RLE', 'repeat', 'compressed'],
  dumps: undefined,
  repeatOffsets: [1, 1, 1],
  carriesOver: 'nothing',
  dictionaryMagic: 0xec30a436,
};
const V7: Version = {
  ...V6,
  name: 'v0.7',
  frameHeader: 'rfc',
  huffmanShortcuts: [],
  largestOffsetCode: 28,
  repeatOffsets: [1, 4, 8],
  carriesOver: 'everything',
  dictionary: 'with-id',
  dictionaryMagic: 0xec30a437,
};

/** By minor version, less 1. */
export const VERSIONS = [V1, V2, V3, V4, V5, V6, V7];
