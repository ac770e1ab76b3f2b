/** Levels as rows of parameters, and how they shrink to fit a small input. */
import { KiB } from '../../core/limits.ts';
import { MIN_WINDOW_LOG } from '../constants.ts';

export type StrategyName = 'fast' | 'double-fast';

export interface Parameters {
  strategy: StrategyName;
  /** Matches reach back at most 2^this bytes. */
  windowLog: number;
  /** The main hash table has 2^this entries. */
  hashLog: number;
  /** The second table has 2^this entries. Double-fast keeps its short strings there. */
  chainLog: number;
  /** How many bytes are hashed to find a match. */
  minMatch: number;
  /** For the fast strategy, how many positions are passed over after every two that are searched. */
  targetLength: number;
  compressesLiterals: boolean;
}

/** In a small input matches are near and cheap, so shorter ones pay. */
type BySize = [large: number, upTo256KiB: number, upTo16KiB: number];
type Row = [strategy: StrategyName, windowLog: number, hashLog: number, chainLog: number, minMatch: BySize];

/** From level 1 up. */
const ROWS: readonly Row[] = [
  ['fast', 19, 14, 0, [7, 6, 5]],
  ['fast', 20, 16, 0, [6, 5, 4]],
  ['double-fast', 21, 17, 16, [5, 5, 4]],
  ['double-fast', 21, 18, 18, [5, 5, 4]],
];
const NEGATIVE_ROW: Row = ['fast', 19, 13, 0, [6, 5, 5]];

/** A shift, because `**` takes a noticeable part of the time for a small input. */
export function windowBytesOf(windowLog: number): number {
  return (1 << windowLog) >>> 0;
}

/** `contentBytes` counts all that matches can refer to, any prefix included; it is undefined if unknown. */
export function parametersFor(level: number, contentBytes = Infinity): Parameters {
  const [strategy, fullWindowLog, hashLog, chainLog, minMatch] = level < 0 ? NEGATIVE_ROW : ROWS[level - 1];
  let windowLog = fullWindowLog;
  while (windowLog > MIN_WINDOW_LOG && contentBytes <= windowBytesOf(windowLog - 1)) windowLog--;
  const sizeClass = Number(contentBytes <= 256 * KiB) + Number(contentBytes <= 16 * KiB);
  return {
    strategy,
    windowLog,
    hashLog: Math.min(hashLog, windowLog + 1),
    chainLog: Math.min(chainLog, windowLog + 1),
    minMatch: minMatch[sizeClass],
    targetLength: level < 0 ? -level - 1 : 0,
    compressesLiterals: level > 0,
  };
}
