import { unzipSync } from 'fflate';
import { decompress as unzstd } from 'fzstd';
import lz4js from 'lz4js';
import { wordy } from '../codecs/testing/data.ts';
import { compress as libzstd } from '../codecs/testing/libzstd.ts';
import {
  addSample,
  asPayloads,
  chooseFiles,
  downloadFrom,
  dropFiles,
  expect,
  expectNoSidewaysScroll,
  openApp,
  test,
} from './helpers/app.ts';

const text = Buffer.from(wordy(700_000));
const result = (page) => page.getByRole('region', { name: 'Result' });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const expectText = (bytes) => expect(text.equals(Buffer.from(bytes))).toBe(true);

test('a dropped file becomes a .zst, and the result follows the controls', async ({ page }) => {
  await openApp(page, 'screen=nowhere&format=junk&level=99');
  await dropFiles(page, { "-it's.txt": text });
  await expect(result(page)).toContainText('zstd level 3 Verified');
  const zst = await downloadFrom(page);
  expect(zst.name).toBe("-it's.txt.zst");
  expectText(unzstd(zst.bytes));
  await expect(result(page)).toContainText(`${zst.bytes.length.toLocaleString('en-US')} bytes`);

  await page.getByLabel('Format').selectOption('lz4');
  const fast = await downloadFrom(page);
  await page.getByRole('radio', { name: 'Smallest' }).check();
  const small = await downloadFrom(page);
  expectText(lz4js.decompress(small.bytes));
  expect(small.bytes.length).toBeLessThan(fast.bytes.length);
  await expect(page.getByRole('group', { name: 'Command line' })).toContainText(`'./-it'\\''s.txt'`);

  await page.reload();
  await expect(page.getByLabel('Format')).toHaveValue('lz4');
  await expect(page.getByRole('slider', { name: 'Level' })).toHaveAttribute('aria-valuetext', '12');
});

test('a compressed file is opened, recompressed, or compressed anyway', async ({ page }) => {
  const packed = libzstd(text, 5);
  await openApp(page);
  await chooseFiles(page, { 'a.tar.zst': packed });
  const plain = await downloadFrom(page);
  expect(plain.name).toBe('a.tar');
  expectText(plain.bytes);
  await expect(page.getByRole('region', { name: 'Output' })).toContainText(String(text.subarray(0, 40)));

  await button(page, 'Recompress as LZ4').click();
  await expect(result(page)).toContainText('a.tar.lz4');
  await expect(result(page)).toContainText('larger than the zstd input');
  expectText(lz4js.decompress((await downloadFrom(page)).bytes));

  await page.getByRole('radio', { name: 'Compress', exact: true }).check();
  expect(Buffer.from(lz4js.decompress((await downloadFrom(page)).bytes)).equals(packed)).toBe(true);
});

test('a file without a magic is decoded with a chosen format and dictionary', async ({ page }) => {
  await openApp(page);
  // Five bytes copied from the dictionary, then twelve literals.
  await chooseFiles(page, { block: Buffer.from('\x01\x05\x00\xc0, dictionary', 'latin1') });
  await page.getByRole('radio', { name: 'Decompress' }).check();
  await page.getByLabel('Format').selectOption('lz4-block');
  await expect(page.getByRole('alert')).toBeVisible();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Dictionary').click()]);
  await chooser.setFiles(asPayloads({ words: 'hello' }));
  expect(String((await downloadFrom(page)).bytes)).toBe('hello, dictionary');
});

test('one bad file among many is offered as partial, and the rest go into a ZIP', async ({ page }) => {
  await openApp(page);
  await chooseFiles(page, {
    'cut.zst': libzstd(text, 3).subarray(0, 120_000),
    'a.txt': text,
    empty: '',
    'b.lz4': lz4js.compress(text),
  });
  await expect(page.getByRole('alert')).toContainText('ends inside');
  const partial = await downloadFrom(page, button(page, 'Download partial'));
  expect(partial.name).toBe('cut (partial)');
  expect(partial.bytes.length).toBeGreaterThan(100_000);
  expect(partial.bytes.equals(text.subarray(0, partial.bytes.length))).toBe(true);

  const zip = unzipSync((await downloadFrom(page, button(page, 'Download 3 as ZIP'))).bytes);
  expect(Object.keys(zip)).toEqual(['a.txt.zst', 'empty.zst', 'b']);
  expectText(unzstd(zip['a.txt.zst']));
  expect(unzstd(zip['empty.zst'])).toHaveLength(0);
  expectText(zip.b);
  expectText((await downloadFrom(page, button(page, 'Download b'))).bytes);
});

test('cancelling a long job lets the one behind it run', async ({ page }) => {
  await openApp(page, 'format=lz4&level=12');
  await page.getByLabel('Workers').selectOption('1');
  await page.evaluate((content) => {
    const part = new Blob([content]);
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File(Array(3000).fill(part), 'long.txt'));
    clipboardData.items.add(new File([part], 'short.txt'));
    document.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
  }, String(text));
  await expect(page.getByRole('progressbar', { name: 'Progress of long.txt' })).toBeVisible();
  await expect(page.getByRole('row', { name: 'short.txt' })).toContainText('Waiting');
  await button(page, 'Cancel').click();
  await expect(result(page)).toContainText('Cancelled');
  await expect(button(page, 'Download')).toBeDisabled();
  expectText(lz4js.decompress((await downloadFrom(page, button(page, 'Download short.txt.lz4'))).bytes));
});

test('samples and pasted text work, on a desktop and on a phone', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openApp(page);
  await addSample(page, 'A .zst file');
  await expect(page.getByRole('region', { name: 'Output' })).toContainText('status=200');
  await expectNoSidewaysScroll(page);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.evaluate(() => navigator.clipboard.writeText('héllo'));
  await page.keyboard.press('ControlOrMeta+V');
  await expect(result(page)).toContainText('pasted.txt.zst');
  expect(String(Buffer.from(unzstd((await downloadFrom(page)).bytes)))).toBe('héllo');
  await expectNoSidewaysScroll(page);
});
