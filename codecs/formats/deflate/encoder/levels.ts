/** Levels 1 to 9 are tuned to give the sizes of the `gzip` tool, and not the smallest that their time would allow. */
import { CHAINS, OPTIMAL, STORE } from './kernels/layout.ts';

interface ChainLevel {
  strategy: typeof CHAINS;
  /** Blocks end at multiples of this many tokens. */
  chunkTokens: number;
  /** How many candidates each chain is searched for. Without the long chain, the parse is greedy. */
  shortDepth: number;
  longDepth: number;
  /** A shorter match than this is given up for a better one that starts up to `lookAheadBytes` later. */
  lazyBelow: number;
  lookAheadBytes: number;
}

interface OptimalLevel {
  strategy: typeof OPTIMAL;
  chunkTokens: number;
  treeDepth: number;
  /** How often the blocks are chosen, and how often each is then parsed. */
  rounds: number;
  passes: number;
  /** The first round runs from two different first parses. */
  startsTwice: boolean;
}

export type Level = { strategy: typeof STORE; chunkTokens: 0 } | ChainLevel | OptimalLevel;

// prettier-ignore
export const LEVELS: readonly Level[] = [
  { strategy: STORE, chunkTokens: 0 },
  { strategy: CHAINS, chunkTokens: 8192, shortDepth: 2, longDepth:  0, lazyBelow:   0, lookAheadBytes: 0 },
  { strategy: CHAINS, chunkTokens: 8192, shortDepth: 4, longDepth:  0, lazyBelow:   0, lookAheadBytes: 0 },
  { strategy: CHAINS, chunkTokens: 4096, shortDepth: 1, longDepth:  2, lazyBelow:   0, lookAheadBytes: 0 },
  { strategy: CHAINS, chunkTokens: 4096, shortDepth: 1, longDepth:  2, lazyBelow:   5, lookAheadBytes: 1 },
  { strategy: CHAINS, chunkTokens: 2048, shortDepth: 1, longDepth:  4, lazyBelow:  16, lookAheadBytes: 1 },
  { strategy: CHAINS, chunkTokens: 2048, shortDepth: 2, longDepth: 12, lazyBelow:  32, lookAheadBytes: 1 },
  { strategy: CHAINS, chunkTokens: 2048, shortDepth: 3, longDepth: 20, lazyBelow:  64, lookAheadBytes: 1 },
  { strategy: CHAINS, chunkTokens: 1024, shortDepth: 4, longDepth: 48, lazyBelow: 258, lookAheadBytes: 1 },
  { strategy: CHAINS, chunkTokens: 1024, shortDepth: 6, longDepth: 96, lazyBelow: 258, lookAheadBytes: 2 },
  { strategy: OPTIMAL, chunkTokens: 1024, treeDepth:  16, rounds: 1, passes: 2, startsTwice: false },
  { strategy: OPTIMAL, chunkTokens:  512, treeDepth:  48, rounds: 2, passes: 2, startsTwice: false },
  { strategy: OPTIMAL, chunkTokens:   64, treeDepth: 256, rounds: 2, passes: 3, startsTwice: true },
];
