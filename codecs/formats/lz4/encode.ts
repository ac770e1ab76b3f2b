/** Writes one LZ4 frame or legacy frame (LZ4 Frame Format). Blocks end only where they are full or flushed. */
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import { BlockEncoder } from './block-encoder.ts';
import {
  BLOCK_SIZES,
  FRAME_MAGIC,
  LEGACY_BLOCK_BYTES,
  LEGACY_MAGIC,
  STORED_BLOCK_FLAG,
  WORD_BYTES,
} from './constants.ts';
import { headerChecksumOf, writeFrameDescriptor, type FrameParameters } from './frame-header.ts';
import { CONTENT_HASH_STATE, HEADER_SCRATCH, SCRATCH_HASH_STATE } from './kernels/layout.ts';

const LARGEST_BLOCK_BYTES = Math.max(...BLOCK_SIZES);

export function* encode(input: Input, settings: Settings): Coding {
  const blocks = new BlockEncoder(settings.level);
  try {
    yield* (settings.legacy ? encodeLegacyFrame : encodeFrame)(input, blocks, settings);
  } finally {
    blocks.release();
  }
}

/** Returns the address after the word. */
function putWord(bytes: Uint8Array, address: number, word: number): number {
  for (let index = 0; index < WORD_BYTES; index++) bytes[address + index] = word >>> (8 * index);
  return address + WORD_BYTES;
}

/** Waits for the content of the next block and returns its size, which is 0 at the end of the input. */
function* nextBlockBytes(input: Input, maxBlockBytes: number): Coding<number> {
  while (input.available === 0 && !input.ended) {
    input.flushRequested = false;
    yield* input.fillOrFlush(maxBlockBytes);
  }
  yield* input.fillOrFlush(maxBlockBytes);
  return Math.min(input.available, maxBlockBytes);
}

function* chooseParameters(input: Input, settings: Settings): Coding<FrameParameters> {
  if (settings.contentSize && input.totalBytes === undefined) {
    throw new CodecError(
      'bad-option',
      'A stream can record its content size only if the size option gives it',
    );
  }
  if (typeof settings.blockSize !== 'number') yield* input.fillOrFlush(LARGEST_BLOCK_BYTES);
  return frameParameters(settings, input.ended ? input.available : input.totalBytes);
}

/** The default block size is the smallest that holds the content, which spares the decoder memory, or else the largest. */
export function frameParameters(settings: Settings, contentBytes: number | undefined): FrameParameters {
  const fittingBytes = BLOCK_SIZES.find((size) => size >= (contentBytes ?? Infinity)) ?? LARGEST_BLOCK_BYTES;
  return {
    hasLinkedBlocks: settings.linkedBlocks === true,
    hasBlockChecksums: settings.blockChecksum === true,
    hasContentChecksum: settings.checksum !== false,
    maxBlockBytes: typeof settings.blockSize === 'number' ? settings.blockSize : fittingBytes,
    contentSize: settings.contentSize ? contentBytes : undefined,
    dictionaryId: settings.dictionaryId as number | undefined,
  };
}

function* encodeFrame(input: Input, blocks: BlockEncoder, settings: Settings): Coding {
  const frame = yield* chooseParameters(input, settings);
  const { kernel } = blocks;
  const [dictionary] = settings.dictionaries;
  kernel.exports.xxh32Reset(CONTENT_HASH_STATE);
  blocks.restart(dictionary);

  // The header goes out with the first block and the trailer with the last, so a short frame is a single piece.
  let header: ArrayLike<number> = frameHeader(blocks, frame);
  for (let isLast = false; !isLast; header = []) {
    const contentBytes = yield* nextBlockBytes(input, frame.maxBlockBytes);
    let { start, end } = contentBytes > 0 ? writeBlock(input, contentBytes, blocks, frame) : NO_BLOCK;
    start -= header.length;
    kernel.bytes.set(header, start);
    isLast = input.ended && input.available === 0;
    if (isLast) end = putWord(kernel.bytes, end, 0);
    if (isLast && frame.hasContentChecksum) {
      end = putWord(kernel.bytes, end, kernel.exports.xxh32Digest(CONTENT_HASH_STATE));
    }
    yield kernel.bytes.subarray(start, end);
    if (!frame.hasLinkedBlocks) blocks.restart(dictionary);
  }
}

/** Where a header and trailer meet when there is no block between them. */
const NO_BLOCK = { start: HEADER_SCRATCH + 64, end: HEADER_SCRATCH + 64 };

export function frameHeader({ kernel }: BlockEncoder, frame: FrameParameters): Uint8Array {
  const descriptor = writeFrameDescriptor(frame);
  const start = putWord(kernel.bytes, HEADER_SCRATCH, FRAME_MAGIC);
  const end = start + descriptor.length;
  kernel.bytes.set(descriptor, start);
  kernel.bytes[end] = headerChecksumOf(kernel.exports.xxh32(SCRATCH_HASH_STATE, start, descriptor.length));
  return kernel.bytes.slice(HEADER_SCRATCH, end + 1);
}

/** "Data Blocks". Returns where the block lies in the kernel's memory, with slack on both sides. */
export function writeBlock(
  input: Input,
  contentBytes: number,
  blocks: BlockEncoder,
  frame: FrameParameters,
): { start: number; end: number } {
  const { contentStart, outputStart, outputEnd } = blocks.encode(input, contentBytes);
  const { bytes, exports } = blocks.kernel;
  if (frame.hasContentChecksum) exports.xxh32Update(CONTENT_HASH_STATE, contentStart, contentBytes);
  const dataBytes = Math.min(outputEnd - outputStart, contentBytes);
  const isStored = dataBytes === contentBytes;
  if (isStored) bytes.copyWithin(outputStart, contentStart, contentStart + contentBytes);
  const start = outputStart - WORD_BYTES;
  putWord(bytes, start, dataBytes + (isStored ? STORED_BLOCK_FLAG : 0));
  let end = outputStart + dataBytes;
  if (frame.hasBlockChecksums)
    end = putWord(bytes, end, exports.xxh32(SCRATCH_HASH_STATE, outputStart, dataBytes));
  return { start, end };
}

export function checkLegacySettings(settings: Settings): void {
  if (settings.dictionaries.length > 0)
    throw new CodecError('bad-option', 'A legacy LZ4 frame cannot use a dictionary');
}

/** "Legacy frame": every block is compressed and independent, and nothing marks the end. */
function* encodeLegacyFrame(input: Input, blocks: BlockEncoder, settings: Settings): Coding {
  checkLegacySettings(settings);
  const { kernel } = blocks;
  yield kernel.bytes.subarray(HEADER_SCRATCH, putWord(kernel.bytes, HEADER_SCRATCH, LEGACY_MAGIC));
  for (;;) {
    const contentBytes = yield* nextBlockBytes(input, LEGACY_BLOCK_BYTES);
    if (contentBytes === 0) return;
    blocks.restart();
    const { start, end } = writeLegacyBlock(input, contentBytes, blocks);
    yield kernel.bytes.subarray(start, end);
  }
}

export function writeLegacyBlock(
  input: Input,
  contentBytes: number,
  blocks: BlockEncoder,
): { start: number; end: number } {
  const { outputStart, outputEnd } = blocks.encode(input, contentBytes);
  putWord(blocks.kernel.bytes, outputStart - WORD_BYTES, outputEnd - outputStart);
  return { start: outputStart - WORD_BYTES, end: outputEnd };
}
