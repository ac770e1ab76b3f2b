import { lazy } from 'react';
import type { Screen } from '../shell/screens.ts';

export const screen: Screen = {
  id: 'inspect',
  name: 'Inspect',
  order: 2,
  component: lazy(async () => ({ default: (await import('./InspectScreen.tsx')).InspectScreen })),
  opensCompressedFiles: true,
};
