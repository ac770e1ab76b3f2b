/** The levels and strategies that the encoder offers. The descriptor reads this, so it imports no codec. */
import { levelRange, type Levels } from '../core/format.ts';

export const ZSTD_LEVELS: Levels = {
  values: [...levelRange(-7, -1), ...levelRange(1, 4)],
  named: { fastest: -5, fast: 1, default: 3, small: 4, smallest: 4 },
};

/** As the zstd tool names them, from the fastest to the strongest. The tool numbers them from 1. */
export const STRATEGY_NAMES = ['fast', 'dfast'] as const;
export type StrategyName = (typeof STRATEGY_NAMES)[number];
