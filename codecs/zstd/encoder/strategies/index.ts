import type { StrategyName } from '../../levels.ts';
import { doubleFast } from './double-fast.ts';
import { fast } from './fast.ts';
import type { Strategy } from './strategy.ts';

export const STRATEGIES: Readonly<Record<StrategyName, Strategy>> = {
  fast,
  dfast: doubleFast,
};
