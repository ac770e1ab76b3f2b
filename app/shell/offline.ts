/**
 * The service worker keeps a copy of the whole app. A new version waits, because it drops the old one's lazy chunks,
 * which an open tab may still need. It takes over when all tabs have closed, or when the only one is reloaded.
 */
import { openTabIds } from '../../workers/io/tabs.ts';
import { useWorkspace } from './workspace.ts';

/** Lets the first screen and its workers load. Chromium stalls a handover that begins while the old version is serving. */
const SETTLE_MS = 1000;

export async function keepOfflineCopy(): Promise<void> {
  const { files } = useWorkspace.getState();
  try {
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    await applyWaitingUpdate(() => useWorkspace.getState().files === files);
    await navigator.serviceWorker.register('./sw.js');
  } catch {
    // Plain HTTP and some private windows have no service workers. The app then needs its host, and nothing else changes.
  }
}

/** `isUntouched` tells whether the files are still those that the page started with, which another reload brings back. */
async function applyWaitingUpdate(isUntouched: () => boolean): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  if (!registration?.waiting || registration.scope !== new URL('./', location.href).href) return;
  if ((await openTabIds()).length > 1 || !isUntouched()) return;
  // A file that was dropped meanwhile is worth more than the new version.
  navigator.serviceWorker.addEventListener('controllerchange', () => {
    if (isUntouched()) location.reload();
  });
  registration.waiting.postMessage({ type: 'SKIP_WAITING' });
}
