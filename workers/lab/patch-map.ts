/** Where the bytes of a patch's new file come from, in few enough pieces to draw. */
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
