import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './ui/tokens.css';
import './ui/ui.css';
import { codingTasks, parallelTasks } from '../workers/jobs.ts';
import { coordinators, pool } from '../workers/pool.ts';
import { startSpilling } from '../workers/spill/keeper.ts';
import { holdShownResults } from './held-results.ts';
import { App } from './shell/App.tsx';
import { useCompressSettings } from './shell/compress-settings.ts';
import { keepOfflineCopy } from './shell/offline.ts';
import { applyPreferences } from './shell/preferences.ts';

void startSpilling();
holdShownResults();
if (import.meta.env.PROD) void keepOfflineCopy();
applyPreferences();
pool.keepWarm(codingTasks.warmUp, () => useCompressSettings.getState().format);
coordinators.keepWarm(parallelTasks.warmUp, () => useCompressSettings.getState().format);

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
