/** The levels and strategies that the encoder offers. The descriptor reads this, so it imports no codec. */
import { levelRange, type Levels } from '../../core/levels.ts';

export const ZSTD_LEVELS: Levels = {
  values: [...levelRange(-7, -1), ...levelRange(1, 22)],
  named: { fastest: -5, fast: 1, default: 3, small: 9, smallest: 19 },
  isZeroDefault: true,
};

/** As the zstd tool names them, from the fastest to the strongest. The tool numbers them from 1. */
export const STRATEGY_NAMES = [
  'fast',
  'dfast',
  'greedy',
  'lazy',
  'lazy2',
  'btlazy2',
  'btopt',
  'btultra',
  'btultra2',
] as const;
export type StrategyName = (typeof STRATEGY_NAMES)[number];
