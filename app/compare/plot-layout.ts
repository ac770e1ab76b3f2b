/** Scales, ticks, zooming and label placement for the scatter charts. */
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';

export type Domain = readonly [number, number];

export interface Axis {
  title: string;
  isLog?: boolean;
  isWhole?: boolean;
  format(value: number): string;
}

export interface Spot {
  x: number;
  y: number;
}

export interface Box extends Spot {
  width: number;
  height: number;
}

const PADDING = 0.06;
const LABEL_HEIGHT = 11;
const CHARACTER_WIDTH = 6.2;
const MARKER_RADIUS = 4;
const LABEL_GAP = 5;

/** From a value to how far along the domain it lies, from 0 to 1. */
export function scaleOf(domain: Domain, { isLog }: Axis): ScaleContinuousNumeric<number, number> {
  return (isLog ? scaleLog() : scaleLinear()).domain(domain);
}

/** The part of a domain between two fractions, which may lie outside it. */
export function partOf(domain: Domain, from: number, to: number, axis: Axis): Domain {
  const { invert } = scaleOf(domain, axis);
  return [invert(Math.min(from, to)), invert(Math.max(from, to))];
}

export function fitDomain(values: readonly number[], axis: Axis): Domain {
  if (values.length === 0) return axis.isLog ? [1, 1000] : [1, 5];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = axis.isLog ? Math.abs(low) / 2 : axis.isWhole ? 1 : Math.abs(low) / 10 || 1;
  return partOf(low < high ? [low, high] : [low - margin, high + margin], -PADDING, 1 + PADDING, axis);
}

/** At most `most` round values within the domain. */
export function ticksFor([low, high]: Domain, { isLog, isWhole }: Axis, most: number): number[] {
  if (isLog && high / low > 8) {
    const all = scaleLog().domain([low, high]).ticks();
    const options = ['125', '13', '1'].map((firstDigits) =>
      all.filter((tick) => firstDigits.includes(tick.toExponential()[0])),
    );
    return options.find((ticks) => ticks.length <= most) ?? options[2];
  }
  const leastStep = Math.max((high - low) / Math.max(1, most - 1), isWhole ? 1 : 0);
  const count = (high - low) / leastStep;
  const scale = scaleLinear().domain([low, high]);
  const ticks = scale.ticks(count);
  // d3 takes the nearest round step, which may be too small. Half the count gives the next one up.
  const spaced = ticks[1] - ticks[0] < leastStep ? scale.ticks(count / 2) : ticks;
  return isWhole ? spaced.filter(Number.isInteger) : spaced;
}

export function overlaps(first: Box, second: Box): boolean {
  return (
    first.x < second.x + second.width &&
    second.x < first.x + first.width &&
    first.y < second.y + second.height &&
    second.y < first.y + first.height
  );
}

export function contains(area: Box, { x, y }: Spot): boolean {
  return x >= area.x && x <= area.x + area.width && y >= area.y && y <= area.y + area.height;
}

export interface Label extends Box {
  text: string;
}

/**
 * Gives each spot the first of its texts that fits beside it, clear of every marker and of the labels before it. A spot
 * with no room goes without, and gets its label back when the chart is zoomed in.
 */
export function placeLabels(
  spots: readonly (Spot & { texts: readonly string[] })[],
  area: Box,
): (Label | undefined)[] {
  const size = 2 * MARKER_RADIUS;
  const taken: Box[] = spots.map(({ x, y }) => ({
    x: x - MARKER_RADIUS,
    y: y - MARKER_RADIUS,
    width: size,
    height: size,
  }));
  const isFree = (box: Box): boolean =>
    contains(area, box) &&
    contains(area, { x: box.x + box.width, y: box.y + box.height }) &&
    !taken.some((other) => overlaps(box, other));
  return spots.map(({ x, y, texts }) => {
    for (const text of texts) {
      const width = text.length * CHARACTER_WIDTH + 2;
      const [left, centre, right] = [x - LABEL_GAP - width, x - width / 2, x + LABEL_GAP];
      const [above, level, below] = [y - LABEL_GAP - LABEL_HEIGHT, y - LABEL_HEIGHT / 2, y + LABEL_GAP];
      // prettier-ignore
      const corners = [[centre, above], [right, level], [centre, below], [left, level], [right, above], [left, below]];
      const label = corners.map(([x, y]) => ({ x, y, width, height: LABEL_HEIGHT, text })).find(isFree);
      if (!label) continue;
      taken.push(label);
      return label;
    }
    return undefined;
  });
}
