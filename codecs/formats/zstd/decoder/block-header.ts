import { CodecError } from '../../../core/errors.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { BLOCK_COMPRESSED, BLOCK_RLE, MAX_BLOCK_BYTES } from '../constants.ts';
import * as parts from '../parts/frame.ts';

export const BLOCK_HEADER_BYTES = 3;

export interface BlockHeader {
  startBit: number;
  isLast: boolean;
  type: number;
  /** For RLE this counts output bytes; just one is stored. */
  size: number;
  storedBytes: number;
}

/** Block_Header, RFC 8878 §3.1.1.2: 24 bits, lowest first. */
export function parseBlockHeader(bytes: Uint8Array, startBit: number): BlockHeader {
  const bits = bytes[0] | (bytes[1] << 8) | (bytes[2] << 16);
  const type = (bits >> 1) & 3;
  const size = bits >> 3;
  return { startBit, isLast: (bits & 1) === 1, type, size, storedBytes: type === BLOCK_RLE ? 1 : size };
}

/** Block_Maximum_Size (RFC 8878 §3.1.1.2.4) and where it comes from. It completes "… is over the". */
export function describeBlockLimit(maxBlockBytes: number): string {
  const source = maxBlockBytes < MAX_BLOCK_BYTES ? "by the frame's window size" : 'in any block';
  return `${maxBlockBytes} bytes allowed ${source}`;
}

export function checkBlockHeader(header: BlockHeader, maxBlockBytes: number, trace?: FieldTrace): void {
  const { startBit, type, size } = header;
  if (trace) {
    trace.open(parts.BLOCK_HEADER);
    trace.field(parts.LAST_BLOCK, startBit, startBit + 1, Number(header.isLast));
    trace.field(parts.BLOCK_TYPE, startBit + 1, startBit + 3, type);
    trace.field(parts.BLOCK_SIZE, startBit + 3, startBit + 24, size);
    trace.close();
  }
  if (type > BLOCK_COMPRESSED) {
    throw new CodecError(
      'corrupt',
      `Block_Type is ${type}, which is reserved; only 0 to 2 are allowed`,
      startBit + 1,
    );
  }
  if (size > maxBlockBytes) {
    throw new CodecError(
      'corrupt',
      `Block_Size ${size} is over the ${describeBlockLimit(maxBlockBytes)}`,
      startBit + 3,
    );
  }
}
