/** What the app costs before any file is dropped. */
import { gzipSync } from 'node:zlib';
import { MiB } from '../../../codecs/core/limits.ts';
import { peakMemory, type Scenario } from '../scenario.ts';

const WARM_UP_MS = 2000;

export const scenario: Scenario = ({ withPage }) =>
  withPage(async (page) => {
    const scripts = new Map<string, Promise<Buffer>>();
    page.on('response', (response) => {
      if (response.url().endsWith('.js')) scripts.set(response.url(), response.body());
    });
    await page.goto('./', { waitUntil: 'networkidle' });
    const loadedSoFar = async (): Promise<string> => {
      const bodies = await Promise.all(scripts.values());
      return `${(bodies.reduce((sum, body) => sum + gzipSync(body).length, 0) / 1000).toFixed(1)} KB`;
    };
    const atFirst = await loadedSoFar();
    await page.mouse.move(300, 300);
    await page.waitForTimeout(WARM_UP_MS);
    const memory = await peakMemory(page);
    return [
      { measure: 'script loaded, gzipped, workers included', value: atFirst },
      { measure: 'once a moved pointer has loaded zstd', value: await loadedSoFar() },
      {
        measure: 'peak tab memory',
        value: memory ? `${Math.round(memory.tabBytes / MiB)} MiB` : 'not measured',
      },
    ];
  });
