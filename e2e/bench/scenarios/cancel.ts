/** From a click on Cancel, during zstd level 19, until the screen says so and until the job queued behind it is done. */
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { median } from '../report.ts';
import type { Scenario } from '../scenario.ts';

const DEFAULT_ROUNDS = 5;
/** Long enough for the job to be deep in its kernel, and for the last round's worker to have gone. */
const RUNNING_MS = 2500;

export const scenario: Scenario = ({ files, scratchFolder, rounds = DEFAULT_ROUNDS, withPage }) =>
  withPage(async (page) => {
    const [long, short] = ['long', 'short'].map((name) => path.join(scratchFolder, name));
    writeFileSync(long, Buffer.concat(files.map((file) => readFileSync(file.path))));
    writeFileSync(short, 'a short file');
    const times: number[][] = [];
    while (times.length < rounds) {
      await page.goto('about:blank');
      await page.goto('./#screen=compress&format=zstd&level=19', { waitUntil: 'networkidle' });
      await page.getByLabel('Workers').selectOption('1');
      await page.locator('#file-input').setInputFiles([long, short]);
      await page.waitForTimeout(RUNNING_MS);
      const cancel = page.getByRole('button', { name: 'Cancel', exact: true });
      times.push(
        await cancel.evaluate((button: HTMLElement) => {
          const startMs = performance.now();
          const shown = ['Cancelled', 'Verified'].map(
            (text) =>
              new Promise<number>((resolve) =>
                new MutationObserver(() => {
                  if (document.body.textContent.includes(text)) resolve(performance.now() - startMs);
                }).observe(document.body, { subtree: true, childList: true, characterData: true }),
              ),
          );
          button.click();
          return Promise.all(shown);
        }),
      );
    }
    return ['shown as cancelled', 'next job done, on a new worker'].map((measure, index) => {
      const timesMs = times.map((each) => each[index]);
      return {
        measure,
        value: `median ${Math.round(median(timesMs))} ms, worst ${Math.round(Math.max(...timesMs))} ms`,
      };
    });
  });
