/** The 24 bytes before the zstd stream. All numbers are little-endian. */
import { bigEndian, concatBytes, littleEndian, readBigEndian, readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { partDefiners } from '../../structure/part-types.ts';
import type { FieldTrace, FieldType } from '../../structure/trace.ts';

export const HEADER_BYTES = 24;
export const LENGTH_BIT = 64;
const COMPRESSED_LENGTH_BIT = 128;
/** "ZSTD" */
export const ARCHIVE_MAGIC = 0x5a535444;
/** It counts only the two sizes that follow it. */
const HEADER_LENGTH_VALUE = 16;

const { part, field, magic } = partDefiners((section) => ({ title: `ZSTD archive: ${section}` }));
const HEADER = part('Archive header', 'header', 'Gives the size of the data before and after compression.');
const MAGIC = magic('Magic number', 'header', 'The letters "ZSTD" mark the container.', hex);
const HEADER_LENGTH = field(
  'Header length',
  'header',
  'header',
  'The bytes of the two sizes that follow, so always 16.',
);
const LENGTH = field('Length', 'header', 'header', 'The size of the decoded data.');
const COMPRESSED_LENGTH = field(
  'Compressed length',
  'header',
  'header',
  'The size of the zstd stream after this header.',
);

export interface ArchiveHeader {
  contentBytes: number;
  streamBytes: number;
}

export function writeHeader({ contentBytes, streamBytes }: ArchiveHeader): Uint8Array {
  return concatBytes([
    bigEndian(ARCHIVE_MAGIC, 4),
    littleEndian(HEADER_LENGTH_VALUE, 4),
    littleEndian(contentBytes, 8),
    littleEndian(streamBytes, 8),
  ]);
}

export function* readHeader(input: Input, trace?: FieldTrace): Coding<ArchiveHeader> {
  function* readField(type: FieldType, byteCount: number, parse = readLittleEndian): Coding<number> {
    const startBit = input.bitOffset;
    const value = parse(yield* input.read(byteCount, 'the archive header'), 0, byteCount);
    trace?.field(type, startBit, input.bitOffset, value);
    return value;
  }
  const start = input.bitOffset;
  trace?.open(HEADER);
  const magic = yield* readField(MAGIC, 4, readBigEndian);
  if (magic !== ARCHIVE_MAGIC) {
    throw new CodecError(
      'corrupt',
      `This is not a ZSTD archive: the magic number is ${hex(magic)}, not ${hex(ARCHIVE_MAGIC)}`,
      start,
    );
  }
  const headerLength = yield* readField(HEADER_LENGTH, 4);
  if (headerLength !== HEADER_LENGTH_VALUE) {
    throw new CodecError(
      'corrupt',
      `HeaderLength is ${headerLength}, but must be ${HEADER_LENGTH_VALUE}`,
      start + 32,
    );
  }
  const contentBytes = yield* readField(LENGTH, 8);
  const streamBytes = yield* readField(COMPRESSED_LENGTH, 8);
  if (streamBytes === 0) {
    throw new CodecError(
      'corrupt',
      'CompressedLength is 0, but a zstd stream is never empty',
      start + COMPRESSED_LENGTH_BIT,
    );
  }
  trace?.close();
  return { contentBytes, streamBytes };
}
