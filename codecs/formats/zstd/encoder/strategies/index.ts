import type { StrategyName } from '../../levels.ts';
import { doubleFast } from './double-fast.ts';
import { fast } from './fast.ts';
import { lazyOverRows, lazyOverTree } from './lazy.ts';
import { optimal } from './optimal.ts';
import type { Strategy } from './strategy.ts';

export const STRATEGIES: Readonly<Record<StrategyName, Strategy>> = {
  fast,
  dfast: doubleFast,
  greedy: lazyOverRows(0),
  lazy: lazyOverRows(1),
  lazy2: lazyOverRows(2),
  btlazy2: lazyOverTree,
  btopt: optimal(0),
  btultra: optimal(12),
  btultra2: optimal(24),
};
