import { readLittleEndian } from '../../../core/bytes.ts';
import type { Coding } from '../../../core/coding.ts';
import { CodecError } from '../../../core/errors.ts';
import type { Input } from '../../../core/input.ts';
import { describeBytes } from '../../../core/units.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { MAX_BLOCK_BYTES, MIN_WINDOW_LOG } from '../constants.ts';
import * as parts from '../parts/frame.ts';

export interface FrameHeader {
  windowBytes: number;
  /** The field that the window size comes from. */
  windowBit: number;
  maxBlockBytes: number;
  /** 0 for none. */
  dictionaryId: number;
  dictionaryIdBit: number;
  contentBytes: number | undefined;
  contentSizeBit: number;
  hasChecksum: boolean;
}

/** Frame_Header, RFC 8878 §3.1.1.1. The magic number has been read. */
export function* readFrameHeader(input: Input, trace?: FieldTrace): Coding<FrameHeader> {
  const start = input.bitOffset;
  const [descriptor] = yield* input.read(1, 'a frame header');
  const dictionaryIdFlag = descriptor & 3;
  const checksumFlag = (descriptor >> 2) & 1;
  const reservedBit = (descriptor >> 3) & 1;
  const singleSegmentFlag = (descriptor >> 5) & 1;
  const contentSizeFlag = descriptor >> 6;
  if (trace) {
    trace.open(parts.HEADER);
    trace.open(parts.DESCRIPTOR);
    trace.field(parts.DICTIONARY_ID_FLAG, start, start + 2, dictionaryIdFlag);
    trace.field(parts.CHECKSUM_FLAG, start + 2, start + 3, checksumFlag);
    trace.field(parts.RESERVED_BIT, start + 3, start + 4, reservedBit);
    trace.field(parts.UNUSED_BIT, start + 4, start + 5, (descriptor >> 4) & 1);
    trace.field(parts.SINGLE_SEGMENT_FLAG, start + 5, start + 6, singleSegmentFlag);
    trace.field(parts.CONTENT_SIZE_FLAG, start + 6, start + 8, contentSizeFlag);
    trace.close();
  }
  if (reservedBit)
    throw new CodecError('corrupt', 'The reserved bit of the frame header is 1, but must be 0', start + 3);

  const windowFieldBytes = 1 - singleSegmentFlag;
  const dictionaryIdBytes = (1 << dictionaryIdFlag) >> 1;
  const contentSizeBytes = contentSizeFlag === 0 ? singleSegmentFlag : 1 << contentSizeFlag;
  const fields = yield* input.read(windowFieldBytes + dictionaryIdBytes + contentSizeBytes, 'a frame header');
  const dictionaryIdBit = start + 8 + windowFieldBytes * 8;
  const contentSizeBit = dictionaryIdBit + dictionaryIdBytes * 8;
  const dictionaryId = readLittleEndian(fields, windowFieldBytes, dictionaryIdBytes);
  const storedSize = readLittleEndian(fields, windowFieldBytes + dictionaryIdBytes, contentSizeBytes);
  const contentBytes = contentSizeBytes === 2 ? storedSize + 256 : storedSize;
  const windowBytes = singleSegmentFlag ? contentBytes : readWindowDescriptor(fields[0], start + 8, trace);
  trace?.field(parts.DICTIONARY_ID, dictionaryIdBit, contentSizeBit, dictionaryId);
  trace?.field(parts.CONTENT_SIZE, contentSizeBit, input.bitOffset, contentBytes);
  trace?.close();

  return {
    windowBytes,
    windowBit: singleSegmentFlag ? contentSizeBit : start + 11,
    // A tiny single segment may have a compressed block larger than its content; other decoders accept that too.
    maxBlockBytes: Math.min(Math.max(windowBytes, 1 << MIN_WINDOW_LOG), MAX_BLOCK_BYTES),
    dictionaryId,
    dictionaryIdBit,
    contentBytes: contentSizeBytes > 0 ? contentBytes : undefined,
    contentSizeBit,
    hasChecksum: checksumFlag === 1,
  };
}

/** Window_Descriptor, §3.1.1.1.2. */
function readWindowDescriptor(byte: number, start: number, trace?: FieldTrace): number {
  const mantissa = byte & 7;
  const exponent = byte >> 3;
  const windowBytes = 2 ** (MIN_WINDOW_LOG + exponent) * (1 + mantissa / 8);
  trace?.open(parts.WINDOW_DESCRIPTOR, { value: describeBytes(windowBytes) });
  trace?.field(parts.WINDOW_MANTISSA, start, start + 3, mantissa);
  trace?.field(parts.WINDOW_EXPONENT, start + 3, start + 8, exponent);
  trace?.close();
  return windowBytes;
}
