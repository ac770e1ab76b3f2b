/** Writes one frame, RFC 8878 §3.1.1. Blocks end at a full size, a job's end or a flush, never where a chunk does. */
import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { MiB } from '../../core/limits.ts';
import { MAX_BLOCK_BYTES } from './constants.ts';
import type { BlockEncoder } from './encoder/block-encoder.ts';
import { acquireKernel, releaseKernel } from './encoder/encoder-kernel.ts';
import { CHECKSUM_BYTES, writeFrameHeader, writeLittleEndian } from './encoder/frame-header.ts';
import { setUpFrame, type FrameSetup } from './encoder/frame-setup.ts';
import { startFirstJob, startLaterJob, writeAround } from './encoder/job-encoder.ts';
import { jobEndAfter } from './encoder/jobs.ts';
import { BLOCK_ATTEMPT_BYTES, CHECKSUM_STATE } from './encoder/kernels/layout.ts';
import { LongMatcher } from './encoder/long-matcher.ts';
import { acquirePrepared, isWorthPreparing, releasePrepared } from './encoder/prepared-dictionary.ts';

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
  const setup = setUpFrame(settings, input.ended ? input.available : input.totalBytes);
  const { plan, dictionary } = setup;
  const gathers = input.ended && settings.lowMemory !== true;
  const gatheredBytes = gathers ? Math.min(input.available, MOST_GATHERED_BYTES) : 0;
  if (dictionary && isWorthPreparing(plan)) {
    const prepared = acquirePrepared(dictionary, plan.parameters);
    try {
      return yield* writeFrame(input, setup, prepared.blocks, gatheredBytes);
    } finally {
      releasePrepared(prepared);
    }
  }
  const longMatcher = plan.long && new LongMatcher(plan.long);
  const kernel = acquireKernel();
  try {
    if (longMatcher && dictionary) {
      for (const steps = longMatcher.loadHistory(dictionary.content); !steps.next().done;) yield NO_OUTPUT;
    }
    yield* writeFrame(input, setup, startFirstJob(kernel, plan, dictionary), gatheredBytes, longMatcher);
  } finally {
    releaseKernel(kernel);
    longMatcher?.release();
  }
};

function* writeFrame(
  input: Input,
  { plan, fields }: FrameSetup,
  firstJob: BlockEncoder,
  gatheredBytes: number,
  longMatcher?: LongMatcher,
): Coding {
  const { kernel, memoryEnd: output } = firstJob;
  const { exports } = kernel;
  kernel.reserve(output + gatheredBytes + BLOCK_ATTEMPT_BYTES);
  exports.xxh64Reset(CHECKSUM_STATE);
  let position = writeFrameHeader(kernel.bytes, output, fields);
  let blocks = firstJob;
  let loadedBytes = 0;
  let jobEnd = jobEndAfter(0, plan.jobs, plan.contentBytes);
  for (;;) {
    if (loadedBytes === jobEnd && input.available > 0) {
      const { end } = blocks.window;
      blocks = startLaterJob(kernel, plan, kernel.bytes.subarray(end - plan.jobs.overlapBytes, end));
      jobEnd = jobEndAfter(jobEnd, plan.jobs, plan.contentBytes);
    }
    const byteCount = Math.min(input.available, plan.blockBytes, jobEnd - loadedBytes);
    const isLast = input.ended && byteCount === input.available;
    const start = blocks.load(input, byteCount);
    loadedBytes += byteCount;
    if (fields.hasChecksum) exports.xxh64Update(CHECKSUM_STATE, start, byteCount);
    const longMatches = longMatcher?.find(kernel.bytes.subarray(start, start + byteCount));
    position = writeAround(longMatches, blocks, position, start, isLast);
    if (isLast && fields.hasChecksum) {
      const checksum = exports.xxh64DigestLow(CHECKSUM_STATE) >>> 0;
      position = writeLittleEndian(kernel.bytes, position, checksum, CHECKSUM_BYTES);
    }
    if (!isLast && position - output < gatheredBytes) {
      yield NO_OUTPUT;
      continue;
    }
    yield kernel.bytes.subarray(output, position);
    if (isLast) return;
    position = output;
    yield* waitForBlock(input, plan.blockBytes);
  }
}
