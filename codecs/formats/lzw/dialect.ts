/** What sets the kinds of LZW apart. One encoder and one decoder serve them all. */
import type { Settings } from '../../core/options.ts';

export interface Dialect {
  /** Codes fill each byte from its highest bit, and start with their own highest. */
  isMsbFirst: boolean;
  /** Codes below 2^this are single bytes, and the narrowest code is one bit wider. */
  literalWidth: number;
  /** NO_CODE where the dialect has none. */
  clearCode: number;
  endCode: number;
  firstEntry: number;
  /** One more than the last code that the dictionary can hold. */
  entryLimit: number;
  maxWidth: number;
  /** 1 if codes widen one code sooner than they need to, and otherwise 0. */
  earlyChange: number;
  /** Codes come in groups of eight, and a clear or a change of width discards the rest of a group. */
  isGrouped: boolean;
}

export const NO_CODE = -1;
const RAW_MAX_WIDTH = 12;
const CODES_PER_GROUP = 8;

/** The header of a `.Z` file: two magic bytes, then the widest code and the block mode in one byte. */
export const Z_MAGIC = [0x1f, 0x9d];
export const Z_HEADER_BYTES = 3;
export const Z_MAX_BITS_MASK = 0x1f;
export const Z_BLOCK_MODE = 0x80;

/** LZW as in GIF, TIFF and PDF. */
export function rawDialect({ order, litWidth, earlyChange }: Settings): Dialect {
  const clearCode = 1 << Number(litWidth);
  return {
    isMsbFirst: order === 'msb',
    literalWidth: Number(litWidth),
    clearCode,
    endCode: clearCode + 1,
    firstEntry: clearCode + 2,
    entryLimit: 1 << RAW_MAX_WIDTH,
    maxWidth: RAW_MAX_WIDTH,
    earlyChange: earlyChange ? 1 : 0,
    isGrouped: false,
  };
}

/** LZW as in `.Z` files. Most readers widen to 10 bits even when the header says 9, and so does this. */
export function compressDialect(maxBits: number, isBlockMode: boolean): Dialect {
  return {
    isMsbFirst: false,
    literalWidth: 8,
    clearCode: isBlockMode ? 256 : NO_CODE,
    endCode: NO_CODE,
    firstEntry: isBlockMode ? 257 : 256,
    entryLimit: 1 << maxBits,
    maxWidth: Math.max(maxBits, 10),
    earlyChange: 0,
    isGrouped: true,
  };
}

/** How many codes would complete the group, after `codeCount` since the last clear or change of width. */
export function codesLeftInGroup(dialect: Dialect, codeCount: number): number {
  return dialect.isGrouped ? -codeCount & (CODES_PER_GROUP - 1) : 0;
}
