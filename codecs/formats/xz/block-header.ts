/** The .xz File Format §3.1. */
import { crc32 } from '../../checksums/crc32.ts';
import { readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import type { Settings } from '../../core/options.ts';
import type { FieldType } from '../../structure/trace.ts';
import { dictionaryBytesOf, LAST_DICTIONARY_CODE } from '../lzma/lzma2.ts';
import { checkDictionarySize } from '../lzma/window.ts';
import { BRANCH_FILTERS } from './branch-filters.ts';
import { DELTA_FILTER, LZMA2_FILTER } from './constants.ts';
import { deltaFilter, type Filter } from './filters.ts';
import * as parts from './parts.ts';
import type { XzReader } from './reader.ts';

const CRC_BYTES = 4;

export interface StatedSize {
  type: FieldType;
  value: number;
  bit: number;
}

export interface BlockHeader {
  compressedSize?: StatedSize;
  uncompressedSize?: StatedSize;
  /** Those before LZMA2, in the order that the encoder applied them. */
  filters: Filter[];
  dictionaryBytes: number;
}

export function* readBlockHeader(reader: XzReader, settings: Settings): Coding<BlockHeader> {
  const { trace, input } = reader;
  const startBit = input.bitOffset;
  reader.begin('a block header');
  trace?.open(parts.BLOCK_HEADER);
  const guardedBytes = (yield* reader.peek(1))[0] * 4;
  const bytes = yield* reader.peek(guardedBytes + CRC_BYTES);
  const crc = crc32(bytes.subarray(0, guardedBytes));
  const crcOffset = input.offset + guardedBytes;
  let header: BlockHeader;
  try {
    header = yield* readFields(reader, crcOffset);
  } catch (error) {
    // A wrong CRC is the better explanation of a field that makes no sense.
    if (input.offset > crcOffset || crc === readLittleEndian(bytes, guardedBytes, CRC_BYTES)) throw error;
    input.skip(crcOffset - input.offset);
    yield* reader.checkCrc(crc);
    throw error;
  }
  yield* reader.checkCrc(crc);
  trace?.close();
  checkDictionarySize(header.dictionaryBytes, settings, startBit);
  return header;
}

function* readFields(reader: XzReader, crcOffset: number): Coding<BlockHeader> {
  const { trace, input } = reader;
  const expectRoom = (byteCount: number): void => {
    if (input.offset + byteCount > crcOffset)
      throw reader.fault('The fields of the block header do not fit its size');
  };
  function* readVarint(type: FieldType): Coding<StatedSize> {
    expectRoom(1);
    const value = yield* reader.varint(type);
    expectRoom(0);
    return { type, value, bit: reader.fieldBit };
  }
  yield* reader.number(parts.BLOCK_HEADER_SIZE, 1);
  const [lastFilter, reserved, hasCompressedSize, hasUncompressedSize] = yield* reader.flags(1, [
    [parts.FILTER_COUNT, 2],
    [parts.RESERVED_FLAGS, 4],
    [parts.HAS_COMPRESSED_SIZE, 1],
    [parts.HAS_UNCOMPRESSED_SIZE, 1],
  ]);
  if (reserved)
    throw new CodecError('unsupported', 'The Block Flags have reserved bits set', reader.fieldBit + 2);
  const header: BlockHeader = { filters: [], dictionaryBytes: 0 };
  if (hasCompressedSize) header.compressedSize = yield* readVarint(parts.COMPRESSED_SIZE);
  if (hasUncompressedSize) header.uncompressedSize = yield* readVarint(parts.UNCOMPRESSED_SIZE);

  for (let index = 0; index <= lastFilter; index++) {
    trace?.open(parts.FILTER);
    const { value: id } = yield* readVarint(parts.FILTER_ID);
    const name = parts.nameFilter(id);
    trace?.annotate({ value: name });
    if (id !== LZMA2_FILTER && id !== DELTA_FILTER && !BRANCH_FILTERS[id]) {
      throw reader.fault(`The block has an ${name}`, 'unsupported');
    }
    if ((id === LZMA2_FILTER) !== (index === lastFilter)) {
      const reason = `Filter ${index + 1} of ${lastFilter + 1} is ${name}, but the last filter, and no other, must be LZMA2`;
      throw reader.fault(reason, 'unsupported');
    }
    const { value: byteCount } = yield* readVarint(parts.PROPERTIES_SIZE);
    expectRoom(byteCount);
    yield* readProperties(reader, id, byteCount, header);
    trace?.close();
  }
  yield* reader.zeros(parts.HEADER_PADDING, crcOffset - input.offset, 'unsupported');
  return header;
}

/** §5.3. Adds the filter to `header`. */
function* readProperties(reader: XzReader, id: number, byteCount: number, header: BlockHeader): Coding {
  const name = parts.nameFilter(id);
  const branchFilter = BRANCH_FILTERS[id];
  const allowedCounts = branchFilter ? [0, 4] : [1];
  if (!allowedCounts.includes(byteCount)) {
    const reason = `The ${name} filter has ${count(byteCount, 'byte')} of properties, but takes ${allowedCounts.join(' or ')}`;
    throw reader.fault(reason, 'unsupported');
  }
  if (branchFilter) {
    const startOffset = yield* reader.number(parts.START_OFFSET, byteCount);
    if (startOffset % branchFilter.alignment !== 0) {
      const reason = `The start offset is ${startOffset}, but for ${name} must be a multiple of ${branchFilter.alignment}`;
      throw reader.fault(reason, 'unsupported');
    }
    header.filters.push({ convert: branchFilter.start(), startOffset });
  } else if (id === DELTA_FILTER) {
    header.filters.push(deltaFilter(1 + (yield* reader.number(parts.DELTA_DISTANCE, 1))));
  } else {
    const code = yield* reader.number(parts.DICTIONARY_SIZE, 1);
    if (code > LAST_DICTIONARY_CODE) {
      throw reader.fault(
        `The Dictionary Size is ${code}, but must be at most ${LAST_DICTIONARY_CODE}`,
        'unsupported',
      );
    }
    header.dictionaryBytes = dictionaryBytesOf(code);
  }
}
