/** The three layouts of the header of a literals section. */
import { CodecError } from '../../../core/errors.ts';
import type { FieldType } from '../../../structure/trace.ts';
import { BigEndianHeader } from './big-endian.ts';
import type { BlockJob } from './block-job.ts';
import * as parts from './parts.ts';
import type { Version } from './versions.ts';

const WHAT = 'The literals section header';

type LiteralsType = 'compressed' | 'treeless' | 'raw' | 'RLE';

export interface LiteralsHeader {
  type: LiteralsType;
  count: number;
  countBit: number;
  /** The size of the Huffman table and streams, if there are any, and where it is given. */
  huffman?: { byteCount: number; sizeBit: number; streamCount: 1 | 4 };
}

const EARLY_TYPES: LiteralsType[] = ['compressed', 'raw', 'RLE'];
const LATE_TYPES: LiteralsType[] = ['compressed', 'treeless', 'raw', 'RLE'];

function showType(types: LiteralsType[]): (number: number) => string {
  return (number) => `${number} (${types[number] ?? 'reserved'})`;
}

function earlyType(number: number, bitOffset: number): LiteralsType {
  if (number < EARLY_TYPES.length) return EARLY_TYPES[number];
  throw new CodecError(
    'corrupt',
    `The type of the literals is ${number}, but only 0 to 2 are allowed`,
    bitOffset,
  );
}

function takeBigEndian({ bits, trace }: BlockJob, byteCount: number): BigEndianHeader {
  const { bitOffset, byteIndex } = bits;
  bits.skip(byteCount * 8, WHAT);
  return new BigEndianHeader(bits.bytes.subarray(byteIndex, byteIndex + byteCount), bitOffset, trace);
}

/** v0.1 reuses the block header. For Huffman coding, its spare bits and two more bytes hold the count. */
function readLikeBlock(job: BlockJob): LiteralsHeader {
  const header = takeBigEndian(job, 3);
  const typeBit = header.bitOffset;
  const type = earlyType(header.read(parts.LITERALS_TYPE, 2, showType(EARLY_TYPES)), typeBit);
  if (type !== 'compressed') {
    header.read(parts.UNUSED, 3);
    return { type, countBit: header.bitOffset, count: header.read(parts.LITERAL_COUNT, 19) };
  }
  const countBit = header.bitOffset;
  const highPart =
    header.read(parts.LITERAL_COUNT, 3, (high) => `${high} × 65536, plus the last two bytes`) << 16;
  const sizeBit = header.bitOffset;
  const byteCount = Math.max(header.read(parts.HUFFMAN_SIZE, 19) - 2, 0);
  const count = highPart + takeBigEndian(job, 2).read(parts.LITERAL_COUNT, 16, (low) => `${highPart + low}`);
  return { type, count, countBit, huffman: { byteCount, sizeBit, streamCount: 4 } };
}

/** v0.2 to v0.4. */
function readLittleEndian({ bits, trace }: BlockJob): LiteralsHeader {
  const startBit = bits.bitOffset;
  const read = (field: FieldType, bitCount: number, show: (value: number) => string = String): number => {
    const value = bits.read(bitCount, WHAT);
    trace?.field(field, bits.bitOffset - bitCount, bits.bitOffset, show(value));
    return value;
  };
  const type = earlyType(read(parts.LITERALS_TYPE, 2, showType(EARLY_TYPES)), startBit);
  const countBit = bits.bitOffset;
  if (type !== 'compressed') return { type, countBit, count: read(parts.LITERAL_COUNT, 22) };
  const count = read(parts.LITERAL_COUNT, 19);
  const sizeBit = bits.bitOffset;
  return {
    type,
    count,
    countBit,
    huffman: { byteCount: read(parts.HUFFMAN_SIZE, 19), sizeBit, streamCount: 4 },
  };
}

/** v0.5 to v0.7: the RFC's fields, big-endian and numbered otherwise. */
function readWithSizeFormat(job: BlockJob): LiteralsHeader {
  const firstByte = job.bits.peek(8);
  const type = LATE_TYPES[firstByte >> 6];
  const sizeFormat = (firstByte >> 4) & 3;
  const isHuffman = type === 'compressed' || type === 'treeless';
  const sizeBits = (isHuffman ? [10, 10, 14, 18] : [5, 5, 12, 20])[sizeFormat];
  const formatBits = sizeBits === 5 ? 1 : 2;
  const header = takeBigEndian(job, (2 + formatBits + sizeBits * (isHuffman ? 2 : 1)) / 8);
  header.read(parts.LITERALS_TYPE, 2, showType(LATE_TYPES));
  const formatBit = header.bitOffset;
  header.read(parts.SIZE_FORMAT, formatBits);
  if (type === 'treeless' && sizeFormat !== 1) {
    const reason = `The size format of treeless literals is ${sizeFormat}, but must be 1`;
    throw new CodecError('corrupt', reason, formatBit);
  }
  const countBit = header.bitOffset;
  const count = header.read(parts.LITERAL_COUNT, sizeBits);
  if (!isHuffman) return { type, count, countBit };
  const sizeBit = header.bitOffset;
  const byteCount = header.read(parts.HUFFMAN_SIZE, sizeBits);
  return { type, count, countBit, huffman: { byteCount, sizeBit, streamCount: sizeFormat === 1 ? 1 : 4 } };
}

const READERS: Record<Version['literalsHeader'], (job: BlockJob) => LiteralsHeader> = {
  'like-block': readLikeBlock,
  'little-endian': readLittleEndian,
  'size-format': readWithSizeFormat,
};

export function readLiteralsHeader(job: BlockJob): LiteralsHeader {
  job.trace?.open(parts.LITERALS_HEADER);
  const header = READERS[job.version.literalsHeader](job);
  job.trace?.close();
  return header;
}
