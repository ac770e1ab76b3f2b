/**
 * A huge file through Compress and back, each way in a new browser. The file is the inputs, joined and repeated, with
 * each repeat numbered. A time runs from choosing the file until its download is on disk.
 */
import type { Page } from '@playwright/test';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, createReadStream, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { MiB } from '../../codecs/core/limits.ts';
import { findOnPath } from '../../scripts/commands.js';
import { peakMemory, type Scenario, type ScenarioContext, type ScenarioRow } from './scenario.ts';

/** Each is also the name of its reference tool. */
type Format = 'zstd' | 'lz4';

export function hugeFileScenario(sizeBytes: number, formats: Format[]): Scenario {
  return async (context) => {
    const [plain, packed, unpacked] = ['plain', 'packed', 'unpacked'].map((name) =>
      path.join(context.scratchFolder, name),
    );
    const digest = writeInput(context, plain, sizeBytes);
    const check = async (what: string, chunks: AsyncIterable<Buffer>): Promise<void> => {
      const hash = createHash('sha1');
      for await (const chunk of chunks) hash.update(chunk);
      if (hash.digest('hex') !== digest) throw new Error(`${what} differs from the input`);
    };
    const rows: ScenarioRow[] = [];
    for (const format of formats) {
      const encoding = await context.withPage((page) => codeAndSave(page, format, plain, packed));
      rows.push({
        measure: `${format} compress to ${(statSync(packed).size / 1e6).toFixed(0)} MB`,
        value: encoding,
      });
      const hasTool = findOnPath(format) !== undefined;
      if (hasTool)
        await check(`What ${format} -d makes of the download`, spawn(format, ['-dc', packed]).stdout);

      const decoding = await context.withPage((page) => codeAndSave(page, format, packed, unpacked));
      rows.push({ measure: `${format} decompress`, value: decoding });
      rmSync(packed);
      await check('The decompressed download', createReadStream(unpacked, { highWaterMark: MiB }));
      rmSync(unpacked);
      rows.push({
        measure: `${format} bytes`,
        value: `same after the round trip${hasTool ? ` and through ${format} -d` : ''}`,
      });
    }
    rmSync(plain);
    return rows;
  };
}

/** Returns the file's SHA-1. */
export function writeInput({ files }: ScenarioContext, target: string, sizeBytes: number): string {
  const unit = Buffer.concat(files.map((file) => readFileSync(file.path)));
  const hash = createHash('sha1');
  rmSync(target, { force: true });
  for (let offset = 0; offset < sizeBytes; offset += unit.length) {
    unit.write(`At byte ${offset}\n`);
    const piece = unit.subarray(0, sizeBytes - offset);
    hash.update(piece);
    appendFileSync(target, piece);
  }
  return hash.digest('hex');
}

async function codeAndSave(page: Page, format: Format, source: string, target: string): Promise<string> {
  page.setDefaultTimeout(0);
  await page.goto(`./#screen=compress&format=${format}`, { waitUntil: 'networkidle' });
  const startMs = performance.now();
  const elapsed = (): string => `${((performance.now() - startMs) / 1000).toFixed(1)} s`;
  const fault = page.locator('.result [role=alert]');
  const waitForStatus = async (pattern: RegExp): Promise<string> => {
    await page.locator('.result [role=status]', { hasText: pattern }).or(fault).first().waitFor();
    if (await fault.count()) throw new Error(await fault.innerText());
    return elapsed();
  };
  await page.locator('#file-input').setInputFiles(source);
  const coded = await waitForStatus(/Checking|Verified|Complete/);
  const checked = await waitForStatus(/Verified|Complete/);
  const button = page.getByRole('button', { name: 'Download', exact: true });
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  renameSync(await download.path(), target);
  const times = `${elapsed()} (coded by ${coded}, checked by ${checked})`;

  console.error(`${format}, ${path.basename(source)}: ${times}`);
  const memory = await peakMemory(page);
  // The profile stays until the benchmark ends, so the result's copy in it goes now.
  await page.evaluate(async () =>
    (await navigator.storage.getDirectory()).removeEntry('bitlens-results', { recursive: true }),
  );
  if (!memory) return times;
  const [tab, browser] = [memory.tabBytes, memory.browserBytes].map((bytes) => Math.round(bytes / MiB));
  return `${times}; peak ${tab} MiB in the tab, ${browser} MiB in the browser`;
}
