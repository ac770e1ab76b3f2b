/** Levels as rows of parameters, how they shrink to fit a small input, and what a caller may override. */
import { KiB } from '../../core/limits.ts';
import { MIN_WINDOW_LOG } from '../constants.ts';
import type { StrategyName } from '../levels.ts';

export interface Parameters {
  strategy: StrategyName;
  /** Matches reach back at most 2^this bytes. */
  windowLog: number;
  /** The main hash table has 2^this entries. */
  hashLog: number;
  /** The second table has 2^this entries: dfast's short strings, or two for each tree node. 0 if there is none. */
  chainLog: number;
  /** A search tries at most 2^this candidates. 0 for the strategies that keep only one. */
  searchLog: number;
  /** How many bytes are hashed to find a match. */
  minMatch: number;
  /**
   * A match this long is taken without looking further. For the fast strategy, how many positions are passed over
   * after every two that are searched.
   */
  targetLength: number;
  compressesLiterals: boolean;
}

type Tunable = Omit<Parameters, 'compressesLiterals'>;

/** Each is within the zstd tool's range, or undefined for the level's own value. */
export type Overrides = { [Key in keyof Tunable]?: Tunable[Key] | undefined } & {
  lowMemory?: boolean | undefined;
};

/** In a small input matches are near and cheap, so shorter ones pay. */
type BySize = [large: number, upTo256KiB: number, upTo16KiB: number];
type Row = [strategy: StrategyName, windowLog: number, hashLog: number, chainLog: number, minMatch: BySize];

/** From level 1 up. */
const ROWS: readonly Row[] = [
  ['fast', 19, 14, 0, [7, 6, 5]],
  ['fast', 20, 16, 0, [6, 5, 4]],
  ['dfast', 21, 17, 16, [5, 5, 4]],
  ['dfast', 21, 18, 18, [5, 5, 4]],
];
const NEGATIVE_ROW: Row = ['fast', 19, 13, 0, [6, 5, 5]];
const LOW_MEMORY_WINDOW_LOG = 20;
const LOW_MEMORY_TABLE_LOG = 17;
/** A slot number and its tag share 32 bits. */
const MAX_HASH_LOG = 24;

/** A shift, because `**` takes a noticeable part of the time for a small input. */
export function windowBytesOf(windowLog: number): number {
  return (1 << windowLog) >>> 0;
}

/**
 * The values that the encoder really uses. `inputBytes` is undefined if unknown; `prefixBytes` is the size of a
 * dictionary or other history. Settings can be passed as the overrides.
 */
export function parametersFor(
  level: number,
  inputBytes = Infinity,
  overrides: Overrides = {},
  prefixBytes = 0,
): Parameters {
  const [ownStrategy, fullWindowLog, hashLog, chainLog, minMatch] =
    level < 0 ? NEGATIVE_ROW : ROWS[level - 1];
  const contentBytes = inputBytes + prefixBytes;
  const strategy = overrides.strategy ?? ownStrategy;
  let windowLog =
    overrides.windowLog ?? Math.min(fullWindowLog, overrides.lowMemory ? LOW_MEMORY_WINDOW_LOG : 31);
  while (windowLog > MIN_WINDOW_LOG && contentBytes <= windowBytesOf(windowLog - 1)) windowLog--;
  const sizeClass = Number(contentBytes <= 256 * KiB) + Number(contentBytes <= 16 * KiB);
  const tableLog = (given: number | undefined, own: number): number =>
    Math.min(
      given ?? Math.min(own, overrides.lowMemory ? LOW_MEMORY_TABLE_LOG : own),
      windowLog + 1,
      MAX_HASH_LOG,
    );
  return {
    strategy,
    windowLog,
    hashLog: tableLog(overrides.hashLog, hashLog),
    chainLog: strategy === 'fast' ? 0 : tableLog(overrides.chainLog, chainLog || hashLog),
    searchLog: 0,
    minMatch: Math.max(4, overrides.minMatch ?? minMatch[sizeClass]),
    targetLength: strategy === 'fast' ? (overrides.targetLength ?? Math.max(0, -level - 1)) : 0,
    compressesLiterals: level > 0,
  };
}
