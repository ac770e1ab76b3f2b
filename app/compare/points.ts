/** A measured point, and the figures that every view of it shows. */
import type { Direction } from '../../codecs/core/coding.ts';
import type { Measurement } from '../../workers/compare/measure.ts';
import type { Timing } from '../../workers/compare/timing.ts';
import { formatSpeed } from '../ui/numbers.ts';
import type { Step } from './plan.ts';

export const NOISY_SPREAD = 0.1;

export const DIRECTION_NAMES: Record<Direction, string> = { encode: 'Compression', decode: 'Decompression' };

export interface Point extends Step, Measurement {
  wasHidden: boolean;
  /** How many separate times it has been timed. */
  rounds: number;
}

export interface Failure extends Step {
  reason: string;
}

export function ratioOf({ plainBytes, compressedBytes }: Measurement): number {
  return plainBytes / compressedBytes;
}

/** In MB/s of uncompressed data. */
export function speedOf(point: Measurement, direction: Direction): number {
  return point.plainBytes / point[direction].medianMs / 1000;
}

export function isNoisy({ spread }: Timing): boolean {
  return spread > NOISY_SPREAD;
}

export function isDoubtful(point: Point, direction: Direction): boolean {
  return point.wasHidden || isNoisy(point[direction]);
}

export function formatSpread({ spread }: Timing): string {
  return `±${Math.ceil(100 * spread)}%`;
}

export function describeSpeed(point: Point, direction: Direction): string {
  const timing = point[direction];
  const mark = point.wasHidden ? ', hidden tab' : isNoisy(timing) ? ', noisy' : '';
  return `${formatSpeed(point.plainBytes, timing.medianMs)} ${formatSpread(timing)}${mark}`;
}

export function pointName({ series, level, candidate }: Step): string {
  const hasSharedDictionary = candidate.options.dictionary && !series.options.dictionary;
  return `${series.name}${series.hasLevels ? ` ${level}` : ''}${hasSharedDictionary ? ' + dictionary' : ''}`;
}

export function pointLabel(step: Step): string {
  return `${pointName(step)} · ${step.series.engineName}`;
}
