import { readLittleEndian } from '../../../core/bytes.ts';
import type { Coding } from '../../../core/coding.ts';
import { CodecError, hex } from '../../../core/errors.ts';
import type { Input } from '../../../core/input.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { readFrameHeader, type FrameHeader } from '../decoder/frame-header.ts';
import * as parts from './parts.ts';
import type { Version } from './versions.ts';

/** v0.1 to v0.3 declare no window, but their offset codes reach no further than this. */
const UNDECLARED_WINDOW_BYTES = 2 ** 26;

export interface LegacyHeader extends FrameHeader {
  /** The size that a v0.6 frame gives, which is often just that of its first block. */
  untrustedBytes?: number;
}

/** Reads the magic number, which the caller has seen, and whatever header the version has. */
export function* readLegacyHeader(input: Input, version: Version, trace?: FieldTrace): Coding<LegacyHeader> {
  const magicBit = input.bitOffset;
  const magic = readLittleEndian(input.take(4), 0, 4);
  const start = input.bitOffset;
  trace?.field(parts.MAGIC, magicBit, start, `${hex(magic)} (${version.name})`);
  if (version.frameHeader === 'rfc') {
    const header = yield* readFrameHeader(input, trace);
    // A size of 0 stands for an unknown one, and a block may be larger than the window.
    return { ...header, contentBytes: header.contentBytes || undefined, maxBlockBytes: MAX_BLOCK_BYTES };
  }
  const bare: LegacyHeader = {
    windowBytes: UNDECLARED_WINDOW_BYTES,
    windowBit: start,
    maxBlockBytes: MAX_BLOCK_BYTES,
    dictionaryId: 0,
    dictionaryIdBit: start,
    contentBytes: undefined,
    contentSizeBit: start,
    hasChecksum: false,
  };
  if (version.frameHeader === 'none') return bare;

  const hasSize = version.frameHeader === 'window-and-size';
  const [byte] = yield* input.read(1, 'a frame header');
  const windowLog = (byte & 15) + (hasSize ? 12 : 11);
  const [reservedStart, reservedEnd] = hasSize ? [5, 6] : [4, 8];
  const reserved = (byte % 2 ** reservedEnd) >> reservedStart;
  trace?.open(parts.HEADER);
  trace?.field(parts.WINDOW, start, start + 4, windowLog);
  trace?.field(parts.UNUSED, start + 4, start + reservedStart, (byte >> 4) & 1);
  trace?.field(parts.RESERVED, start + reservedStart, start + reservedEnd, reserved);
  trace?.field(parts.CONTENT_SIZE_FLAG, start + reservedEnd, start + 8, byte >> 6);
  if (reserved !== 0) {
    const reason = `The reserved bits of the ${version.name} frame header are ${reserved}, but must be 0`;
    throw new CodecError('corrupt', reason, start + reservedStart);
  }
  const sizeBytes = [0, 1, 2, 8][byte >> 6];
  const stored = readLittleEndian(yield* input.read(sizeBytes, 'a frame header'), 0, sizeBytes);
  const size = sizeBytes === 2 ? stored + 256 : stored;
  trace?.field(parts.CONTENT_SIZE, start + 8, input.bitOffset, size);
  trace?.close();
  return { ...bare, windowBytes: 2 ** windowLog, untrustedBytes: size || undefined };
}
