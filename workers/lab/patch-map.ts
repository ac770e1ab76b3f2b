/** Where the bytes of a patch's new file come from, in few enough pieces to draw. */
import type { Range } from '../../codecs/formats/zstd-patch/stretch.ts';
import type { Origin } from './inspection.ts';

const MOST_COLUMNS = 300;
const MOST_COPIES = 150;

export type SourceBytes = Record<Origin['source'], number>;

/** Copies that moved by the same distance and lie close together count as one. */
export interface Copy {
  oldStart: number;
  newStart: number;
  length: number;
}

export interface PatchMap {
  totals: SourceBytes;
  /** The new file in slices of `columnBytes`. */
  columns: SourceBytes[];
  columnBytes: number;
  /** The longest ones, longest first. */
  copies: Copy[];
}

export function mapPatch(origins: Iterable<Origin>, newBytes: number): PatchMap {
  const none = (): SourceBytes => ({ dictionary: 0, output: 0, literal: 0 });
  const columnBytes = Math.max(1, Math.ceil(newBytes / MOST_COLUMNS));
  const columns = Array.from({ length: Math.ceil(newBytes / columnBytes) }, none);
  const totals = none();
  let copies: Copy[] = [];
  let latestByShift = new Map<number, Copy>();
  const keepLongest = (): void => {
    copies = copies.sort((first, second) => second.length - first.length).slice(0, MOST_COPIES);
    latestByShift = new Map(copies.map((copy) => [copy.newStart - copy.oldStart, copy]));
  };
  for (const { source, start, length, dictionaryStart } of origins) {
    const end = start + length;
    totals[source] += length;
    for (let column = Math.floor(start / columnBytes); column * columnBytes < end; column++) {
      columns[column][source] +=
        Math.min(end, (column + 1) * columnBytes) - Math.max(start, column * columnBytes);
    }
    if (source !== 'dictionary') continue;
    const latest = latestByShift.get(start - dictionaryStart);
    if (latest && start - (latest.newStart + latest.length) < columnBytes / 4) {
      latest.length = end - latest.newStart;
      continue;
    }
    if (copies.length >= 100 * MOST_COPIES) keepLongest();
    const copy = { oldStart: dictionaryStart, newStart: start, length };
    copies.push(copy);
    latestByShift.set(start - dictionaryStart, copy);
  }
  keepLongest();
  return { totals, columns, columnBytes, copies };
}

/** Puts the origins of one stretch, whose dictionary is its ranges joined, in terms of the two whole files. */
export function* inOldFile(
  origins: Iterable<Origin>,
  { stretch, ranges }: { stretch: Range; ranges: readonly Range[] },
): Generator<Origin, void> {
  let totalBytes = 0;
  const joinedEnds = ranges.map(({ start, end }) => (totalBytes += end - start));
  let index = 0;
  for (const origin of origins) {
    const start = stretch.start + origin.start;
    if (origin.source !== 'dictionary') {
      yield { ...origin, start };
      continue;
    }
    for (let doneBytes = 0; doneBytes < origin.length;) {
      const position = origin.dictionaryStart + doneBytes;
      while (position >= joinedEnds[index]) index++;
      while (index > 0 && position < joinedEnds[index - 1]) index--;
      const leftBytes = joinedEnds[index] - position;
      const length = Math.min(origin.length - doneBytes, leftBytes);
      yield {
        source: 'dictionary',
        start: start + doneBytes,
        length,
        dictionaryStart: ranges[index].end - leftBytes,
      };
      doneBytes += length;
    }
  }
}

/** Each map covers a different part of the new file. */
export function joinMaps(maps: readonly PatchMap[], newBytes: number): PatchMap {
  const joined = mapPatch([], newBytes);
  for (const { columns } of maps) {
    for (const [index, column] of columns.entries()) {
      for (const source of Object.keys(column) as Origin['source'][]) {
        joined.columns[index][source] += column[source];
        joined.totals[source] += column[source];
      }
    }
  }
  const copied = maps
    .flatMap(({ copies }) => copies)
    .sort((first, second) => first.newStart - second.newStart)
    .map(({ oldStart, newStart, length }): Origin => ({
      source: 'dictionary',
      start: newStart,
      length,
      dictionaryStart: oldStart,
    }));
  return { ...joined, copies: mapPatch(copied, newBytes).copies };
}
