import type { StrategyName } from '../parameters.ts';
import { doubleFast } from './double-fast.ts';
import { fast } from './fast.ts';
import type { Strategy } from './strategy.ts';

export const STRATEGIES: Readonly<Record<StrategyName, Strategy>> = {
  fast,
  'double-fast': doubleFast,
};
