import { compress } from '../codecs/index.ts';
import { chooseFiles, expect, expectNoSidewaysScroll, openApp, test } from './helpers/app.ts';

const text = Buffer.from(`abcdefgabcdefg${'!'.repeat(99)}`);

for (const [format, name] of [
  ['xz', 'a.xz'],
  ['lzma', 'a.lzma'],
  ['lzip', 'a.lz'],
]) {
  test(`a dropped ${name} shows the decisions of a packet`, async ({ page }) => {
    await openApp(page, 'screen=inspect');
    await chooseFiles(page, { [name]: await compress(format, text) });
    await page.getByRole('tab', { name: 'Matches', exact: true }).click();
    await page.locator('[data-position="7"]').click();
    const detail = page.getByRole('region', { name: 'Selection' });
    await expect(detail).toContainText('Match copy 7 from 7 back');
    await expect(detail).toContainText('Repeat distances1, 1, 1, 1');
    await expect(detail.getByRole('row', { name: 'A repeat?' })).toContainText('no50.0%1.00');
    await expectNoSidewaysScroll(page);
  });
}
