/** Processor time by the browser's threads, from Linux's /proc. It shows what else competes with the workers for the cores. */
import type { Page } from '@playwright/test';
import { readdirSync, readFileSync } from 'node:fs';
import { browserProcesses } from './scenario.ts';

/** Milliseconds, by the kind of thread. */
export type ThreadTimes = Record<string, number>;

function kindOf(processType: string, threadName: string, isMain: boolean): string {
  if (processType === 'GPU') return 'drawing';
  if (processType !== 'renderer') return 'browser';
  if (threadName.startsWith('DedicatedWorker')) return 'workers';
  if (isMain) return 'page';
  return threadName.startsWith('Compositor') ? 'drawing' : 'helper threads';
}

function readThreads(processes: { id: number; type: string }[]): Map<string, { kind: string; ms: number }> {
  const threads = new Map<string, { kind: string; ms: number }>();
  for (const { id, type } of processes) {
    try {
      for (const thread of readdirSync(`/proc/${id}/task`)) {
        const read = (name: string) => readFileSync(`/proc/${id}/task/${thread}/${name}`, 'utf8');
        const kind = kindOf(type, read('comm'), Number(thread) === id);
        threads.set(thread, { kind, ms: parseInt(read('schedstat')) / 1e6 });
      }
    } catch {
      // The process or the thread has just ended, or this is not Linux.
    }
  }
  return threads;
}

/** Returns a function that gives the time used since this call. */
export async function startThreadTimes(page: Page): Promise<() => ThreadTimes> {
  const processes = await browserProcesses(page);
  const before = readThreads(processes);
  return () => {
    const times: ThreadTimes = {};
    for (const [thread, { kind, ms }] of readThreads(processes)) {
      times[kind] = (times[kind] ?? 0) + ms - (before.get(thread)?.ms ?? 0);
    }
    return times;
  };
}

export function describeThreadTimes(times: ThreadTimes): string {
  return Object.entries(times)
    .sort(([, firstMs], [, secondMs]) => secondMs - firstMs)
    .map(([kind, ms]) => `${kind} ${Math.round(ms)} ms`)
    .join(', ');
}
