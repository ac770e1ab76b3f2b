export const NAMED_LEVELS = ['fastest', 'fast', 'default', 'small', 'smallest'] as const;
export type NamedLevel = (typeof NAMED_LEVELS)[number];

export interface Levels {
  /** Every level, from the fastest to the smallest. A format without levels has one. */
  values: readonly number[];
  named: Readonly<Record<NamedLevel, number>>;
  /** The level that the reference tool takes unasked, where that is not our default. */
  toolDefault?: number;
  /** 0 is no level of its own, but is taken for the default. */
  isZeroDefault?: boolean;
}

export const SINGLE_LEVEL: Levels = {
  values: [1],
  named: { fastest: 1, fast: 1, default: 1, small: 1, smallest: 1 },
};

/** The whole numbers from `first` to `last`. */
export function levelRange(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export const MOST_EFFORT = 100;
const DEFAULT_EFFORT = MOST_EFFORT / 2;

/** The ends of the scale are the first and the last level, and its middle is the default. Each half is shared evenly. */
export function levelAtEffort({ values, named }: Levels, effort: number): number {
  const middle = values.indexOf(named.default);
  const levelCount = effort < DEFAULT_EFFORT ? middle : values.length - 1 - middle;
  return values[Math.round(middle + (levelCount * (effort - DEFAULT_EFFORT)) / DEFAULT_EFFORT)];
}
