/** The parameters that a level, a caller's overrides and the input's size come to. */
import { MAX_BLOCK_BYTES, MIN_WINDOW_LOG } from '../constants.ts';
import type { StrategyName } from '../levels.ts';
import { firstRowWith, rowFor } from './level-rows.ts';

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
  /** The block splitter weighs 2^this pieces of a full block. 0 turns it off. */
  splitLog: number;
  /** The optimal parser goes over a block at most this many times, each with the prices that the last one gave. */
  passes: number;
  compressesLiterals: boolean;
}

type Tunable = Omit<Parameters, 'splitLog' | 'passes' | 'compressesLiterals'>;

/** Each is within the zstd tool's range, or undefined for the level's own value. */
export type Overrides = { [Key in keyof Tunable]?: Tunable[Key] | undefined } & {
  lowMemory?: boolean | undefined;
};

type Range = readonly [least: number, most: number];
type Ranges = Readonly<Record<'hashLog' | 'chainLog' | 'searchLog' | 'minMatch' | 'targetLength', Range>>;

const UNUSED: Range = [0, 0];
/** A slot number and its tag share 32 bits. */
const TAGGED_TABLE_LOG: Range = [6, 24];
const TARGET_LENGTH: Range = [4, MAX_BLOCK_BYTES];
const FAST: Ranges = {
  hashLog: TAGGED_TABLE_LOG,
  chainLog: UNUSED,
  searchLog: UNUSED,
  minMatch: [4, 7],
  targetLength: [0, MAX_BLOCK_BYTES],
};
const ROWS: Ranges = {
  hashLog: [7, 26],
  chainLog: UNUSED,
  searchLog: [3, 6],
  minMatch: [4, 7],
  targetLength: TARGET_LENGTH,
};
const TREE: Ranges = {
  hashLog: [6, 26],
  chainLog: [6, 27],
  searchLog: [1, 12],
  minMatch: [3, 7],
  targetLength: TARGET_LENGTH,
};

/** What each strategy can work with. Values outside are moved to the nearest end. */
const RANGES: Readonly<Record<StrategyName, Ranges>> = {
  fast: FAST,
  dfast: { ...FAST, chainLog: TAGGED_TABLE_LOG, targetLength: UNUSED },
  greedy: ROWS,
  lazy: ROWS,
  lazy2: ROWS,
  btlazy2: TREE,
  btopt: TREE,
  btultra: TREE,
  btultra2: TREE,
};

const LOW_MEMORY_WINDOW_LOG = 20;
const LOW_MEMORY_TABLE_LOG = 17;

/** A shift, because `**` takes a noticeable part of the time for a small input. */
export function windowBytesOf(windowLog: number): number {
  return (1 << windowLog) >>> 0;
}

/** Block_Maximum_Size, RFC 8878 §3.1.1.2.4. */
export function blockBytesOf({ windowLog }: Parameters): number {
  return Math.min(windowBytesOf(windowLog), MAX_BLOCK_BYTES);
}

function clamp(value: number, range: Range): number {
  return Math.max(range[0], Math.min(value, range[1]));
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
  const contentBytes = inputBytes + prefixBytes;
  const row = rowFor(level, contentBytes);
  const [ownStrategy, ownWindowLog, hashLog, ownChainLog, ownSearchLog, minMatch] = row;
  const { strategy = ownStrategy, lowMemory } = overrides;
  // Another strategy needs values that the level's row lacks, or gives another meaning.
  const [, , , chainLog, searchLog, , targetLength, splitLog, passes] =
    strategy === ownStrategy ? row : firstRowWith(strategy);
  const ranges = RANGES[strategy];
  const acceleration = strategy === 'fast' && level < 0 ? -level - 1 : targetLength;

  let windowLog =
    overrides.windowLog ?? (lowMemory ? Math.min(ownWindowLog, LOW_MEMORY_WINDOW_LOG) : ownWindowLog);
  while (windowLog > MIN_WINDOW_LOG && contentBytes <= windowBytesOf(windowLog - 1)) windowLog--;
  const tableLog = (given: number | undefined, own: number, range: Range): number =>
    clamp(Math.min(given ?? (lowMemory ? Math.min(own, LOW_MEMORY_TABLE_LOG) : own), windowLog + 1), range);
  return {
    strategy,
    windowLog,
    hashLog: tableLog(overrides.hashLog, hashLog, ranges.hashLog),
    chainLog: tableLog(overrides.chainLog, ownChainLog || chainLog, ranges.chainLog),
    searchLog: clamp(overrides.searchLog ?? (ownSearchLog || searchLog), ranges.searchLog),
    minMatch: clamp(overrides.minMatch ?? minMatch, ranges.minMatch),
    targetLength: clamp(overrides.targetLength ?? acceleration, ranges.targetLength),
    splitLog,
    passes,
    compressesLiterals: level > 0,
  };
}
