/** What each of the three charts plots. */
import { formatCount, formatPercent } from '../ui/numbers.ts';
import { idealBits, sum } from '../views/entropy.ts';
import { frontier } from './advice.ts';
import type { Axis } from './plot-layout.ts';
import { DIRECTION_NAMES, isDoubtful, ratioOf, speedOf, type Point } from './points.ts';
import type { CompareSettings } from './settings.ts';

export interface Mark {
  point: Point;
  x: number;
  y: number;
  isDoubtful: boolean;
  isOnFrontier: boolean;
}

export interface ChartModel {
  title: string;
  hint: string;
  xAxis: Axis;
  yAxis: Axis;
  marks: Mark[];
  reference?: { y: number; label: string };
}

/** Ratios that differ by more than this factor get a logarithmic axis too. */
const WIDEST_LINEAR_RATIOS = 12;

const formatTick = (value: number): string => (value >= 1000 ? formatCount(value) : String(value));

export function chartModel(
  kind: CompareSettings['chart'],
  points: readonly Point[],
  byteCounts?: readonly number[],
): ChartModel {
  if (kind === 'size') return sizeModel(points, byteCounts);
  const best = new Set(frontier(points, kind));
  const ratios = points.map(ratioOf);
  const isLog = Math.max(...ratios) > WIDEST_LINEAR_RATIOS * Math.min(...ratios);
  return {
    title: `Ratio against ${DIRECTION_NAMES[kind].toLowerCase()} speed`,
    hint: 'Up is smaller, right is faster. Nothing beats a point on the shaded frontier at both. Hollow points have noisy timings.',
    xAxis: { title: `${DIRECTION_NAMES[kind]} speed (MB/s, logarithmic)`, isLog: true, format: formatTick },
    yAxis: {
      title: isLog ? 'Ratio (logarithmic)' : 'Ratio',
      isLog,
      format: (value) => `${formatTick(value)}×`,
    },
    marks: points.map((point) => ({
      point,
      x: speedOf(point, kind),
      y: ratioOf(point),
      isDoubtful: isDoubtful(point, kind),
      isOnFrontier: best.has(point),
    })),
  };
}

function sizeModel(points: readonly Point[], byteCounts?: readonly number[]): ChartModel {
  const entropy = byteCounts && idealBits(byteCounts) / 8 / sum(byteCounts);
  return {
    title: 'Size by level',
    hint: 'Down is smaller. Order-0 entropy is the size from coding each byte alone with one fixed table. Codecs without levels are left out.',
    xAxis: { title: "Level (each codec's own scale)", isWhole: true, format: String },
    yAxis: { title: 'Size, as a share of the input', format: (value) => `${value}%` },
    marks: points
      .filter(({ series }) => series.hasLevels)
      .map((point) => ({
        point,
        x: point.level,
        y: 100 / ratioOf(point),
        isDoubtful: false,
        isOnFrontier: false,
      })),
    reference:
      entropy === undefined
        ? undefined
        : { y: 100 * entropy, label: `Order-0 entropy, ${formatPercent(entropy)}` },
  };
}
