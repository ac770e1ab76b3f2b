/** The entry of every worker. */
import type { Endpoint } from 'comlink';
import { serveTasks } from './serve.ts';

const modules = import.meta.glob(['../tasks/*.ts', '!../tasks/*.test.ts']);

serveTasks(self as unknown as Endpoint, async (module) => modules[`../tasks/${module}.ts`]?.());
