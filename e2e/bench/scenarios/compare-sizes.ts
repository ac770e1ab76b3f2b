/**
 * The sizes of the last sweep on each file, against the library's on the whole file. Every estimate is checked, and
 * the measured sizes that are quick to make again. Nothing is timed, and the true sizes are kept between runs.
 */
import { readFileSync } from 'node:fs';
import { KiB } from '../../../codecs/core/limits.ts';
import { compress } from '../../../codecs/index.ts';
import {
  digestOf,
  keptFor,
  lastSweepOf,
  levelOf,
  nameOf,
  percent,
  type ExportedPoint,
} from '../compare/sweep.ts';
import type { Scenario, ScenarioRow } from '../scenario.ts';

const QUICK_MBPS = 100;
/** The output for this much tells whether an engine has changed since a size was kept. */
const FINGERPRINT_BYTES = 32 * KiB;

async function trueSizeOf(
  point: ExportedPoint,
  file: string,
  bytes: Uint8Array,
  kept: Record<string, number>,
): Promise<number> {
  const options = { level: levelOf(point) };
  const key = `${nameOf(point)} ${digestOf(await compress(point.format, bytes.subarray(0, FINGERPRINT_BYTES), options))}`;
  if (!(key in kept)) {
    kept[key] = (await compress(point.format, bytes, options)).length;
    keptFor(file, 'sizes').write(kept);
  }
  return kept[key];
}

export const scenario: Scenario = async ({ files }) => {
  const rows: ScenarioRow[] = [];
  for (const { name, path } of files) {
    const { points } = lastSweepOf(path);
    const bytes = readFileSync(path);
    const kept = keptFor<Record<string, number>>(path, 'sizes').read() ?? {};
    const checked: { point: ExportedPoint; error: number }[] = [];
    for (const point of points.filter(
      ({ sizeError, compressMBps }) => sizeError > 0 || compressMBps > QUICK_MBPS,
    ))
      checked.push({
        point,
        error: Math.abs((await trueSizeOf(point, path, bytes, kept)) / point.compressedBytes - 1),
      });
    const estimates = checked
      .filter(({ point }) => point.sizeError > 0)
      .sort((first, second) => second.error - first.error);
    const wrongCount = checked.filter(({ point, error }) => point.sizeError === 0 && error > 0).length;
    const within = (limit: number): number =>
      points.length - checked.filter(({ error }) => error > limit).length;
    const covered = estimates.filter(({ point, error }) => error <= point.sizeError);
    const worst = estimates
      .slice(0, 3)
      .map(({ point, error }) => `${nameOf(point)} ${percent(error)} (±${percent(point.sizeError)})`);
    const add = (measure: string, value: string) => rows.push({ measure: `${name}: ${measure}`, value });
    add('ratios within 3%, 5% and 10%', `${[0.03, 0.05, 0.1].map(within).join(', ')} of ${points.length}`);
    add('estimates within their stated error', `${covered.length} of ${estimates.length}`);
    add('worst estimates', worst.join(', ') || 'none');
    add('exact sizes that are wrong', `${wrongCount} of ${checked.length - estimates.length} made again`);
  }
  return rows;
};
