/** What comes before a block's data: RFC 1951 §3.2.3, §3.2.4 and §3.2.6. */
import { CodecError, hex } from '../../core/errors.ts';
import type { BlockTrace } from '../../structure/trace.ts';
import { FIXED_DISTANCE_LENGTHS, FIXED_LITERAL_LENGTHS } from './alphabets.ts';
import { readDynamicCodes, type TableHandles } from './dynamic-codes.ts';
import * as parts from './parts.ts';
import type { BitInput } from './bit-input.ts';
import { viewDistanceCode, viewLiteralCode } from './table-views.ts';

export const STORED = 0;
const FIXED = 1;
const DYNAMIC = 2;
const WHAT = 'a block header';

export interface BlockHeader {
  isFinal: boolean;
  /** Only for a stored block. */
  storedBytes?: number;
  /** Only for a compressed block that is traced. */
  tables?: TableHandles;
}

/** BTYPE of the block that starts here. Three bits must be left. */
export function peekBlockType(source: BitInput): number {
  return source.peekBits(3) >> 1;
}

/** Reads from the current slice alone, and leaves a compressed block's tables in the kernel. */
export function readBlockHeader(source: BitInput, trace?: BlockTrace): BlockHeader {
  const isFinal = source.readField(parts.BFINAL, 1, WHAT, trace) === 1;
  switch (source.readField(parts.BTYPE, 2, WHAT, trace)) {
    case STORED:
      return { isFinal, storedBytes: readStoredLength(source, trace) };
    case FIXED: {
      source.workspace.buildFixedTables();
      const tables = trace && {
        literals: trace.table(viewLiteralCode(source.dialect, FIXED_LITERAL_LENGTHS)),
        distances: trace.table(viewDistanceCode(source.dialect, FIXED_DISTANCE_LENGTHS)),
      };
      return { isFinal, tables };
    }
    case DYNAMIC:
      return { isFinal, tables: readDynamicCodes(source, trace) };
    default:
      throw new CodecError('corrupt', 'BTYPE is 3, which is reserved', source.bitOffset - 2);
  }
}

function readStoredLength(source: BitInput, trace: BlockTrace | undefined): number {
  source.readField(parts.ALIGNMENT, source.bitsToByteBoundary, WHAT, trace);
  const length = source.readField(parts.LEN, 16, WHAT, trace);
  const inverse = source.readField(parts.NLEN, 16, WHAT, trace);
  const expected = length ^ 0xffff;
  if (inverse !== expected) {
    const reason = `NLEN is ${hex(inverse, 4)}, but must be ${hex(expected, 4)} for a stored block with a LEN of ${length}`;
    throw new CodecError('corrupt', reason, source.bitOffset - 16);
  }
  return length;
}
