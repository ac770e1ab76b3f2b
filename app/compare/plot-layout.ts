/** Scales, ticks, zooming and label placement for the scatter charts. */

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

/** How far along the domain a value lies, from 0 to 1. */
export function fractionOf(value: number, [low, high]: Domain, { isLog }: Axis): number {
  return isLog ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The part of a domain between two fractions, which may lie outside it. */
export function partOf([low, high]: Domain, from: number, to: number, { isLog }: Axis): Domain {
  const at = (fraction: number): number =>
    isLog ? low * (high / low) ** fraction : low + (high - low) * fraction;
  return [at(Math.min(from, to)), at(Math.max(from, to))];
}

export function fitDomain(values: readonly number[], axis: Axis): Domain {
  if (values.length === 0) return axis.isLog ? [1, 1000] : [1, 5];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = axis.isLog ? Math.abs(low) / 2 : axis.isWhole ? 1 : Math.abs(low) / 10 || 1;
  return partOf(low < high ? [low, high] : [low - margin, high + margin], -PADDING, 1 + PADDING, axis);
}

/** At most `most` round values within the domain. */
export function ticksFor([low, high]: Domain, { isLog, isWhole }: Axis, most: number): number[] {
  const multiples = (powers: readonly number[], factors: readonly number[]): number[] =>
    powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
  if (isLog && high / low > 8) {
    const first = Math.floor(Math.log10(low));
    const powers = Array.from(
      { length: Math.ceil(Math.log10(high)) - first + 1 },
      (_, index) => first + index,
    );
    const options = [[1, 2, 5], [1, 3], [1]].map((factors) =>
      multiples(powers, factors).filter((tick) => tick >= low && tick <= high),
    );
    return options.find((ticks) => ticks.length <= most) ?? options[2];
  }
  const least = Math.max((high - low) / Math.max(1, most - 1), isWhole ? 1 : 0);
  const step =
    multiples([Math.floor(Math.log10(least))], [1, 2, 5, 10]).find((each) => each >= least) ?? least;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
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
