import { lazy } from 'react';
import type { Screen } from '../shell/screens.ts';

export const screen: Screen = {
  id: 'compress',
  name: 'Compress',
  order: 1,
  component: lazy(async () => ({ default: (await import('./CompressScreen.tsx')).CompressScreen })),
};
