import { decompress as unzstd } from 'fzstd';
import { compress } from '../codecs/index.ts';
import { wordy } from '../codecs/testing/data.ts';
import { chooseFiles, downloadFrom, expect, expectNoSidewaysScroll, openApp, test } from './helpers/app.ts';

const text = Buffer.from(wordy(1_500_000));
const card = (page) => page.getByRole('region', { name: 'Convert to zstd' });

test('a Snappy file is converted to zstd directly and by recompressing', async ({ page }) => {
  const file = await compress('snappy', text);
  await openApp(page);
  await chooseFiles(page, { 'words.txt.sz': file });
  const sizes = [];
  for (const name of ['Direct', 'Recompressed']) {
    const route = card(page).getByRole('group', { name });
    await expect(route).toContainText(/Verified.*iB.*% of the file.*\d m?s/);
    const saved = await downloadFrom(page, route.getByRole('button', { name: 'Save' }));
    expect(saved.name).toBe('words.txt.zst');
    expect(text.equals(unzstd(saved.bytes))).toBe(true);
    await expect(route).toContainText(`${((100 * saved.bytes.length) / file.length).toFixed(1)}%`);
    sizes.push(saved.bytes.length);
  }
  expect(sizes[0]).toBeLessThan(file.length);
  expect(sizes[1]).toBeLessThan(sizes[0]);
  await page.setViewportSize({ width: 390, height: 800 });
  await expectNoSidewaysScroll(page);

  await chooseFiles(page, { 'cut.sz': file.subarray(0, 100_000) });
  await expect(page.getByRole('button', { name: 'Download partial' })).toBeVisible();
  await expect(card(page)).toHaveCount(0);
});
