/**
 * The service worker. It serves the app from a copy, for as long as the host is silent or still serves Bitlens. An
 * address, above all a port on loopback, may pass to another program, and the copy must not hide that one.
 */
import { PrecacheController, PrecacheRoute, type PrecacheEntry } from 'workbox-precaching';
import { openTabIds } from '../../workers/io/tabs.ts';
import { isAnotherSite } from './host.ts';

/** TypeScript cannot load a service worker's types beside the page's. */
interface WorkerEvent extends Event {
  data?: { type?: string };
  request: Request;
  respondWith(response: Promise<Response>): void;
  waitUntil(work: Promise<unknown>): void;
}
declare const self: {
  __WB_MANIFEST: PrecacheEntry[];
  clients: { claim(): Promise<void> };
  registration: ServiceWorkerRegistration;
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

/** After this the copy is shown. A later answer still counts, from the next visit on. */
const HOST_WAIT_MS = 1000;
/** A tab that reloads into the other site counts as open until that has loaded. */
const UNLOAD_MS = 1000;

const wait = (delayMs: number): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, delayMs));

const { scope } = self.registration;
/** Workbox's default name, so that an update clears out what earlier versions stored. */
const cacheName = `workbox-precache-v2-${scope}`;
const copy = new PrecacheController({ cacheName });
copy.addToCacheList(self.__WB_MANIFEST);
const route = new PrecacheRoute(copy, { ignoreURLParametersMatching: [/./] });

/** Resolves to the host's answer if that is another site's. */
async function stepAsideIfReplaced(page: Request | string): Promise<Response | undefined> {
  const response = await fetch(page, { cache: 'no-cache' }).catch(() => undefined);
  if (!response || !(await isAnotherSite(response))) return undefined;
  await self.registration.unregister();
  return response;
}

async function dropCopy(): Promise<void> {
  await wait(UNLOAD_MS);
  // An open tab may yet load a codec, which only the copy has now.
  if ((await openTabIds()).length > 0) return;
  // Entry by entry, since the other site may use Workbox too.
  const cache = await caches.open(cacheName);
  await Promise.all([...copy.getURLsToCacheKeys().values()].map((key) => cache.delete(key)));
}

self.addEventListener('install', (event) => void copy.install(event));

self.addEventListener('activate', (event) => {
  void copy.activate(event);
  // The first visit's tab is served from the copy too, so it can load any codec after the network has gone.
  event.waitUntil(self.clients.claim());
});

self.addEventListener('message', ({ data }) => {
  if (data?.type === 'SKIP_WAITING') void self.skipWaiting();
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET') return;
  const url = new URL(request.url);
  const params: unknown = route.match({ request, url, event, sameOrigin: url.origin === location.origin });
  const fromCopy = (): Promise<Response> =>
    route.handler.handle({ request, url, event, params: params as [] });
  if (request.mode !== 'navigate') {
    if (params) event.respondWith(fromCopy());
    return;
  }
  // Any other page may be a neighbour on the same host, so it says nothing about the app's own address.
  const isAppPage = [scope, `${scope}index.html`].includes(url.origin + url.pathname);
  const replaced = stepAsideIfReplaced(isAppPage ? request : `${scope}index.html`);
  event.waitUntil(replaced.then((response) => response && dropCopy()));
  if (!isAppPage) return;
  event.respondWith(Promise.race([replaced, wait(HOST_WAIT_MS)]).then((response) => response ?? fromCopy()));
});
