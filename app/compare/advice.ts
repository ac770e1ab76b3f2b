/** The Pareto frontier, and the best point for a goal. */
import type { Direction } from '../../codecs/core/coding.ts';
import type { Measurement } from '../../workers/compare/measure.ts';
import { speedOf } from './points.ts';

/** The points that no other beats on speed or size without losing on the other, fastest first. */
export function frontier<Item extends Measurement>(points: readonly Item[], direction: Direction): Item[] {
  const kept: Item[] = [];
  for (const point of fastestUnder(points, direction, Infinity)) {
    const last = kept.at(-1);
    const isTwin =
      last?.compressedBytes === point.compressedBytes &&
      last[direction].medianMs === point[direction].medianMs;
    if (!last || isTwin || point.compressedBytes < last.compressedBytes) kept.push(point);
  }
  return kept;
}

/** The points that are at least as fast as `speed`, in MB/s, smallest first. */
export function smallestAbove<Item extends Measurement>(
  points: readonly Item[],
  direction: Direction,
  speed: number,
): Item[] {
  return points
    .filter((point) => speedOf(point, direction) >= speed)
    .sort(
      (first, second) =>
        first.compressedBytes - second.compressedBytes ||
        first[direction].medianMs - second[direction].medianMs,
    );
}

/** The points whose output is at most `percent` of their input, fastest first. */
export function fastestUnder<Item extends Measurement>(
  points: readonly Item[],
  direction: Direction,
  percent: number,
): Item[] {
  return points
    .filter((point) => 100 * point.compressedBytes <= percent * point.plainBytes)
    .sort(
      (first, second) =>
        first[direction].medianMs - second[direction].medianMs ||
        first.compressedBytes - second.compressedBytes,
    );
}

export interface Transfer {
  linkMbits: number;
  /** Compression is then paid for beforehand, and does not count. */
  isCompressedOnce: boolean;
  /** The measured figures are scaled to this much data. */
  totalBytes: number;
}

export interface Journey<Item> {
  /** Undefined for sending the data as it is. */
  point?: Item;
  encodeMs: number;
  sendMs: number;
  decodeMs: number;
  totalMs: number;
  /** What the spreads of the timings come to. */
  doubtMs: number;
}

/** Compressing, sending and decompressing, one after another, by each point and by none. Quickest first. */
export function rankJourneys<Item extends Measurement>(
  points: readonly Item[],
  { linkMbits, isCompressedOnce, totalBytes }: Transfer,
): Journey<Item>[] {
  const plainMs = (8 * totalBytes) / (linkMbits * 1000);
  const journeys = points.map((point): Journey<Item> => {
    const scale = totalBytes / point.plainBytes;
    const encodeMs = isCompressedOnce ? 0 : scale * point.encode.medianMs;
    const sendMs = (plainMs * point.compressedBytes) / point.plainBytes;
    const decodeMs = scale * point.decode.medianMs;
    const doubtMs = encodeMs * point.encode.spread + decodeMs * point.decode.spread;
    return { point, encodeMs, sendMs, decodeMs, totalMs: encodeMs + sendMs + decodeMs, doubtMs };
  });
  const plain = { encodeMs: 0, sendMs: plainMs, decodeMs: 0, totalMs: plainMs, doubtMs: 0 };
  return [plain, ...journeys].sort((first, second) => first.totalMs - second.totalMs);
}

export function isTooClose<Item>(winner: Journey<Item>, runnerUp: Journey<Item>): boolean {
  return runnerUp.totalMs - winner.totalMs <= winner.doubtMs + runnerUp.doubtMs;
}
