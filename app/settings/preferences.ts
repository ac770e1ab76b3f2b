/** Choices that belong to this browser rather than to a link. */
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { CORE_COUNT, pool } from '../../workers/pool/pool.ts';

export const THEMES = ['system', 'light', 'dark'] as const;
export const WORKER_COUNTS = Array.from({ length: Math.max(4, CORE_COUNT) }, (_, index) => index + 1);

interface Preferences {
  theme: (typeof THEMES)[number];
  workerCount: number;
}

export const usePreferences = create<Preferences>()(
  persist((): Preferences => ({ theme: 'system', workerCount: CORE_COUNT }), {
    name: 'bitlens-preferences',
    merge(stored, defaults) {
      const { theme, workerCount } = (stored ?? {}) as Partial<Preferences>;
      return {
        theme: THEMES.find((each) => each === theme) ?? defaults.theme,
        workerCount: WORKER_COUNTS.find((each) => each === workerCount) ?? defaults.workerCount,
      };
    },
  }),
);

export function applyPreferences(): void {
  const apply = ({ theme, workerCount }: Preferences): void => {
    document.documentElement.dataset.theme = theme;
    pool.resize(workerCount);
  };
  apply(usePreferences.getState());
  usePreferences.subscribe(apply);
}
