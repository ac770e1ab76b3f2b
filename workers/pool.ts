import { WorkerPool } from './worker-pool.ts';

export const CORE_COUNT = globalThis.navigator?.hardwareConcurrency || 2;

/** The one pool, which every screen shares. */
export const pool = new WorkerPool(
  () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
  CORE_COUNT,
);
