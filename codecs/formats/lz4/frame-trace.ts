/** Tells the inspector about a frame's descriptor and where its blocks are. */
import { readLittleEndian } from '../../core/bytes.ts';
import { describeBytes } from '../../core/units.ts';
import type { BlockOutline, BlockTrace, Fact, FieldTrace } from '../../structure/trace.ts';
import { traceSequences } from './block-trace.ts';
import { STORED_BLOCK_FLAG, WORD_BYTES } from './constants.ts';
import type { FrameDescriptor } from './frame-header.ts';
import { HISTORY_BYTES } from './kernels/layout.ts';
import * as parts from './parts.ts';

/** The FLG and BD bytes. They are reported before they are checked, so that a faulty one can be marked. */
export function traceDescriptorFlags(trace: FieldTrace, bytes: Uint8Array, offset: number): void {
  const flags = readLittleEndian(bytes, 0, 2);
  let bit = 0;
  for (const [type, width] of parts.DESCRIPTOR_FLAGS) {
    trace.field(type, offset * 8 + bit, offset * 8 + bit + width, (flags >> bit) & ((1 << width) - 1));
    bit += width;
  }
}

export function traceDescriptorFields(trace: FieldTrace, frame: FrameDescriptor): void {
  const { contentSize, dictionaryId, headerChecksum } = frame.offsets;
  trace.field(parts.CONTENT_SIZE, contentSize * 8, dictionaryId * 8, frame.contentSize);
  trace.field(parts.DICTIONARY_ID, dictionaryId * 8, headerChecksum * 8, frame.dictionaryId);
  trace.field(parts.HEADER_CHECKSUM, headerChecksum * 8, headerChecksum * 8 + 8, frame.headerChecksum);
}

export function frameFacts(frame: Pick<FrameDescriptor, 'maxBlockBytes'> & Partial<FrameDescriptor>): Fact[] {
  const { maxBlockBytes, hasLinkedBlocks, dictionaryId, contentSize } = frame;
  const memory = describeBytes(2 * maxBlockBytes + (hasLinkedBlocks ? HISTORY_BYTES : 0));
  return [
    { label: 'Window', value: `64 KiB, ${hasLinkedBlocks ? 'across blocks' : 'within each block'}` },
    { label: 'Largest block', value: describeBytes(maxBlockBytes) },
    { label: 'Dictionary ID', value: String(dictionaryId ?? 'none') },
    { label: 'Declared size', value: contentSize === undefined ? 'not stored' : describeBytes(contentSize) },
    {
      label: 'Decoder memory',
      value: `${memory} (${hasLinkedBlocks ? 'the window, and ' : ''}one block in and out)`,
    },
  ];
}

export interface BlockPlace {
  /** The block's size field, and where it lies in the file. */
  word: number;
  offset: number;
  /** The rest of the file. */
  following: Uint8Array;
  maxDataBytes: number;
  maxContentBytes: number;
  historyBytes: number;
  hasChecksum: boolean;
  /** A legacy block has no flag for being stored. */
  isLegacy: boolean;
}

export function outlineBlock(place: BlockPlace): BlockOutline {
  const { word, offset, following, isLegacy } = place;
  const isStored = !isLegacy && word >= STORED_BLOCK_FLAG;
  const dataBytes = isStored ? word - STORED_BLOCK_FLAG : word;
  const isSizeAllowed = dataBytes <= place.maxDataBytes;
  const data = following.subarray(0, isSizeAllowed ? dataBytes : 0);
  const hasChecksum = place.hasChecksum && isSizeAllowed && following.length >= dataBytes + WORD_BYTES;
  const startBit = offset * 8;
  const dataBit = startBit + WORD_BYTES * 8;
  const dataEndBit = dataBit + data.length * 8;
  const endBit = dataEndBit + (hasChecksum ? WORD_BYTES * 8 : 0);
  const describe = (trace: BlockTrace): void => {
    trace.field(parts.BLOCK_SIZE, startBit, isLegacy ? dataBit : dataBit - 1, dataBytes);
    if (!isLegacy) trace.field(parts.STORED_FLAG, dataBit - 1, dataBit, Number(isStored));
    if (hasChecksum)
      trace.field(
        parts.BLOCK_CHECKSUM,
        dataEndBit,
        endBit,
        readLittleEndian(following, dataBytes, WORD_BYTES),
      );
    if (isStored) trace.literals(parts.STORED_DATA, dataBit, dataEndBit, data.length);
    else traceSequences(trace, data, offset + WORD_BYTES, place.historyBytes, place.maxContentBytes);
  };
  const style = isStored ? 'stored' : 'compressed';
  return { type: parts.BLOCK, style, variant: style, startBit, endBit, describe };
}
