/** One block: The .xz File Format §3. */
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import { describeBytes } from '../../core/units.ts';
import { readChunks } from './chunks.ts';
import * as parts from './parts.ts';
import { hexBytes, type XzReader } from './reader.ts';

const DELTA_FILTER = 0x03;
const LZMA2_FILTER = 0x21;
const SHA256_CHECK = 10;
const CRC_BYTES = 4;

export function* readBlock(reader: XzReader, checkId: number, maxWindowBytes: number): Coding {
  const { trace } = reader;
  trace?.open(parts.BLOCK);
  yield* readBlockHeader(reader, maxWindowBytes);
  yield* readChunks(reader);
  reader.begin({ name: 'the padding of a block', fault: 'The Block Padding is not all zero' });
  yield* reader.padding(parts.BLOCK_PADDING);
  if (checkId !== 0) yield* readCheck(reader, checkId);
  trace?.close();
}

function* readBlockHeader(reader: XzReader, maxWindowBytes: number): Coding {
  const { trace, input } = reader;
  const startBit = input.bitOffset;
  reader.begin({ name: 'a block header', fault: 'A size in the block header is not valid' });
  trace?.open(parts.BLOCK_HEADER);
  const headerBytes = ((yield* reader.peek(1))[0] + 1) * 4;
  const crcOffset = input.offset + headerBytes - CRC_BYTES;
  const expectRoom = (byteCount: number): void => {
    if (input.offset + byteCount <= crcOffset) return;
    throw new CodecError(
      'corrupt',
      `The fields of the block header do not fit its size of ${headerBytes} bytes`,
      startBit,
    );
  };
  yield* reader.peek(headerBytes);
  yield* reader.number(parts.BLOCK_HEADER_SIZE, 1);
  const [lastFilter, , hasCompressedSize, hasUncompressedSize] = yield* reader.flags(1, [
    [parts.FILTER_COUNT, 2],
    [parts.RESERVED_FLAGS, 4],
    [parts.HAS_COMPRESSED_SIZE, 1],
    [parts.HAS_UNCOMPRESSED_SIZE, 1],
  ]);
  if (hasCompressedSize) yield* reader.varint(parts.COMPRESSED_SIZE);
  if (hasUncompressedSize) yield* reader.varint(parts.UNCOMPRESSED_SIZE);

  reader.isFiltered = lastFilter > 0;
  const names: string[] = [];
  let dictionaryBytes = 0;
  while (names.length <= lastFilter) {
    expectRoom(2);
    trace?.open(parts.FILTER);
    const id = yield* reader.varint(parts.FILTER_ID);
    names.push(parts.nameFilter(id));
    trace?.annotate({ value: parts.nameFilter(id) });
    const byteCount = yield* reader.varint(parts.PROPERTIES_SIZE);
    expectRoom(byteCount);
    if (id === LZMA2_FILTER && byteCount === 1) {
      dictionaryBytes = parts.dictionaryBytesOf(yield* reader.number(parts.DICTIONARY_SIZE, 1));
    } else if (id === DELTA_FILTER && byteCount === 1) {
      yield* reader.number(parts.DELTA_DISTANCE, 1);
    } else {
      yield* reader.field(parts.FILTER_PROPERTIES, byteCount, hexBytes(input.peek(byteCount)));
    }
    trace?.close();
  }
  yield* reader.field(parts.HEADER_PADDING, crcOffset - input.offset);
  if (dictionaryBytes > maxWindowBytes) {
    const reason = `The block has a dictionary of ${describeBytes(dictionaryBytes)}, which is over the maxWindowSize of ${describeBytes(maxWindowBytes)}`;
    throw new CodecError('limit', reason, startBit, 'maxWindowSize');
  }
  reader.refine({
    unsupported: `liblzma does not support this block's filters or their settings: ${names.join(', ')}`,
  });
  yield* reader.checkCrc();
  trace?.close();
}

/** §2.1.1.2: the size doubles with every third ID, so that unknown checks can be skipped. */
function* readCheck(reader: XzReader, checkId: number): Coding {
  const name = parts.nameCheck(checkId);
  reader.begin({ name: 'the check of a block', code: 'checksum', fault: 'The check of a block is wrong' });
  const bytes = yield* reader.peek(4 << Math.floor((checkId - 1) / 3));
  const value = checkId >= SHA256_CHECK ? hexBytes(bytes) : `0x${hexBytes(bytes.toReversed())}`;
  reader.refine({ fault: `The stored ${name}, ${value}, is not that of the decoded block` });
  yield* reader.field(parts.CHECK, bytes.length, value);
}
