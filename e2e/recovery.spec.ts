import { test as plainTest } from '@playwright/test';
import { decompress as unzstd } from 'fzstd';
import { wordy } from '../codecs/testing/data.ts';
import { chooseFiles, downloadFrom, expect, openApp, test } from './helpers/app.ts';

const text = Buffer.from(wordy(50_000));

const FAULTS = {
  dies: {
    message: 'The worker stopped',
    plant() {
      Blob.prototype.arrayBuffer = () => new Promise(() => reportError(new Error('Gone')));
    },
  },
  'runs out of memory': {
    message: /memory/,
    plant() {
      WebAssembly.Memory.prototype.grow =
        WebAssembly.Instance =
        WebAssembly.instantiate =
          function () {
            throw new RangeError('Out of memory');
          };
    },
  },
};

for (const [name, { message, plant }] of Object.entries(FAULTS)) {
  plainTest(`a worker that ${name} fails its job, and the pool recovers`, async ({ page }) => {
    await page.addInitScript(() =>
      localStorage.setItem('bitlens-preferences', '{"state":{"workerCount":1},"version":0}'),
    );
    await openApp(page);
    await page.mouse.move(300, 300); // A sign of use starts the coordinator beside the pool's one worker.
    await expect.poll(() => page.workers().length).toBe(2);
    await page.waitForLoadState('networkidle');
    await page.getByLabel('Format', { exact: true }).selectOption('bzip2');
    await chooseFiles(page, { 'first.txt': 'first' });
    await expect(page.getByRole('region', { name: 'Result' })).toContainText('Verified');
    await Promise.all(page.workers().map((worker) => worker.evaluate(plant)));
    await page.getByLabel('Format', { exact: true }).selectOption('lz4');
    await expect(page.getByRole('alert')).toContainText(message);

    await page.getByRole('button', { name: 'Remove first.txt' }).click();
    await page.getByLabel('Format', { exact: true }).selectOption('zstd');
    await chooseFiles(page, { 'second.txt': text });
    expect(text.equals(unzstd((await downloadFrom(page)).bytes))).toBe(true);
  });
}

test('a view that throws leaves the workspace and the other screens working', async ({ page }) => {
  await page.route('**/InspectScreen-*.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: 'throw new Error("A broken view")' }),
  );
  await openApp(page);
  await chooseFiles(page, { 'a.txt': text });
  await page.getByRole('tab', { name: 'Inspect' }).click();
  await expect(page.getByRole('alert')).toContainText('Your files are still here.A broken view');
  await page.getByRole('tab', { name: 'Compress' }).click();
  expect(text.equals(unzstd((await downloadFrom(page)).bytes))).toBe(true);
});
