/** Writes one frame, RFC 8878 §3.1.1. Blocks end at a full size or a flush, never where a chunk happens to. */
import type { Coder, Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { MiB } from '../../core/limits.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { BlockEncoder } from './block-encoder.ts';
import { acquireKernel, releaseKernel } from './encoder-kernel.ts';
import { writeFrameHeader, writeLittleEndian } from './frame-header.ts';
import { BLOCK_ATTEMPT_BYTES, CHECKSUM_STATE } from './kernels/layout.ts';
import { parametersFor } from './parameters.ts';

/**
 * When all the input is at hand, output gathers in the kernel up to this size. A result that comes in one piece is
 * copied to fresh memory once instead of twice, and touching fresh memory can take a third of level 1's time.
 */
const MOST_GATHERED_BYTES = 16 * MiB;
/** Yielded after a block that is held back, so that progress and cancelling still work. */
const NO_OUTPUT = new Uint8Array(0);

/** Waits for one byte more than a block, which shows that it is not the last; or for the end; or for a flush. */
function* waitForBlock(input: Input, blockBytes: number): Coding {
  do {
    if (input.available === 0) input.flushRequested = false;
    yield* input.fillOrFlush(blockBytes + 1);
  } while (input.available === 0 && !input.ended);
}

export const encode: Coder = function* (input, settings) {
  if (!input.ended) yield* waitForBlock(input, MAX_BLOCK_BYTES);
  const contentBytes = input.ended ? input.available : input.totalBytes;
  const parameters = parametersFor(settings.level, contentBytes);
  const hasChecksum = settings.checksum !== false;
  const kernel = acquireKernel();
  try {
    const blocks = new BlockEncoder(kernel, parameters, contentBytes);
    const output = blocks.memoryEnd;
    const { exports } = kernel;
    const gatheredBytes = input.ended ? Math.min(input.available, MOST_GATHERED_BYTES) : 0;
    kernel.reserve(output + gatheredBytes + BLOCK_ATTEMPT_BYTES);
    exports.xxh64Reset(CHECKSUM_STATE);
    let position = writeFrameHeader(kernel.bytes, output, {
      windowLog: parameters.windowLog,
      contentBytes: settings.contentSize === false ? undefined : contentBytes,
      hasChecksum,
    });
    for (;;) {
      const byteCount = Math.min(input.available, blocks.maxBlockBytes);
      const isLast = input.ended && byteCount === input.available;
      const start = blocks.load(input, byteCount);
      if (hasChecksum) exports.xxh64Update(CHECKSUM_STATE, start, byteCount);
      position = blocks.write(position, start, isLast);
      if (isLast && hasChecksum) {
        position = writeLittleEndian(kernel.bytes, position, exports.xxh64DigestLow(CHECKSUM_STATE) >>> 0, 4);
      }
      if (!isLast && position - output < gatheredBytes) {
        yield NO_OUTPUT;
        continue;
      }
      yield kernel.bytes.subarray(output, position);
      if (isLast) return;
      position = output;
      yield* waitForBlock(input, blocks.maxBlockBytes);
    }
  } finally {
    releaseKernel(kernel);
  }
};
