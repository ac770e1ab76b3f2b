/** The stream's header, RFC 7932 §9.1, and the fields that start every meta-block, §9.2. */
import { CodecError } from '../../../core/errors.ts';
import type { FieldTrace, FieldType } from '../../../structure/trace.ts';
import * as parts from '../parts.ts';
import type { BitInput } from './bit-input.ts';

/** The seven bits that RFC 7932 reserves, and that a large-window stream starts with. */
const LARGE_WINDOW_MARK = 0x11;
const LEAST_WINDOW_LOG = 10;
const MOST_WINDOW_LOG = 30;

export interface StreamHeader {
  windowLog: number;
  isLarge: boolean;
}

export function readStreamHeader(source: BitInput, trace?: FieldTrace): StreamHeader {
  const startBit = source.bitOffset;
  const bits = source.peekBits(7);
  if (bits === LARGE_WINDOW_MARK) return readLargeWindow(source, trace);
  const [bitCount, windowLog] =
    (bits & 1) === 0
      ? [1, 16]
      : bits & 0x0e
        ? [4, 17 + ((bits >> 1) & 7)]
        : [7, bits >> 4 ? 8 + (bits >> 4) : 17];
  source.skipBits(bitCount);
  trace?.field(parts.WBITS, startBit, source.bitOffset, windowLog);
  return { windowLog, isLarge: false };
}

function readLargeWindow(source: BitInput, trace?: FieldTrace): StreamHeader {
  const startBit = source.bitOffset;
  if (source.readField(parts.LARGE_WINDOW_MARK, 8, trace) !== LARGE_WINDOW_MARK) {
    const reason = 'WBITS has its reserved value, and the next bit is not the 0 of a large window';
    throw new CodecError('corrupt', `${reason}. The file is damaged or is not Brotli`, startBit + 7);
  }
  const windowLog = source.readField(parts.LARGE_WBITS, 6, trace);
  if (windowLog < LEAST_WINDOW_LOG || windowLog > MOST_WINDOW_LOG) {
    const reason = `A large window's WBITS is ${windowLog}, and must be from ${LEAST_WINDOW_LOG} to ${MOST_WINDOW_LOG}`;
    throw new CodecError(windowLog > MOST_WINDOW_LOG ? 'unsupported' : 'corrupt', reason, startBit + 8);
  }
  return { windowLog, isLarge: true };
}

export interface MetaBlockHeader {
  isLast: boolean;
  variant: 'compressed' | 'uncompressed' | 'metadata' | 'empty';
  /** MLEN, or MSKIPLEN. */
  byteCount: number;
}

export function readMetaBlockHeader(source: BitInput, trace?: FieldTrace): MetaBlockHeader {
  const isLast = source.readField(parts.ISLAST, 1, trace) === 1;
  if (isLast && source.readField(parts.ISLASTEMPTY, 1, trace))
    return { isLast, variant: 'empty', byteCount: 0 };
  const nibbleCode = source.readField(parts.MNIBBLES, 2, trace);
  if (nibbleCode === 3) return { isLast, variant: 'metadata', byteCount: readSkipLength(source, trace) };

  const lengthBit = source.bitOffset;
  const nibbleCount = 4 + nibbleCode;
  const byteCount = source.readField(parts.MLEN, 4 * nibbleCount, trace) + 1;
  if (nibbleCount > 4 && byteCount <= 16 ** (nibbleCount - 1))
    throw new CodecError(
      'corrupt',
      `MLEN ${byteCount} is written in ${nibbleCount} nibbles, but needs fewer`,
      lengthBit,
    );
  if (isLast || !source.readField(parts.ISUNCOMPRESSED, 1, trace))
    return { isLast, variant: 'compressed', byteCount };
  source.readPadding(parts.ALIGNMENT, trace);
  return { isLast, variant: 'uncompressed', byteCount };
}

function readSkipLength(source: BitInput, trace?: FieldTrace): number {
  if (source.readField(parts.RESERVED, 1, trace))
    throw new CodecError('corrupt', 'The reserved bit of a metadata block is set', source.bitOffset - 1);
  const size = source.readField(parts.MSKIPBYTES, 2, trace);
  const lengthBit = source.bitOffset;
  const byteCount = size === 0 ? 0 : source.readField(parts.MSKIPLEN, 8 * size, trace) + 1;
  if (size > 1 && byteCount <= 256 ** (size - 1))
    throw new CodecError(
      'corrupt',
      `MSKIPLEN ${byteCount} is written in ${size} bytes, but needs fewer`,
      lengthBit,
    );
  source.readPadding(parts.ALIGNMENT, trace);
  return byteCount;
}

/** NBLTYPES or NTREES: 1 to 256, in 1 to 11 bits. */
export function readCount(source: BitInput, type: FieldType, trace?: FieldTrace): number {
  const startBit = source.bitOffset;
  let count = 1;
  if (source.readBits(1)) {
    const extraBits = source.readBits(3);
    count += (1 << extraBits) + source.readBits(extraBits);
  }
  trace?.field(type, startBit, source.bitOffset, count);
  return count;
}
