import { Monitor, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/Button.tsx';
import { Select } from '../ui/controls.tsx';
import { THEMES, usePreferences, WORKER_COUNTS } from './preferences.ts';

const THEME_ICONS = { system: Monitor, light: Sun, dark: Moon };

export function PreferenceControls(): ReactNode {
  const { theme, workerCount } = usePreferences();
  const nextTheme = THEMES[(THEMES.indexOf(theme) + 1) % THEMES.length];
  return (
    <div className="preferences">
      <label htmlFor="worker-count">Workers</label>
      <Select
        id="worker-count"
        value={workerCount}
        choices={WORKER_COUNTS.map((value) => ({ value, label: String(value) }))}
        onChange={(workerCount) => usePreferences.setState({ workerCount })}
      />
      <IconButton
        icon={THEME_ICONS[theme]}
        label={`Theme: ${theme}. Switch to ${nextTheme}`}
        onClick={() => usePreferences.setState({ theme: nextTheme })}
      />
    </div>
  );
}
