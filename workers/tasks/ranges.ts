/** Reading part of a compressed file's content, for formats that keep an index. */
import { resolveSettings } from '../../codecs/core/options.ts';
import type { RangeReader } from '../../codecs/core/ranges.ts';
import { registry } from '../../codecs/registry.ts';
import { blobSource } from '../blob-source.ts';
import { collectOutput, type Collected } from '../collect-output.ts';
import { readJobOptions } from '../job-options.ts';
import type { CodingJob } from './coding.ts';

export type RangeIndex = Pick<RangeReader, 'size' | 'frameCount'>;

export interface RangeResult extends Collected {
  decodedFrameCount: number;
}

/** Undefined for a file without an index. */
export async function findIndex(job: CodingJob): Promise<RangeIndex | undefined> {
  const reader = await open(job);
  return reader && { size: reader.size, frameCount: reader.frameCount };
}

export async function read(job: CodingJob & { start: number; end: number }): Promise<RangeResult> {
  const reader = await open(job);
  if (!reader) throw new Error('The file has no index, so it can only be read from its start');
  const collected = await collectOutput('decode', () => reader.read(job.start, job.end));
  return { ...collected, decodedFrameCount: reader.countFrames(job.start, job.end) };
}

async function open({ source, format: id, options }: CodingJob): Promise<RangeReader | undefined> {
  const format = registry.get(id);
  const openRanges = await format.loadRangeReader?.();
  return openRanges?.(blobSource(source), resolveSettings(format, 'decode', await readJobOptions(options)));
}
