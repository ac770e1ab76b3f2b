/** For scenarios: timing one file in the app, and the same work in the codecs alone. */
import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Rolldown } from 'vite';
import type { Case, OpenInMemory, Timing } from './browser/in-memory.ts';
import { median } from './report.ts';
import type { ScenarioContext } from './scenario.ts';

export const DEFAULT_ROUNDS = 5;
const WARM_UP_ROUNDS = 2;

/** Joins the inputs into one file, and returns its path. */
export function joinInputs({ files, scratchFolder }: ScenarioContext): string {
  const joinedPath = path.join(scratchFolder, 'joined');
  writeFileSync(joinedPath, Buffer.concat(files.map((file) => readFileSync(file.path))));
  return joinedPath;
}

/** From choosing a file on the Compress screen until its result can be downloaded. Verifying comes after that. */
async function timeDrop(page: Page, input: string): Promise<number> {
  const remove = page.getByRole('button', { name: /^Remove joined/ });
  if (await remove.count()) await remove.dispatchEvent('click');
  await page.locator('.result').waitFor({ state: 'detached' });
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

/** The median of `timeDrop`, after runs that warm the workers up. */
export async function timeInApp(
  page: Page,
  input: string,
  workerCount: number,
  rounds: number,
): Promise<number> {
  await page.getByLabel('Workers').selectOption(String(workerCount));
  const timesMs: number[] = [];
  while (timesMs.length < WARM_UP_ROUNDS + rounds) timesMs.push(await timeDrop(page, input));
  return median(timesMs.slice(WARM_UP_ROUNDS));
}

async function bundleInMemory(): Promise<string> {
  const entry = fileURLToPath(new URL('browser/in-memory.ts', import.meta.url));
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, lib: { entry, formats: ['iife'], name: 'inMemory' } },
  })) as Rolldown.RolldownOutput[];
  return output[0].code;
}

type Way = keyof Awaited<ReturnType<OpenInMemory>>;

/** The median time of each way, taking turns, on a blank page. All must give the same bytes. */
export async function timeInMemory(
  page: Page,
  input: string,
  testCase: Case,
  ways: Way[],
  rounds: number,
): Promise<number[]> {
  const script = await bundleInMemory();
  await page.goto('about:blank');
  await page.setContent('<input type="file">');
  await page.locator('input').setInputFiles(input);
  await page.addScriptTag({ content: script });
  const timings = await page.evaluate(
    async ([script, testCase, ways, roundCount]) => {
      const bytes = new Uint8Array(await document.querySelector('input')!.files![0].arrayBuffer());
      const opened = await (globalThis as unknown as { openInMemory: OpenInMemory }).openInMemory(
        script,
        bytes,
      );
      const byWay: Timing[][] = ways.map(() => []);
      for (let round = 0; round < roundCount; round++) {
        for (const [index, way] of ways.entries()) byWay[index].push(await opened[way](testCase));
      }
      return byWay;
    },
    [script, testCase, ways, WARM_UP_ROUNDS + rounds] as const,
  );
  if (new Set(timings.flat().map(({ crc }) => crc)).size !== 1) throw new Error('The outputs differ');
  return timings.map((ofWay) => median(ofWay.slice(WARM_UP_ROUNDS).map(({ elapsedMs }) => elapsedMs)));
}
