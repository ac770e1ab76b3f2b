/** Which tabs have the app open. Each holds a Web Lock, which the browser releases however the tab ends. */
const LOCK_PREFIX = 'bitlens-tab-';

/** Resolves to this tab's id once other tabs can see it, or to undefined where there are no locks. */
export async function announceTab(): Promise<string | undefined> {
  try {
    const id = crypto.randomUUID();
    return await new Promise((resolve, reject) => {
      const holdForEver = (): Promise<never> => new Promise(() => resolve(id));
      navigator.locks.request(LOCK_PREFIX + id, holdForEver).catch(reject);
    });
  } catch {
    return undefined;
  }
}

export async function openTabIds(): Promise<string[]> {
  const { held = [] } = await navigator.locks.query();
  return held.flatMap(({ name }) => (name?.startsWith(LOCK_PREFIX) ? name.slice(LOCK_PREFIX.length) : []));
}
