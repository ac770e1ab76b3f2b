import { KiB } from '../../core/limits.ts';

export type LevelParameters =
  /** Hashing more bytes finds fewer and longer matches, which is quicker both ways. */
  | { parser: 'fast'; hashedBytes: number; acceleration: number }
  /** `searchDepth` is the number of candidates that one search tries. */
  | { parser: 'lazy' | 'optimal'; searchDepth: number };

const LEVELS: Record<number, LevelParameters> = {
  1: { parser: 'fast', hashedBytes: 6, acceleration: 1 },
  2: { parser: 'fast', hashedBytes: 5, acceleration: 1 },
  3: { parser: 'lazy', searchDepth: 4 },
  4: { parser: 'lazy', searchDepth: 8 },
  5: { parser: 'lazy', searchDepth: 16 },
  6: { parser: 'lazy', searchDepth: 32 },
  7: { parser: 'lazy', searchDepth: 64 },
  8: { parser: 'lazy', searchDepth: 128 },
  9: { parser: 'lazy', searchDepth: 256 },
  10: { parser: 'optimal', searchDepth: 192 },
  11: { parser: 'optimal', searchDepth: 512 },
  12: { parser: 'optimal', searchDepth: 1024 },
};

/**
 * Level -N stands for the lz4 tool's `--fast=N`, and -1 is the same as 1 here too. The fast parser probes two positions
 * in each step, so it takes longer steps for a like size.
 */
export function parametersOf(level: number): LevelParameters {
  return level < 0
    ? { parser: 'fast', hashedBytes: 6, acceleration: Math.floor(-1.5 * level) }
    : LEVELS[level];
}

/** A short block has too few long matches, so the fast levels hash fewer bytes there. */
export function mostHashedBytes(blockBytes: number): number {
  if (blockBytes <= 16 * KiB) return 4;
  return blockBytes <= 64 * KiB ? 5 : Infinity;
}
