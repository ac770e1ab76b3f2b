import { Monitor, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/Button.tsx';
import { THEMES, usePreferences, WORKER_COUNTS } from './preferences.ts';

const THEME_ICONS = { system: Monitor, light: Sun, dark: Moon };

export function PreferenceControls(): ReactNode {
  const { theme, workerCount } = usePreferences();
  const nextTheme = THEMES[(THEMES.indexOf(theme) + 1) % THEMES.length];
  return (
    <div className="preferences">
      <label htmlFor="worker-count">Workers</label>
      <select
        id="worker-count"
        value={workerCount}
        onChange={(event) => usePreferences.setState({ workerCount: Number(event.target.value) })}
      >
        {WORKER_COUNTS.map((count) => (
          <option key={count}>{count}</option>
        ))}
      </select>
      <IconButton
        icon={THEME_ICONS[theme]}
        label={`Theme: ${theme}. Switch to ${nextTheme}`}
        onClick={() => usePreferences.setState({ theme: nextTheme })}
      />
    </div>
  );
}
