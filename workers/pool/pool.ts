import { ParallelRunner } from './parallel-runner.ts';
import { WorkerPool } from './worker-pool.ts';

export const CORE_COUNT = globalThis.navigator?.hardwareConcurrency || 2;

const spawn = (): Worker => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });

/** The one pool, which every screen shares. */
export const pool = new WorkerPool(spawn, CORE_COUNT);

/** One is enough: a file that is worth sharing out keeps the whole pool busy, so such files take turns. */
export const coordinators = new WorkerPool(spawn, 1);

export const parallelRunner = new ParallelRunner(pool, coordinators);
