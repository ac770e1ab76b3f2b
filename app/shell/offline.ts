/**
 * The service worker keeps a copy of the whole app. A new version waits, because it drops the old one's lazy chunks,
 * which an open tab may still need. It takes over when all tabs have closed, or when the only one is reloaded.
 */
import { openTabIds } from '../../workers/tabs.ts';
import { useWorkspace } from './workspace.ts';

/** Lets the first screen and its workers load before the rest is fetched. */
const REGISTER_AFTER_MS = 1000;
const LOCK_WAITS_MS = [0, 100, 400, 1500];

export async function keepOfflineCopy(): Promise<void> {
  try {
    await applyWaitingUpdate();
    await new Promise((resolve) => setTimeout(resolve, REGISTER_AFTER_MS));
    await navigator.serviceWorker.register('./sw.js');
  } catch {
    // Plain HTTP and some private windows have no service workers. The app then needs its host, and nothing else changes.
  }
}

/** After a reload, the page that was here before may hold its lock a moment longer. */
async function isOnlyTab(): Promise<boolean> {
  for (const waitMs of LOCK_WAITS_MS) {
    await new Promise((resolve) => setTimeout(resolve, waitMs));
    if ((await openTabIds()).length <= 1) return true;
  }
  return false;
}

async function applyWaitingUpdate(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  if (!registration?.waiting || registration.scope !== new URL('./', location.href).href) return;
  if (!(await isOnlyTab()) || useWorkspace.getState().files.length > 0) return;
  navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
  registration.waiting.postMessage({ type: 'SKIP_WAITING' });
}
