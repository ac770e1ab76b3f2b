import { readFileSync } from 'node:fs';
import { brotliCompressSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import { chooseFiles, expect, expectNoSidewaysScroll, openApp, test } from './helpers/app.ts';

test('Inspect shows the dictionary words and the context map of a Brotli file', async ({ page }) => {
  const text = Buffer.concat([
    Buffer.from('International '),
    readFileSync('codecs/libraries/licenses/GPL-3.0.txt'),
  ]);
  const details = page.getByRole('region', { name: 'Selection' });
  await openApp(page, 'screen=inspect');
  await chooseFiles(page, { 'licence.txt.br': brotliCompressSync(text) });
  await expect(page.getByRole('row', { name: 'Dictionary words' })).toBeVisible();

  await page.getByRole('tab', { name: 'Matches', exact: true }).click();
  await page.locator('[data-origin=word]').first().click();
  await expect(details).toContainText('Dictionary word"International ", number 6 of length 14');

  await page.locator('[data-origin=literal]').nth(30).click();
  await expect(details).toContainText('Context');
  await page.getByRole('tab', { name: 'Tables', exact: true }).click();
  await page.getByLabel('Table', { exact: true }).selectOption({ label: 'Literal context map' });
  const grid = page.getByRole('grid', { name: 'Literal context map' });
  await expect(grid.getByRole('gridcell', { selected: true })).toHaveCount(1);
  await grid.locator('[data-cell="63"]').click();
  await expect(details).toContainText('63, after a small letter and then a small consonant');
  await expectNoSidewaysScroll(page);
  expect((await new AxeBuilder({ page }).include('.value-grid').analyze()).violations).toEqual([]);
});
