/**
 * One file on two workers against one, in Compress. The inputs are joined into one file. The time runs from choosing
 * the file until its result can be downloaded, so reading, storing and the messages between workers all count.
 */
import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { registry } from '../../../codecs/registry.ts';
import { median } from '../report.ts';
import type { Scenario, ScenarioRow } from '../scenario.ts';

const DEFAULT_ROUNDS = 5;
const WARM_UP_MS = 3000;
const CASES = [
  { format: 'zstd', level: 9, directions: ['encode'] },
  { format: 'bzip2', level: 9, directions: ['encode', 'decode'] },
] as const;

export const scenario: Scenario = async ({ files, scratchFolder, rounds = DEFAULT_ROUNDS, withPage }) => {
  const joinedPath = path.join(scratchFolder, 'joined');
  writeFileSync(joinedPath, Buffer.concat(files.map((file) => readFileSync(file.path))));
  const rows: ScenarioRow[] = [];
  for (const { format, level, directions } of CASES) {
    if (!registry.formats.some(({ id, levels }) => id === format && levels.values.includes(level))) continue;
    await withPage(async (page) => {
      await page.goto(`./#screen=compress&format=${format}&level=${level}`, { waitUntil: 'networkidle' });
      for (const direction of directions) {
        const input = direction === 'encode' ? joinedPath : await saveResult(page, `${joinedPath}.${format}`);
        const value = await compare(page, input, rounds);
        rows.push({ measure: `${format} level ${level} ${direction}`, value });
      }
    });
  }
  return rows;
};

/** Two go first, after runs that are not timed, so that no worker starts cold and the browser has finished starting. */
async function compare(page: Page, input: string, rounds: number): Promise<string> {
  const timesMs: number[][] = [];
  for (const workerCount of [2, 1]) {
    await page.getByLabel('Workers').selectOption(String(workerCount));
    const warmAtMs = performance.now() + (workerCount > 1 ? WARM_UP_MS : 0);
    while (performance.now() < warmAtMs) await timeOnce(page, input);
    const times: number[] = [];
    while (times.length < rounds) times.push(await timeOnce(page, input));
    timesMs.push(times);
  }
  const [twoMs, oneMs] = timesMs.map(median);
  return `${(oneMs / twoMs).toFixed(2)}× (median ${Math.round(oneMs)} ms on one, ${Math.round(twoMs)} ms on two)`;
}

async function timeOnce(page: Page, input: string): Promise<number> {
  const remove = page.getByRole('button', { name: /^Remove joined/ });
  if (await remove.count()) await remove.dispatchEvent('click');
  const timing = await page.evaluateHandle(() => ({
    elapsedMs: new Promise<number>((resolve, reject) => {
      let startMs = 0;
      addEventListener('change', () => (startMs = performance.now()), { capture: true, once: true });
      const observer = new MutationObserver(() => {
        const fault = document.querySelector('.result [role=alert]');
        const status = document.querySelector('.result [role=status]')?.textContent ?? '';
        if (!fault && !/Checking|Verified|Complete/.test(status)) return;
        observer.disconnect();
        if (fault) reject(new Error(fault.textContent));
        else resolve(performance.now() - startMs);
      });
      observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    }),
  }));
  await page.locator('#file-input').setInputFiles(input);
  const elapsedMs = await timing.evaluate((pending) => pending.elapsedMs);
  await page.locator('.result .job-status.success').waitFor({ timeout: 0 });
  return elapsedMs;
}

async function saveResult(page: Page, target: string): Promise<string> {
  const button = page.getByRole('button', { name: 'Download', exact: true });
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  await download.saveAs(target);
  return target;
}
