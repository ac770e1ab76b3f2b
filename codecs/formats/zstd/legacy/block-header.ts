import type { Coding } from '../../../core/coding.ts';
import { CodecError } from '../../../core/errors.ts';
import type { Input } from '../../../core/input.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { BLOCK_HEADER_BYTES, describeBlockLimit } from '../decoder/block-header.ts';
import { BigEndianHeader } from './big-endian.ts';
import * as parts from './parts.ts';

const TYPES = ['compressed', 'raw', 'RLE', 'end'] as const;
const CHECKSUM_BITS = 22;

export interface BlockHeader {
  bytes: Uint8Array;
  startBit: number;
  type: (typeof TYPES)[number];
  /** For RLE this counts output bytes; just one is stored. */
  size: number;
  storedBytes: number;
}

/** The same in every version: 24 bits, highest first, of which two are the type, three are spare and 19 are the size. */
export function* readBlockHeader(input: Input): Coding<BlockHeader> {
  const startBit = input.bitOffset;
  const bytes = yield* input.read(BLOCK_HEADER_BYTES, 'a block header or the end marker');
  const type = TYPES[bytes[0] >> 6];
  const size = ((bytes[0] & 7) << 16) | (bytes[1] << 8) | bytes[2];
  return { bytes, startBit, type, size, storedBytes: type === 'RLE' ? 1 : size };
}

function afterType({ bytes, startBit }: BlockHeader, trace?: FieldTrace): BigEndianHeader {
  const fields = new BigEndianHeader(bytes, startBit, trace);
  fields.read(parts.BLOCK_TYPE, 2, (number) => `${number} (${TYPES[number]})`);
  return fields;
}

export function checkBlockHeader(header: BlockHeader, trace?: FieldTrace): void {
  if (trace) {
    trace.open(parts.BLOCK_HEADER);
    const fields = afterType(header, trace);
    fields.read(parts.UNUSED, 3);
    fields.read(parts.BLOCK_SIZE, 19);
    trace.close();
  }
  if (header.size > MAX_BLOCK_BYTES) {
    const reason = `The block size ${header.size} is over the ${describeBlockLimit(MAX_BLOCK_BYTES)}`;
    throw new CodecError('corrupt', reason, header.startBit);
  }
}

/** Returns the bits after the type, which are a checksum if the frame has one. */
export function readEndMarker(header: BlockHeader, hasChecksum: boolean, trace?: FieldTrace): number {
  trace?.open(parts.END_MARKER);
  const fields = afterType(header, trace);
  const rest = hasChecksum
    ? fields.read(parts.CHECKSUM, CHECKSUM_BITS, parts.showChecksum)
    : fields.read(parts.UNUSED, CHECKSUM_BITS);
  trace?.close();
  return rest;
}
