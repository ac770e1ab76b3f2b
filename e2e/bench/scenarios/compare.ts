/**
 * Compare on the first input, cut or repeated to 4 MiB: how soon the first point shows, the longest task on the main
 * thread during a quick sweep, and how well two precise sweeps agree.
 */
import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MiB } from '../../../codecs/core/limits.ts';
import { median } from '../report.ts';
import type { Scenario, ScenarioRow } from '../scenario.ts';

const PRECISE_LEVELS = { zstd: '1_3', 'zstd.libzstd': '3', lz4: '1', gzip: '1', snappy: '1', brotli: '2' };

interface ReportedPoint {
  compressMBps: number;
  decompressMBps: number;
}

export const scenario: Scenario = async ({ files, scratchFolder, withPage }) => {
  const input = path.join(scratchFolder, 'input');
  writeFileSync(input, Buffer.alloc(4 * MiB, readFileSync(files[0].path)));
  return withPage(async (page) => {
    await page.goto('./#screen=compare', { waitUntil: 'networkidle' });
    return [...(await quickSweep(page, input)), await preciseSweeps(page)];
  });
};

const untilDone = (page: Page): Promise<void> => page.getByText('Done:').waitFor({ timeout: 0 });

async function quickSweep(page: Page, input: string): Promise<ScenarioRow[]> {
  const seen = await page.evaluateHandle(() => {
    const times = { startMs: 0, firstPointMs: 0, doneMs: 0, longestTaskMs: 0 };
    addEventListener('change', () => (times.startMs = performance.now()), { capture: true, once: true });
    new PerformanceObserver((list) => {
      times.longestTaskMs = Math.max(times.longestTaskMs, ...list.getEntries().map((task) => task.duration));
    }).observe({ type: 'longtask' });
    new MutationObserver(() => {
      const elapsedMs = performance.now() - times.startMs;
      if (document.querySelector('[data-point]')) times.firstPointMs ||= elapsedMs;
      if (document.querySelector('.sweep-status')?.textContent.startsWith('Done')) times.doneMs ||= elapsedMs;
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
    return times;
  });
  await page.locator('#file-input').setInputFiles(input);
  await untilDone(page);
  const pointCount = await page.locator('[data-point]').count();
  const { firstPointMs, doneMs, longestTaskMs } = await seen.jsonValue();
  return [
    { measure: 'first point', value: `${Math.round(firstPointMs)} ms` },
    { measure: 'quick sweep', value: `${(doneMs / 1000).toFixed(1)} s for ${pointCount} points` },
    { measure: 'longest main-thread task', value: longestTaskMs > 0 ? `${longestTaskMs} ms` : 'under 50 ms' },
  ];
}

async function preciseSweeps(page: Page): Promise<ScenarioRow> {
  const levels = Object.entries(PRECISE_LEVELS).map(([id, each]) => `&compare.levels.${id}=${each}`);
  await page.goto(`./#screen=compare&compare.precise=true&compare.preset=custom${levels.join('')}`);
  const first = await speedsWhenDone(page);
  await page.getByRole('button', { name: 'Measure again' }).click();
  const second = await speedsWhenDone(page);
  const gaps = first.map(
    (speed, index) => (100 * Math.abs(speed - second[index])) / Math.min(speed, second[index]),
  );
  return {
    measure: 'two precise sweeps differ by',
    value: `${median(gaps).toFixed(1)}% at the median of ${gaps.length} speeds, ${Math.max(...gaps).toFixed(1)}% at most`,
  };
}

async function speedsWhenDone(page: Page): Promise<number[]> {
  await page.getByText('Measuring…').waitFor();
  await untilDone(page);
  const exportButton = page.getByRole('button', { name: 'Export JSON' });
  const [download] = await Promise.all([page.waitForEvent('download'), exportButton.click()]);
  const { points } = JSON.parse(readFileSync(await download.path(), 'utf8')) as { points: ReportedPoint[] };
  return points.flatMap((point) => [point.compressMBps, point.decompressMBps]);
}
