/** What the app costs before any file is dropped. */
import { gzipSync } from 'node:zlib';
import { MiB } from '../../../codecs/core/limits.ts';
import { peakMemory, type Scenario } from '../scenario.ts';

export const scenario: Scenario = ({ withPage }) =>
  withPage(async (page) => {
    const scripts = new Map<string, Promise<Buffer>>();
    page.on('response', (response) => {
      if (response.url().endsWith('.js')) scripts.set(response.url(), response.body());
    });
    await page.goto('./', { waitUntil: 'networkidle' });
    const bodies = await Promise.all(scripts.values());
    const gzippedBytes = bodies.reduce((sum, body) => sum + gzipSync(body).length, 0);
    const memory = await peakMemory(page);
    return [
      { measure: 'script loaded, gzipped', value: `${(gzippedBytes / 1000).toFixed(1)} KB` },
      {
        measure: 'peak tab memory',
        value: memory ? `${Math.round(memory.tabBytes / MiB)} MiB` : 'not measured',
      },
    ];
  });
