import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { decompress as unzstd } from 'fzstd';
import { chooseFiles, downloadFrom, expect, expectNoSidewaysScroll, openApp, test } from './helpers/app.ts';

const lines = Array.from({ length: 100_000 }, (_, index) => `this is line ${index}\n`).join('');
const region = (page, name) => page.getByRole('region', { name, exact: true });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const unzstdText = (bytes) => String(Buffer.from(unzstd(bytes)));

test('text is typed, tried, edited, read to its end and copied', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openApp(page);
  await button(page, 'Type text').click();
  const editor = page.getByLabel('Text to compress');
  await expect(editor).toBeFocused();
  await page.keyboard.type('héllo héllo');
  expect(unzstdText((await downloadFrom(page)).bytes)).toBe('héllo héllo');

  await page.getByLabel('Format').selectOption('gzip');
  const { bytes } = await downloadFrom(page);
  expect(String(gunzipSync(bytes))).toBe('héllo héllo');
  await expect(page.getByRole('row', { name: 'gzip level' })).toContainText(`${bytes.length} B`);
  await button(page, 'zstd level 3').click();
  await expect(page.getByLabel('Format')).toHaveValue('zstd');

  await chooseFiles(page, { 'dos.txt': 'a\r\nb' });
  await expect(editor).toHaveValue('a\nb');
  await editor.fill('a\nb\nc');
  expect(unzstdText((await downloadFrom(page)).bytes)).toBe('a\r\nb\r\nc');
  await button(page, 'Revert').click();
  await expect(editor).toHaveValue('a\nb');
  expect(unzstdText((await downloadFrom(page)).bytes)).toBe('a\r\nb');

  await chooseFiles(page, { 'a.gz': gzipSync(lines) });
  const rows = page.getByRole('group', { name: 'Content of Output' });
  await expect(rows).toContainText('line 0');
  await expect(async () => {
    await rows.press('End');
    await expect(rows).toContainText('line 99999', { timeout: 500 });
  }).toPass();
  await button(page, 'Copy the text of Output').click();
  await expect(region(page, 'Output')).toContainText('Copied');
  expect((await page.evaluate(() => navigator.clipboard.readText())) === lines).toBe(true);
});

test('one choice sets the action for a batch, and a phone keeps Download in view', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await openApp(page);
  const packed = gzipSync(lines);
  await chooseFiles(page, { 'a.txt': 'plain', 'b.txt.gz': packed });
  await expect(region(page, 'All files')).toContainText('The actions differ: 1 to compress, 1 to decompress');
  await expect(page.getByLabel('Format')).toBeInViewport();
  async function zipAfter(action) {
    await page.getByRole('radio', { name: action, exact: true }).check();
    return unzipSync((await downloadFrom(page, page.getByRole('button', { name: 'as ZIP' }))).bytes);
  }
  const converted = await zipAfter('Convert all');
  expect(Object.keys(converted)).toEqual(['a.txt.zst', 'b.txt.zst']);
  expect(unzstdText(converted['b.txt.zst']) === lines).toBe(true);
  await expect(button(page, 'Download')).toBeInViewport();
  await expectNoSidewaysScroll(page);
  expect(Object.keys(await zipAfter('Decompress all'))).toEqual(['b.txt']);
  expect(packed.equals(unzstd((await zipAfter('Compress all'))['b.txt.gz.zst']))).toBe(true);
});
