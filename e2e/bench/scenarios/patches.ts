/** `bitlens/patch` in Node, beside `zstd --patch-from` and xdelta3. `--only` picks among the sizes. It needs 11 GB of disk. */
import { execFileSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { GiB } from '../../../codecs/core/limits.ts';
import { writeNewFile, writeOldFile } from '../patches/pair.ts';
import type { Scenario, ScenarioRow } from '../scenario.ts';

const SIZES = { '200MB': 2e8, '1GB': 1e9, '5GB': 5e9 };
const JOB = path.join(import.meta.dirname, '../patches/job.ts');
/** The most that xdelta3 3.0 takes for `-B`. */
const LARGEST_SOURCE_WINDOW = 2 * GiB;

export const scenario: Scenario = async ({ scratchFolder, only }) => {
  const rows: ScenarioRow[] = [];
  const [oldFile, newFile, patch] = ['old', 'new', 'patch'].map((name) => path.join(scratchFolder, name));
  const patchSize = (): string => `${statSync(patch).size} bytes`;
  const job = (task: string): string =>
    execFileSync(process.execPath, ['--import', 'tsx', JOB, task, oldFile, newFile, patch], {
      encoding: 'utf8',
    }).trim();
  function tool(name: string, toolArguments: string[]): string {
    try {
      execFileSync(name, toolArguments, { stdio: 'pipe' });
      return patchSize();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return 'not installed';
      throw error;
    }
  }
  for (const [size, byteCount] of Object.entries(SIZES)) {
    if (!new RegExp(only ?? '', 'i').test(size)) continue;
    const add = (measure: string, value: string): void => {
      console.error(`${size}, ${measure}: ${value}`);
      rows.push({ measure: `${size}, ${measure}`, value });
    };
    writeOldFile(oldFile, byteCount);
    writeNewFile(newFile, oldFile, byteCount);
    for (const layout of byteCount <= GiB ? ['stretches', 'one frame'] : ['stretches']) {
      add(`making ${layout}`, job(layout));
      add(`size of ${layout}`, patchSize());
      add(`applying ${layout}`, job('apply'));
    }
    if (byteCount <= GiB)
      add('zstd --patch-from', tool('zstd', ['-3', '-f', `--patch-from=${oldFile}`, newFile, '-o', patch]));
    add(
      'xdelta3',
      tool('xdelta3', ['-e', '-f', '-B', String(LARGEST_SOURCE_WINDOW), '-s', oldFile, newFile, patch]),
    );
  }
  for (const file of [oldFile, newFile, patch]) rmSync(file, { force: true });
  return rows;
};
