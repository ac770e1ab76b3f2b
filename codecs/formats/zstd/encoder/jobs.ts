/**
 * How a frame's content is cut into jobs. Each is encoded with no knowledge of the others but for some overlap with the
 * one before. The cuts depend only on the parameters and the size, and one worker makes them too, so the output is
 * the same for any number of workers.
 */
import { MiB } from '../../../core/limits.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { windowBytesOf, type Parameters } from './parameters.ts';

export interface JobSizes {
  /** History that a job indexes again. It costs time; too little of it costs ratio. */
  overlapBytes: number;
  leastBytes: number;
  mostBytes: number;
  /** The caller chose the size, so jobs do not shrink towards the end. */
  isFixed?: boolean;
}

/** Up to here there is too little to gain from a second worker. */
const LARGEST_UNCUT_BYTES = 4 * MiB;
const LEAST_JOB_BYTES = 2 * MiB;
export const MOST_JOB_BYTES = 256 * MiB;
/** A job takes this share of what is left, so jobs shrink towards the end and the workers finish together. */
const SHARE_OF_REST = 1 / 4;
const ONE_JOB: JobSizes = { overlapBytes: 0, leastBytes: Infinity, mostBytes: Infinity };

export function usesTree({ strategy }: Parameters): boolean {
  return strategy.startsWith('bt');
}

export function jobSizesFor(parameters: Parameters, contentBytes = Infinity, jobSize?: number): JobSizes {
  const windowBytes = windowBytesOf(parameters.windowLog);
  // The tree strategies gain most from far matches, but also spend most on indexing, so their jobs are longer.
  const overlapBytes = windowBytes / (usesTree(parameters) ? 2 : 4);
  if (jobSize !== undefined) {
    const jobBytes = inWholeBlocks(jobSize);
    if (contentBytes <= jobBytes) return ONE_JOB;
    return {
      overlapBytes: Math.min(overlapBytes, jobBytes),
      leastBytes: jobBytes,
      mostBytes: jobBytes,
      isFixed: true,
    };
  }
  if (contentBytes <= LARGEST_UNCUT_BYTES || 2 * windowBytes > MOST_JOB_BYTES) return ONE_JOB;
  const leastBytes = Math.max(usesTree(parameters) ? 2 * windowBytes : windowBytes / 2, LEAST_JOB_BYTES);
  if (jobCountFor(contentBytes, leastBytes) === 1) return ONE_JOB;
  const mostBytes = Math.min(4 * Math.max(windowBytes, LEAST_JOB_BYTES), MOST_JOB_BYTES);
  return { overlapBytes, leastBytes, mostBytes };
}

function inWholeBlocks(byteCount: number): number {
  return Math.ceil(byteCount / MAX_BLOCK_BYTES) * MAX_BLOCK_BYTES;
}

function jobCountFor(restBytes: number, jobBytes: number): number {
  return Math.max(1, Math.round(restBytes / jobBytes));
}

/** Where the job that starts at `start` ends. */
export function jobEndAfter(
  start: number,
  { leastBytes, mostBytes, isFixed }: JobSizes,
  contentBytes = Infinity,
): number {
  const restBytes = contentBytes - start;
  if (leastBytes === Infinity) return contentBytes;
  if (isFixed) return Math.min(start + mostBytes, contentBytes);
  const shareBytes = Math.min(restBytes * SHARE_OF_REST, mostBytes);
  const jobBytes = shareBytes >= leastBytes ? shareBytes : restBytes / jobCountFor(restBytes, leastBytes);
  return Math.min(start + inWholeBlocks(jobBytes), contentBytes);
}
