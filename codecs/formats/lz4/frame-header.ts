/** The frame descriptor, block headers and checksums of the LZ4 Frame Format. */
import { littleEndian, readLittleEndian } from '../../core/bytes.ts';
import { CodecError } from '../../core/errors.ts';
import { BLOCK_SIZES, FIRST_BLOCK_SIZE_CODE, STORED_BLOCK_FLAG, WORD_BYTES } from './constants.ts';

const VERSION = 1;
const CONTENT_SIZE_BYTES = 8;

// The FLG byte, below its two version bits.
const INDEPENDENT_BLOCKS = 0x20;
const BLOCK_CHECKSUMS = 0x10;
const CONTENT_SIZE = 0x08;
const CONTENT_CHECKSUM = 0x04;
const RESERVED_FLAG = 0x02;
const DICTIONARY_ID = 0x01;
const RESERVED_BD_BITS = 0x8f;

export interface FrameParameters {
  hasLinkedBlocks: boolean;
  hasBlockChecksums: boolean;
  hasContentChecksum: boolean;
  maxBlockBytes: number;
  contentSize?: number;
  dictionaryId?: number;
}

export interface FrameDescriptor extends FrameParameters {
  headerChecksum: number;
  /** Where in the file each field starts, in bytes. A field that is absent starts where the next one does. */
  offsets: Record<'flags' | 'blockDescriptor' | 'contentSize' | 'dictionaryId' | 'headerChecksum', number>;
}

export interface BlockHeader {
  /** Where in the file the header starts, in bytes. */
  offset: number;
  type: 'compressed' | 'stored' | 'end-mark';
  dataBytes: number;
}

/** The length of the descriptor that starts with this FLG byte, header checksum included. */
export function descriptorBytes(flags: number): number {
  return 3 + (flags & CONTENT_SIZE ? CONTENT_SIZE_BYTES : 0) + (flags & DICTIONARY_ID ? WORD_BYTES : 0);
}

/** "Frame Descriptor". `bytes` is the whole of it, and lies at `offset` in the file. */
export function parseFrameDescriptor(bytes: Uint8Array, offset: number): FrameDescriptor {
  const flags = bytes[0];
  const blockDescriptor = bytes[1];
  if (flags >> 6 !== VERSION) {
    throw new CodecError(
      'unsupported',
      `The frame's version is ${flags >> 6}, but only ${VERSION} is defined`,
      offset * 8 + 6,
    );
  }
  if (flags & RESERVED_FLAG) {
    throw new CodecError('corrupt', 'The reserved bit of the FLG byte is 1, but must be 0', offset * 8 + 1);
  }
  if (blockDescriptor & RESERVED_BD_BITS) {
    const reason = `The BD byte is ${blockDescriptor.toString(2).padStart(8, '0')} in binary, but its top bit and low four bits must be 0`;
    throw new CodecError('corrupt', reason, (offset + 1) * 8);
  }
  const sizeCode = blockDescriptor >> 4;
  if (sizeCode < FIRST_BLOCK_SIZE_CODE) {
    throw new CodecError(
      'corrupt',
      `The block maximum size code is ${sizeCode}, but must be 4 to 7`,
      (offset + 1) * 8 + 4,
    );
  }
  const idAt = flags & CONTENT_SIZE ? 2 + CONTENT_SIZE_BYTES : 2;
  return {
    hasLinkedBlocks: !(flags & INDEPENDENT_BLOCKS),
    hasBlockChecksums: Boolean(flags & BLOCK_CHECKSUMS),
    hasContentChecksum: Boolean(flags & CONTENT_CHECKSUM),
    maxBlockBytes: BLOCK_SIZES[sizeCode - FIRST_BLOCK_SIZE_CODE],
    contentSize: flags & CONTENT_SIZE ? readLittleEndian(bytes, 2, CONTENT_SIZE_BYTES) : undefined,
    dictionaryId: flags & DICTIONARY_ID ? readLittleEndian(bytes, idAt, WORD_BYTES) : undefined,
    headerChecksum: bytes[bytes.length - 1],
    offsets: {
      flags: offset,
      blockDescriptor: offset + 1,
      contentSize: offset + 2,
      dictionaryId: offset + idAt,
      headerChecksum: offset + bytes.length - 1,
    },
  };
}

/** A descriptor up to its header checksum. */
export function writeFrameDescriptor(frame: FrameParameters): number[] {
  const bytes = [VERSION << 6, (BLOCK_SIZES.indexOf(frame.maxBlockBytes) + FIRST_BLOCK_SIZE_CODE) << 4];
  if (!frame.hasLinkedBlocks) bytes[0] |= INDEPENDENT_BLOCKS;
  if (frame.hasBlockChecksums) bytes[0] |= BLOCK_CHECKSUMS;
  if (frame.hasContentChecksum) bytes[0] |= CONTENT_CHECKSUM;
  if (frame.contentSize !== undefined) {
    bytes[0] |= CONTENT_SIZE;
    bytes.push(...littleEndian(frame.contentSize, CONTENT_SIZE_BYTES));
  }
  if (frame.dictionaryId !== undefined) {
    bytes[0] |= DICTIONARY_ID;
    bytes.push(...littleEndian(frame.dictionaryId, WORD_BYTES));
  }
  return bytes;
}

/** "Header Checksum": the second byte of the XXH32 of the rest of the descriptor. */
export function headerChecksumOf(descriptorHash: number): number {
  return (descriptorHash >>> 8) & 0xff;
}

/** "Data Blocks": `word` is the Block Size field, which lies at `offset` in the file. */
export function parseBlockHeader(word: number, offset: number, maxBlockBytes: number): BlockHeader {
  if (word === 0) return { offset, type: 'end-mark', dataBytes: 0 };
  const dataBytes = word % STORED_BLOCK_FLAG;
  if (dataBytes > maxBlockBytes) {
    throw new CodecError(
      'corrupt',
      `The block size is ${dataBytes}, but the frame allows at most ${maxBlockBytes}`,
      offset * 8,
    );
  }
  return { offset, type: word >= STORED_BLOCK_FLAG ? 'stored' : 'compressed', dataBytes };
}
