/** How fast a plain file is searched for streams, from the press of the button to the verdict. */
import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Scenario, ScenarioRow } from '../scenario.ts';

/** Over the size up to which a search starts unasked. */
const FILE_BYTES = 100e6;

export const scenario: Scenario = async ({ files, scratchFolder, rounds = 3, withPage }) => {
  const contents = {
    noise: randomBytes(FILE_BYTES),
    // The noise in front keeps it from being taken for text, which is not searched.
    'the inputs, repeated': Buffer.alloc(
      FILE_BYTES,
      Buffer.concat([randomBytes(1024), ...files.map((file) => readFileSync(file.path))]),
    ),
  };
  const rows: ScenarioRow[] = [];
  await withPage(async (page) => {
    for (const [name, content] of Object.entries(contents)) {
      const file = path.join(scratchFolder, 'searched.bin');
      writeFileSync(file, content);
      let bestMs = Infinity;
      for (let round = 0; round < rounds; round++) {
        await page.goto('about:blank');
        await page.goto('./#format=lz4');
        await page.locator('#file-input').setInputFiles(file);
        await page.getByText('Verified').waitFor();
        const elapsedMs = await page
          .getByRole('button', { name: 'Search for streams' })
          .evaluate(async (button: HTMLElement) => {
            const row = button.parentElement!;
            const startMs = performance.now();
            button.click();
            do await new Promise((resolve) => setTimeout(resolve, 10));
            while (row.textContent.includes('Stop searching'));
            return performance.now() - startMs;
          });
        bestMs = Math.min(bestMs, elapsedMs);
      }
      const findCount = await page.getByRole('region', { name: 'Streams found' }).locator('tbody tr').count();
      rows.push({
        measure: name,
        value: `${Math.round(FILE_BYTES / 1000 / bestMs)} MB/s, ${findCount} finds`,
      });
    }
  });
  return rows;
};
