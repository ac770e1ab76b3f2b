import type { Page } from '@playwright/test';
import { markdownTable } from './report.ts';

const SAMPLE_INTERVAL_MICROSECONDS = 200;
const LISTED_FUNCTIONS = 20;

/** Runs `work` under Chromium's CPU profiler, and returns a table of the functions with the most self time. */
export async function profile(page: Page, work: () => Promise<unknown>): Promise<string> {
  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.setSamplingInterval', { interval: SAMPLE_INTERVAL_MICROSECONDS });
  await session.send('Profiler.start');
  await work();
  const { nodes } = (await session.send('Profiler.stop')).profile;

  const samplesByName = new Map<string, number>();
  let sampleCount = 0;
  for (const { callFrame, hitCount = 0 } of nodes) {
    if (hitCount === 0 || callFrame.functionName === '(idle)') continue;
    const name = callFrame.functionName || `(anonymous, line ${callFrame.lineNumber + 1})`;
    samplesByName.set(name, (samplesByName.get(name) ?? 0) + hitCount);
    sampleCount += hitCount;
  }
  const rows = [...samplesByName]
    .sort(([, first], [, second]) => second - first)
    .slice(0, LISTED_FUNCTIONS)
    .map(([name, samples]) => [name, `${((100 * samples) / sampleCount).toFixed(1)}%`]);
  return markdownTable(['function', 'self time'], rows, 1);
}
