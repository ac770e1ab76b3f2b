/** What surrounds the blocks of a stream: its header, index and footer, The .xz File Format §2.1 and §4. */
import { crc32 } from '../../checksums/crc32.ts';
import { startsWith } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import type { FieldType } from '../../structure/trace.ts';
import type { BlockRecord } from './block.ts';
import { FOOTER_MAGIC, STREAM_EDGE_BYTES, XZ_MAGIC } from './constants.ts';
import * as parts from './parts.ts';
import { hexBytes, type XzReader } from './reader.ts';

function* readStreamFlags(reader: XzReader): Coding<{ checkId: number; fault?: CodecError }> {
  const [firstByte, checkId, highBits] = yield* reader.flags(2, [
    [parts.RESERVED_FLAGS, 8],
    [parts.CHECK_TYPE, 4],
    [parts.RESERVED_FLAGS, 4],
  ]);
  if (!firstByte && !highBits) return { checkId };
  const bit = reader.fieldBit + (firstByte ? 0 : 12);
  return { checkId, fault: new CodecError('unsupported', 'The Stream Flags have reserved bits set', bit) };
}

/** Returns the ID of the check. */
export function* readStreamHeader(reader: XzReader): Coding<number> {
  const { input, trace } = reader;
  yield* input.fill(XZ_MAGIC.length);
  const found = input.peek(XZ_MAGIC.length);
  if (!startsWith(found, XZ_MAGIC.slice(0, found.length))) {
    const reason = `The file starts with ${hexBytes(found)}, but xz starts with ${hexBytes(XZ_MAGIC)}`;
    throw new CodecError('corrupt', reason, input.bitOffset);
  }
  trace?.open(parts.STREAM_HEADER);
  reader.begin('the stream header');
  yield* reader.field(parts.HEADER_MAGIC, XZ_MAGIC.length, hexBytes(XZ_MAGIC));
  // The CRC leaves out the magic.
  reader.begin('the stream header');
  const { checkId, fault } = yield* readStreamFlags(reader);
  yield* reader.checkCrc();
  if (fault) throw fault;
  trace?.close();
  return checkId;
}

/** Where the blocks have been read, the index must agree with them. */
export function* readIndex(reader: XzReader, blocks?: BlockRecord[]): Coding<BlockRecord[]> {
  const { input, trace } = reader;
  const start = input.offset;
  function* read(type: FieldType, actual: number | undefined, subject: string): Coding<number> {
    const value = yield* reader.varint(type);
    if (actual === undefined || value === actual) return value;
    throw reader.fault(`The index gives ${value} as the ${type.label}, but ${subject} has ${actual}`);
  }
  trace?.open(parts.INDEX);
  reader.begin('the index');
  if (yield* reader.number(parts.INDEX_INDICATOR, 1)) throw reader.fault('The index must start with 0');
  const records: BlockRecord[] = [];
  const recordCount = yield* read(parts.RECORD_COUNT, blocks?.length, 'the stream');
  for (let index = 0; index < recordCount; index++) {
    const [block, name] = [blocks?.[index], `block ${index}`];
    trace?.open(parts.RECORD);
    const unpaddedBytes = yield* read(parts.UNPADDED_SIZE, block?.unpaddedBytes, name);
    const contentBytes = yield* read(parts.RECORD_UNCOMPRESSED_SIZE, block?.contentBytes, name);
    records.push(block ?? { unpaddedBytes, contentBytes });
    trace?.close();
  }
  yield* reader.padding(parts.INDEX_PADDING, start);
  yield* reader.checkCrc();
  trace?.close();
  return records;
}

export function* readStreamFooter(reader: XzReader, indexBytes: number, headerCheckId: number): Coding {
  reader.trace?.open(parts.STREAM_FOOTER);
  reader.begin('the stream footer');
  const footer = yield* reader.peek(STREAM_EDGE_BYTES);
  // Here the CRC comes before what it covers: the size and the flags.
  yield* reader.checkCrc(crc32(footer.subarray(4, -2)));
  const statedBytes = ((yield* reader.number(parts.BACKWARD_SIZE, 4)) + 1) * 4;
  if (statedBytes !== indexBytes) {
    throw reader.fault(
      `The Backward Size gives the index ${count(statedBytes, 'byte')}, but it has ${indexBytes}`,
    );
  }
  const { checkId, fault } = yield* readStreamFlags(reader);
  if (fault) throw fault;
  if (checkId !== headerCheckId) {
    const reason = `The footer gives the check type as ${checkId}, but the header as ${headerCheckId}`;
    throw new CodecError('corrupt', reason, reader.fieldBit + 8);
  }
  const magic = yield* reader.field(parts.FOOTER_MAGIC, 2, hexBytes(footer.subarray(-2)));
  if (!startsWith(magic, FOOTER_MAGIC)) throw reader.fault('The stream footer must end in the letters YZ');
  reader.trace?.close();
}
