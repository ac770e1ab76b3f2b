/**
 * The service worker keeps a copy of the whole app. A new version waits, because it drops the old one's lazy chunks,
 * which an open tab may still need. It takes over when all tabs have closed, or when the only one is reloaded.
 */
import { openTabIds } from '../../workers/io/tabs.ts';
import { useWorkspace } from './workspace.ts';

/** Lets the first screen and its workers load. Chromium stalls a handover that begins while the old version is serving. */
const SETTLE_MS = 1000;

export async function keepOfflineCopy(): Promise<void> {
  try {
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    await applyWaitingUpdate();
    await navigator.serviceWorker.register('./sw.js');
  } catch {
    // Plain HTTP and some private windows have no service workers. The app then needs its host, and nothing else changes.
  }
}

async function applyWaitingUpdate(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  if (!registration?.waiting || registration.scope !== new URL('./', location.href).href) return;
  if ((await openTabIds()).length > 1 || useWorkspace.getState().files.length > 0) return;
  // A file that was dropped meanwhile is worth more than the new version.
  navigator.serviceWorker.addEventListener('controllerchange', () => {
    if (useWorkspace.getState().files.length === 0) location.reload();
  });
  registration.waiting.postMessage({ type: 'SKIP_WAITING' });
}
