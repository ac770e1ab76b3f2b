import { expect, test } from '@playwright/test';
import { decompress } from 'fzstd';
import { cpSync, readFileSync } from 'node:fs';
import { serveFolder } from '../bin/static-server.js';

test('the built app compresses a file from a sub-path of a plain static host', async ({ page }, testInfo) => {
  cpSync('dist', testInfo.outputPath('site/tools/bit lens'), { recursive: true });
  const host = await serveFolder(testInfo.outputPath('site'));
  const appUrl = `${host.url}tools/bit%20lens/`;
  const strayUrls = [];
  page.context().on('request', (request) => {
    if (/^http/.test(request.url()) && !request.url().startsWith(appUrl)) strayUrls.push(request.url());
  });
  try {
    const buffer = Buffer.from('under a sub-path\n'.repeat(500));
    await page.goto(appUrl);
    await page
      .locator('input[type=file][multiple]')
      .first()
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer });
    const downloading = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Download', exact: true }).click();
    const saved = readFileSync(await (await downloading).path());
    expect(buffer.equals(decompress(saved))).toBe(true);
    expect(strayUrls).toEqual([]);
  } finally {
    host.close();
  }
});
