/**
 * One frame from several workers, with the same bytes as `encode` gives. The checksum and the long matches each need
 * all the content in order, so the coordinator computes them; the workers do everything else.
 */
import { borrowCopy, recycle } from '../../../core/buffer-pool.ts';
import { littleEndian } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import { Input } from '../../../core/input.ts';
import { MiB } from '../../../core/limits.ts';
import { inOrder, type ByteSource, type JobResult, type ParallelCoder } from '../../../core/parallel.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { acquireKernel, releaseKernel } from './encoder-kernel.ts';
import { CHECKSUM_BYTES, frameHeader } from './frame-header.ts';
import { setUpFrame, type FrameSetup } from './frame-setup.ts';
import { startFirstJob, startLaterJob, writeAround } from './job-encoder.ts';
import { jobEndAfter } from './jobs.ts';
import { BLOCK_ATTEMPT_BYTES, CHECKSUM_STATE, MATCH_TABLES } from './kernels/layout.ts';
import { LongMatcher } from './long-matcher.ts';

interface Job {
  start: number;
  end: number;
  /** For each block, as `LongMatcher.find` gives them. */
  longMatches?: Uint32Array[];
}

/** Every worker gets a copy of the dictionary. With a larger one, the long-distance matcher sets the pace anyway. */
const LARGEST_SHARED_DICTIONARY_BYTES = 32 * MiB;
const BLOCKS_PER_READ = 16;
const SPARE_JOBS = 2;

/** The coordinator's own pass over the content. */
class Scan {
  private position = 0;
  private readonly source: ByteSource;
  private readonly setup: FrameSetup;
  private readonly longMatcher: LongMatcher | undefined;
  private readonly kernel = acquireKernel();

  constructor(source: ByteSource, setup: FrameSetup) {
    this.source = source;
    this.setup = setup;
    this.longMatcher = setup.plan.long && new LongMatcher(setup.plan.long);
    if (this.longMatcher && setup.dictionary)
      Array.from(this.longMatcher.loadHistory(setup.dictionary.content));
    this.kernel.reserve(MATCH_TABLES + MAX_BLOCK_BYTES);
    this.kernel.exports.xxh64Reset(CHECKSUM_STATE);
  }

  /** Reads on to the end of a job, and returns the long matches of each block on the way. */
  async advanceTo(end: number): Promise<Uint32Array[]> {
    const { kernel, longMatcher } = this;
    const { blockBytes } = this.setup.plan;
    const readBytes = Math.floor((BLOCKS_PER_READ * MAX_BLOCK_BYTES) / blockBytes) * blockBytes;
    const longMatches: Uint32Array[] = [];
    while (this.position < end) {
      const readEnd = Math.min(this.position + readBytes, end);
      const bytes = await readExactly(this.source, this.position, readEnd, 'until-next-read');
      for (let offset = 0; offset < bytes.length; offset += blockBytes) {
        const block = bytes.subarray(offset, offset + blockBytes);
        kernel.bytes.set(block, MATCH_TABLES);
        kernel.exports.xxh64Update(CHECKSUM_STATE, MATCH_TABLES, block.length);
        if (longMatcher) longMatches.push(longMatcher.find(block).slice());
      }
      this.position = readEnd;
    }
    return longMatches;
  }

  checksum(): Uint8Array {
    return littleEndian(this.kernel.exports.xxh64DigestLow(CHECKSUM_STATE) >>> 0, CHECKSUM_BYTES);
  }

  release(): void {
    releaseKernel(this.kernel);
    this.longMatcher?.release();
  }
}

async function readExactly(
  source: ByteSource,
  start: number,
  end: number,
  lifetime?: 'until-next-read',
): Promise<Uint8Array> {
  const bytes = await source.read(start, end, lifetime);
  if (bytes.length === end - start) return bytes;
  const reason = `The file was ${source.size} bytes long, but now ends early. It may have changed while it was read`;
  throw new CodecError('truncated', reason, (start + bytes.length) * 8);
}

export const parallelEncoder: ParallelCoder<Job, JobResult> = {
  async isWorthwhile(source, settings, workerCount = Infinity) {
    const { plan } = setUpFrame(settings, source.size);
    // Reading the file keeps a second core busy beside a fast strategy: level 3 took 30% longer on two workers.
    if (workerCount <= 2 && plan.parameters.strategy.endsWith('fast')) return false;
    if (settings.lowMemory === true || plan.dictionaryBytes > LARGEST_SHARED_DICTIONARY_BYTES) return false;
    return jobEndAfter(0, plan.jobs, source.size) < source.size;
  },

  async *coordinate({ source, settings, workerCount, run, report }) {
    const setup = setUpFrame(settings, source.size);
    const { plan, fields } = setup;
    const scan = new Scan(source, setup);
    let handedOutBytes = 0;
    let finishedBytes = 0;
    async function* jobs(): AsyncGenerator<Job> {
      do {
        const start = handedOutBytes;
        const end = jobEndAfter(start, plan.jobs, source.size);
        const job = plan.long ? { start, end, longMatches: await scan.advanceTo(end) } : { start, end };
        handedOutBytes = end;
        report(handedOutBytes, finishedBytes);
        yield job;
      } while (handedOutBytes < source.size);
    }
    try {
      yield frameHeader(fields);
      for await (const { job, result } of inOrder(jobs(), run, workerCount + SPARE_JOBS)) {
        finishedBytes = job.end;
        report(handedOutBytes, finishedBytes);
        yield result.bytes;
        recycle(result.bytes);
        // Hashing runs ahead while the workers are busy, so that none is left when they finish.
        if (fields.hasChecksum) await scan.advanceTo(handedOutBytes);
      }
      if (fields.hasChecksum) yield scan.checksum();
    } finally {
      scan.release();
    }
  },

  async work({ start, end, longMatches }, source, settings, report) {
    const { plan, dictionary } = setUpFrame(settings, source.size);
    const overlapBytes = start === 0 ? 0 : plan.jobs.overlapBytes;
    const input = Input.of(await readExactly(source, start - overlapBytes, end));
    const kernel = acquireKernel();
    try {
      const blocks =
        start === 0
          ? startFirstJob(kernel, plan, dictionary)
          : startLaterJob(kernel, plan, input.take(overlapBytes));
      let position = blocks.memoryEnd;
      kernel.reserve(position + input.available + BLOCK_ATTEMPT_BYTES);
      for (let index = 0; index === 0 || input.available > 0; index++) {
        kernel.reserve(position + BLOCK_ATTEMPT_BYTES);
        const blockStart = blocks.load(input, Math.min(input.available, plan.blockBytes));
        const isLast = end === source.size && input.available === 0;
        position = writeAround(longMatches?.[index], blocks, position, blockStart, isLast);
        report?.(input.offset - overlapBytes);
      }
      return { bytes: borrowCopy(kernel.bytes.subarray(blocks.memoryEnd, position)) };
    } finally {
      releaseKernel(kernel);
    }
  },
};
