/** What Node calls in the benchmark's page. */
import { wrap, type Remote } from 'comlink';
import { openRace, type RaceRequest } from './open-race.ts';
import type { RaceRunner } from './race-runner.ts';

/** The runner is boxed, because Playwright would probe a bare Comlink proxy. */
export interface OpenRace {
  runner: RaceRunner | Remote<RaceRunner>;
}

export async function openInWorker(request: RaceRequest): Promise<OpenRace> {
  const worker = new Worker('/worker.js', { type: 'module' });
  const failure = new Promise<never>((_, reject) => {
    worker.onerror = (event) => reject(new Error(`The worker failed: ${event.message}`));
  });
  const open = wrap<(request: RaceRequest) => Remote<RaceRunner>>(worker);
  return { runner: await Promise.race([open(request), failure]) };
}

/** For profiles, since Playwright attaches the profiler only to a page's own thread. */
export async function openInPage(request: RaceRequest): Promise<OpenRace> {
  return { runner: await openRace(request) };
}
