/**
 * The sizes of the last sweep on each file, against the library's on the whole file. Every estimate is checked, and
 * the measured sizes that are quick to make again. Nothing is timed, and the true sizes are kept between runs.
 */
import { lastSweepOf, levelOf, nameOf, percent, type ExportedPoint } from '../compare/sweep.ts';
import { ourSizesOf } from '../compare/whole-sizes.ts';
import type { Scenario, ScenarioRow } from '../scenario.ts';

const QUICK_MBPS = 100;

export const scenario: Scenario = async ({ files }) => {
  const rows: ScenarioRow[] = [];
  for (const { name, path } of files) {
    const { points } = lastSweepOf(path);
    const trueSizeOf = ourSizesOf(path);
    const checked: { point: ExportedPoint; error: number }[] = [];
    for (const point of points.filter(
      ({ sizeError, compressMBps }) => sizeError > 0 || compressMBps > QUICK_MBPS,
    ))
      checked.push({
        point,
        error: Math.abs((await trueSizeOf(point.format, levelOf(point))) / point.compressedBytes - 1),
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
