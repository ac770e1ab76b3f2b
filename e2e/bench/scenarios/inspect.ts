/** Inspect on a .zst of 100 MB, made by compressing the input files over and over into one frame. */
import type { Page } from '@playwright/test';
import { createWriteStream, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { GiB, MiB } from '../../../codecs/core/limits.ts';
import { encodeChunks } from '../../../codecs/streams.ts';
import type { InputFile } from '../inputs.ts';
import { peakMemory, type Scenario } from '../scenario.ts';

const WANTED_BYTES = 100_000_000;
/** Input that is small enough to match its own repeats would never get there. */
const MOST_INPUT_BYTES = 1.5 * GiB;
const SAMPLED_BLOCKS = 20;
/** Before each click, so that it is not charged with drawing the last one. */
const PAUSE_MS = 200;
const MAP_TILE = '.file-map .blocks > g';

async function writeLargeFile(files: InputFile[], target: string): Promise<void> {
  const contents = files.map((file) => readFileSync(file.path));
  let writtenBytes = 0;
  async function* input(): AsyncGenerator<Uint8Array> {
    for (let index = 0, readBytes = 0; writtenBytes < WANTED_BYTES && readBytes < MOST_INPUT_BYTES; index++) {
      readBytes += contents[index % contents.length].length;
      yield contents[index % contents.length];
    }
  }
  async function* output(): AsyncGenerator<Uint8Array> {
    for await (const chunk of encodeChunks('zstd', input(), { level: 3 })) {
      writtenBytes += chunk.length;
      yield chunk.slice();
    }
  }
  await pipeline(output, createWriteStream(target));
}

/** For each selector, the time from choosing a file to the first frame in which it matches. */
function timeAppearances(page: Page, selectors: string[]): Promise<number[]> {
  return page.evaluate(async (wanted) => {
    await new Promise((resolve) => addEventListener('change', resolve, { capture: true, once: true }));
    const startMs = performance.now();
    const times: number[] = [];
    for (const selector of wanted) {
      while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
      times.push(performance.now() - startMs);
    }
    return times;
  }, selectors);
}

/** From a click on the map until that block's sequences are listed, for blocks spread over the file. */
function timeBlocks(page: Page): Promise<number[]> {
  return page.evaluate(
    async ([selector, sampleCount, pauseMs]) => {
      const cell = '[aria-label=Sequences] [role=gridcell]:nth-child(2)';
      const times: number[] = [];
      for (let sample = 1; sample <= sampleCount; sample++) {
        await new Promise((resolve) => setTimeout(resolve, pauseMs));
        const tiles = document.querySelectorAll(selector);
        const before = document.querySelector(cell);
        const startMs = performance.now();
        tiles[Math.floor((sample / sampleCount) * (tiles.length - 1))].dispatchEvent(
          new MouseEvent('click', { bubbles: true }),
        );
        while ([before, null].includes(document.querySelector(cell)))
          await new Promise(requestAnimationFrame);
        times.push(performance.now() - startMs);
      }
      return times.sort((first, second) => first - second);
    },
    [MAP_TILE, SAMPLED_BLOCKS, PAUSE_MS] as const,
  );
}

export const scenario: Scenario = async ({ files, scratchFolder, withPage }) => {
  const file = path.join(scratchFolder, 'large.zst');
  await writeLargeFile(files, file);
  const fileBytes = statSync(file).size;
  const milliseconds = (elapsedMs: number): string => `${Math.round(elapsedMs)} ms`;
  return withPage(async (page) => {
    const showView = (name: string): Promise<void> => page.getByRole('tab', { name }).click();
    await page.goto('./#screen=inspect', { waitUntil: 'networkidle' });
    const appearances = timeAppearances(page, [MAP_TILE, '[role=treeitem]']);
    await page.locator('#file-input').setInputFiles(file);
    const [mapMs, indexedMs] = await appearances;

    await showView('Matches');
    await page.getByRole('gridcell').nth(1).waitFor();
    const blockMs = await timeBlocks(page);

    await page.getByRole('group', { name: 'Decoded output' }).press('End');
    await showView('Bytes');
    await page
      .getByRole('group', { name: 'Bytes of the file' })
      .evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await page.locator(`[data-offset="${fileBytes - 1}"]`).click();
    const lastField = await page
      .getByRole('region', { name: 'Selection' })
      .getByRole('heading')
      .filter({ hasNotText: /^Block/ })
      .innerText();

    await showView('Overview');
    await page
      .getByRole('table', { name: 'Where the bits went' })
      .getByText((fileBytes * 8).toLocaleString('en-US'))
      .waitFor({ timeout: 120_000 });
    await page.getByText('Entropy').waitFor();
    const memory = await peakMemory(page);
    const mebibytes = (byteCount?: number): string =>
      byteCount ? `${Math.round(byteCount / MiB)} MiB` : 'not measured';
    return [
      {
        measure: 'file',
        value: `${(fileBytes / 1e6).toFixed(1)} MB, ${await page.locator('.file-map .help').innerText()}`,
      },
      { measure: 'first blocks on the map', value: milliseconds(mapMs) },
      { measure: 'whole map and tree', value: milliseconds(indexedMs) },
      {
        measure: `a block's detail, median of ${SAMPLED_BLOCKS}`,
        value: milliseconds(blockMs[SAMPLED_BLOCKS / 2]),
      },
      {
        measure: `a block's detail, slowest of ${SAMPLED_BLOCKS}`,
        value: milliseconds(blockMs[SAMPLED_BLOCKS - 1]),
      },
      { measure: 'field in the last row', value: lastField },
      { measure: 'peak tab memory', value: mebibytes(memory?.tabBytes) },
      { measure: 'peak browser process memory', value: mebibytes(memory?.browserBytes) },
    ];
  });
};
